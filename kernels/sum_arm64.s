//go:build !purego

#include "go_asm.h"
#include "rows_arm64.h"

// A sum keeps the totals of one step in 16 registers while it walks the taps.

#define LANE 1
#define SHIFT 2
#define AT 3 // the step's offset in the sources, in bytes
#define TAP 4
#define TAPS_LEFT 5
#define P 6 // the sources of a pair's first tap
#define Q 7
#define P2 8 // and of its second
#define Q2 9
#define WEIGHT2 10

#define WEIGHTS 0
#define BIAS 1
#define SHIFTS 2
#define T0 4 // three groups for samples and results
#define T1 8
#define T2 12
#define TOTALS 16

#define X16K(op, d, n, k) X8K(op, d, n, k); X8K(op, d+8, n+8, k)
#define START_TOTALS FILL8(TOTALS, BIAS); FILL8(TOTALS+8, BIAS)

// WEIGH adds weight i times 2 registers of samples to 4 of totals, counted from the given one.
#define WEIGH(low, high, total, v, i) \
	low(TOTALS+total, v, WEIGHTS, i); high(TOTALS+total+1, v, WEIGHTS, i); \
	low(TOTALS+total+2, v+1, WEIGHTS, i); high(TOTALS+total+3, v+1, WEIGHTS, i)
#define WEIGH16(total, v, i) WEIGH(SMLAL_LANE_4S, SMLAL2_LANE_4S, total, v, i)
#define WEIGH32(total, v) WEIGH(SMLAL_LANE_2D, SMLAL2_LANE_2D, total, v, 0)
#define WEIGH_BOTH(first, second, i) \
	WEIGH16(0, first, i); WEIGH16(4, first+2, i); WEIGH16(8, second, i); WEIGH16(12, second+2, i)

// The taps: each adds weight i times 64 samples from p, or from p and q together.
#define SINGLE8(p, q, i) \
	LOAD4(T0, p, 0); \
	WIDEN4K(USHLL_8H, USHLL2_8H, T1, T0, 0); \
	WEIGH_BOTH(T1, T2, i)

#define FOLDED8(low, high, p, q, i) \
	LOAD2(T0, p, 0); LOAD2(T0+2, q, 0); LOAD2(T1, p, 32); LOAD2(T1+2, q, 32); \
	WIDEN(low, high, T2, T0, T0+2); \
	WIDEN(low, high, T0, T1, T1+2); \
	WEIGH_BOTH(T2, T0, i)

#define SINGLE16(p, q, i) LOAD8(T0, p, 0); WEIGH_BOTH(T0, T1, i)

#define FOLDED16(fold, p, q, i) \
	LOAD4(T0, p, 0); LOAD4(T1, q, 0); LOAD4(T2, p, 64); \
	X4(fold, T0, T0, T1); \
	LOAD4(T1, q, 64); \
	WEIGH16(0, T0, i); \
	X4(fold, T2, T2, T1); \
	WEIGH16(4, T0+2, i); WEIGH16(8, T2, i); WEIGH16(12, T2+2, i)

#define ADDED8(p, q, i) FOLDED8(UADDL_8H, UADDL2_8H, p, q, i)
#define SUBTRACTED8(p, q, i) FOLDED8(USUBL_8H, USUBL2_8H, p, q, i)
#define ADDED16(p, q, i) FOLDED16(ADD_8H, p, q, i)
#define SUBTRACTED16(p, q, i) FOLDED16(SUB_8H, p, q, i)

// EACH_PAIR runs tap over the pairs at R(TAP). A second weight of 0 is padding, and is left out.
#define EACH_PAIR(tap, next, done) \
	CBZ R(TAPS_LEFT), done; \
next: \
	LDP tapPair_src(R(TAP)), (R6, R7); /* P, Q */ \
	LDP (tapPair_src+16)(R(TAP)), (R8, R9); /* P2, Q2 */ \
	LDUR_S(WEIGHTS, TAP, tapPair_weight); \
	MOVH (tapPair_weight+2)(R(TAP)), R(WEIGHT2); \
	ADD R(AT), R(P); ADD R(AT), R(Q); ADD R(AT), R(P2); ADD R(AT), R(Q2); \
	ADD $tapPair__size, R(TAP); \
	SUB $1, R(TAPS_LEFT); \
	tap(P, Q, 0); \
	CBZ R(WEIGHT2), done; \
	tap(P2, Q2, 1); \
done: \
	CBNZ R(TAPS_LEFT), next

// NARROW_SETUP takes the bias in R(TMP), and makes the counts for a shift to the left. A total that
// is shifted to leave its result in its high half, and saturated, needs no clamping to an int16.
#define NARROW_SETUP \
	DUP_4S(BIAS, TMP); \
	LSR R(LANE), R(REST); \
	MOVD ZR, R(AT); \
	MOVD $16, R(TMP); \
	CMP $2, R(LANE); \
	CSEL EQ, ZR, R(TMP), R(TMP); \
	SUB R(SHIFT), R(TMP); \
	DUP_16B(SHIFTS, TMP)

#define HIGH_HALVES JOIN4(UZP2_8H, T0, TOTALS); JOIN4(UZP2_8H, T1, TOTALS+8)
#define STORE_BYTES NARROW4U(SQXTUN_8B, SQXTUN2_16B, T2, T0); STORE4(T2, DST, 0); ADVANCE8(DST); AGAIN
#define STORE_WORDS STORE8(T0, DST, 0); ADVANCE16(DST); AGAIN

// NARROW_STORE ends a step. From 16 up, the shift can follow the narrowing, on half the registers.
#define NARROW_STORE \
	CMP $2, R(LANE); \
	BEQ int32s; \
	CMP $16, R(SHIFT); \
	BLT shortShift; \
	HIGH_HALVES; \
	X8K(SSHL_8H, T0, T0, SHIFTS); \
	CBNZ R(LANE), int16s; \
	STORE_BYTES; \
int16s: \
	STORE_WORDS; \
shortShift: \
	X16K(SQSHL_4S, TOTALS, TOTALS, SHIFTS); \
	HIGH_HALVES; \
	CBNZ R(LANE), shortInt16s; \
	STORE_BYTES; \
shortInt16s: \
	STORE_WORDS; \
int32s: \
	X16K(SSHL_4S, TOTALS, TOTALS, SHIFTS); \
	STORE8(TOTALS, DST, 0); STORE8(TOTALS+8, DST, 128); \
	ADVANCE32(DST); \
	AGAIN

// The samples of a wide tap: each leaves 32 of them in T0 and T1, as int32.
#define SAMPLES8 \
	LOAD2(T0, P, 0); \
	WIDENK(USHLL_8H, USHLL2_8H, T2, T0, 0); \
	WIDEN4K(USHLL_4S, USHLL2_4S, T0, T2, 0)
#define SAMPLES16 LOAD4(T2, P, 0); WIDEN4K(SSHLL_4S, SSHLL2_4S, T0, T2, 0)
#define SAMPLES32 LOAD8(T0, P, 0)

// WIDE_SUM is the whole of a sum in 64 bits.
#define WIDE_SUM(samples, advance) \
	MOVD dst_base+0(FP), R(DST); \
	MOVD dst_len+8(FP), R(REST); \
	MOVD lane+24(FP), R(LANE); \
	MOVD bias+56(FP), R(TMP); \
	MOVD shift+64(FP), R(SHIFT); \
	DUP_2D(BIAS, TMP); \
	NEG R(SHIFT), R(SHIFT); \
	DUP_2D(SHIFTS, SHIFT); \
	LSR R(LANE), R(REST); \
	MOVD ZR, R(AT); \
	EACH_STEP(32); \
	MOVD taps_base+32(FP), R(TAP); \
	MOVD taps_len+40(FP), R(TAPS_LEFT); \
	START_TOTALS; \
	CBZ R(TAPS_LEFT), summed; \
tap: \
	MOVD wideTap_src(R(TAP)), R(P); \
	LDUR_S(WEIGHTS, TAP, wideTap_weight); \
	ADD $wideTap__size, R(TAP); \
	SUB $1, R(TAPS_LEFT); \
	ADD R(AT), R(P); \
	samples; \
	WEIGH32(0, T0); WEIGH32(4, T0+2); WEIGH32(8, T1); WEIGH32(12, T1+2); \
	CBNZ R(TAPS_LEFT), tap; \
summed: \
	PACE; \
	advance(AT); \
	X16K(SSHL_2D, TOTALS, TOTALS, SHIFTS); \
	JOIN4(UZP1_4S, T0, TOTALS); JOIN4(UZP1_4S, T1, TOTALS+8); \
	CMP $2, R(LANE); \
	BEQ int32s; \
	NARROW4U(SQXTN_4H, SQXTN2_8H, T2, T0); \
	CBNZ R(LANE), int16s; \
	NARROWU(SQXTUN_8B, SQXTUN2_16B, T0, T2); \
	STORE2(T0, DST, 0); ADVANCE8(DST); AGAIN; \
int16s: \
	STORE4(T2, DST, 0); ADVANCE16(DST); AGAIN; \
int32s: \
	STORE8(T0, DST, 0); ADVANCE32(DST); AGAIN

// func sum8NEON(dst []byte, lane int, single, added, subtracted []tapPair, bias int32, shift int)
TEXT ·sum8NEON(SB), NOSPLIT, $0-120
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD lane+24(FP), R(LANE)
	MOVW bias+104(FP), R(TMP)
	MOVD shift+112(FP), R(SHIFT)
	NARROW_SETUP
	EACH_STEP(64)
	MOVD single_base+32(FP), R(TAP)
	MOVD single_len+40(FP), R(TAPS_LEFT)
	START_TOTALS
	EACH_PAIR(SINGLE8, singlePair, singlesDone) // loops of 64 pixels: single pair
	MOVD added_base+56(FP), R(TAP)
	MOVD added_len+64(FP), R(TAPS_LEFT)
	EACH_PAIR(ADDED8, addedPair, addedDone) // loops of 64 pixels: added pair
	MOVD subtracted_base+80(FP), R(TAP)
	MOVD subtracted_len+88(FP), R(TAPS_LEFT)
	EACH_PAIR(SUBTRACTED8, subtractedPair, subtractedDone) // loops of 64 pixels: subtracted pair
	PACE
	ADVANCE8(AT)
	NARROW_STORE // loops of 64 pixels: to uint8; to int16; to uint8, shift < 16; to int16, shift < 16; to int32

// func sum16NEON(dst []byte, lane int, single, added, subtracted []tapPair, bias int32, shift int)
TEXT ·sum16NEON(SB), NOSPLIT, $0-120
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD lane+24(FP), R(LANE)
	MOVW bias+104(FP), R(TMP)
	MOVD shift+112(FP), R(SHIFT)
	NARROW_SETUP
	EACH_STEP(64)
	MOVD single_base+32(FP), R(TAP)
	MOVD single_len+40(FP), R(TAPS_LEFT)
	START_TOTALS
	EACH_PAIR(SINGLE16, singlePair, singlesDone) // loops of 64 pixels: single pair
	MOVD added_base+56(FP), R(TAP)
	MOVD added_len+64(FP), R(TAPS_LEFT)
	EACH_PAIR(ADDED16, addedPair, addedDone) // loops of 64 pixels: added pair
	MOVD subtracted_base+80(FP), R(TAP)
	MOVD subtracted_len+88(FP), R(TAPS_LEFT)
	EACH_PAIR(SUBTRACTED16, subtractedPair, subtractedDone) // loops of 64 pixels: subtracted pair
	PACE
	ADVANCE16(AT)
	NARROW_STORE // loops of 64 pixels: to uint8; to int16; to uint8, shift < 16; to int16, shift < 16; to int32

// func wideSum8NEON(dst []byte, lane int, taps []wideTap, bias int64, shift int)
TEXT ·wideSum8NEON(SB), NOSPLIT, $0-72
	WIDE_SUM(SAMPLES8, ADVANCE8) // loops of 32 pixels: tap; to uint8; to int16; to int32

// func wideSum16NEON(dst []byte, lane int, taps []wideTap, bias int64, shift int)
TEXT ·wideSum16NEON(SB), NOSPLIT, $0-72
	WIDE_SUM(SAMPLES16, ADVANCE16) // loops of 32 pixels: tap; to uint8; to int16; to int32

// func wideSum32NEON(dst []byte, lane int, taps []wideTap, bias int64, shift int)
TEXT ·wideSum32NEON(SB), NOSPLIT, $0-72
	WIDE_SUM(SAMPLES32, ADVANCE32) // loops of 32 pixels: tap; to uint8; to int16; to int32
