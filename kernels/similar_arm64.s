//go:build !purego

#include "go_asm.h"
#include "rows_arm64.h"

// The band fills 16 registers and the sums of 16 pixels another 8. Each step first finds its largest
// difference, and then looks up only as many registers as that reaches: a longer table is slower.

#define TOTALS_AT 1
#define CENTRES 2
#define ROWS 3
#define AT 4
#define TERM 5
#define TERMS_LEFT 6
#define P 7 // a pair's sources
#define Q 8
#define P_X 9
#define Q_X 10
#define BAND 11
#define ROW_SIZE 12

#define NEARNESS 0
#define CENTRE 1
#define BASE 2
#define NEIGHBOUR 3
#define INDEX 4
#define LOW 5
#define HIGH 6
#define SPARE 7
#define SUMS 8 // groups of 4
#define TOTALS 12

#define FIRST_PAIR MOVD terms_base+96(FP), R(TERM); MOVD terms_len+104(FP), R(TERMS_LEFT)

// AIM_PAIR leaves the pair's rows in P and Q, and moves on.
#define AIM_PAIR \
	LDP Term_Row(R(TERM)), (R7, R9); \
	LDP (Term__size+Term_Row)(R(TERM)), (R8, R10); \
	LDUR_S(NEARNESS, TERM, Term_Weight); \
	MUL R(ROW_SIZE), R(P); MUL R(ROW_SIZE), R(Q); \
	ADD R(AT), R(P_X); ADD R(AT), R(Q_X); \
	MOVD (R3)(R7), R(P); MOVD (R3)(R8), R(Q); /* ROWS */ \
	ADD $(2*Term__size), R(TERM); \
	SUB $2, R(TERMS_LEFT); \
	ADD R(P_X), R(P); ADD R(Q_X), R(Q)

// The look-ups give 0 beyond their tables.
#define LOOK16 VTBL V4.B16, [V16.B16], V5.B16; VTBL V4.B16, [V24.B16], V6.B16
#define LOOK32 VTBL V4.B16, [V16.B16, V17.B16], V5.B16; VTBL V4.B16, [V24.B16, V25.B16], V6.B16
#define LOOK64 \
	VTBL V4.B16, [V16.B16, V17.B16, V18.B16, V19.B16], V5.B16; \
	VTBL V4.B16, [V24.B16, V25.B16, V26.B16, V27.B16], V6.B16
#define LOOK128 \
	VMOVI $64, V7.B16; \
	LOOK64; \
	SUB_16B(INDEX, INDEX, SPARE); \
	VTBX V4.B16, [V20.B16, V21.B16, V22.B16, V23.B16], V5.B16; \
	VTBX V4.B16, [V28.B16, V29.B16, V30.B16, V31.B16], V6.B16

#define ADD_NEIGHBOUR(look, row) \
	LDUR_Q(NEIGHBOUR, row, 0); \
	UABD_16B(INDEX, NEIGHBOUR, CENTRE); \
	SUB_16B(INDEX, INDEX, BASE); \
	look; \
	USHLL_8H(SPARE, NEIGHBOUR, 0); USHLL2_8H(NEIGHBOUR, NEIGHBOUR, 0); \
	ZIP1_16B(INDEX, LOW, HIGH); ZIP2_16B(LOW, LOW, HIGH); \
	SQRDMULH_LANE_8H(INDEX, INDEX, NEARNESS, 0); SQRDMULH_LANE_8H(LOW, LOW, NEARNESS, 0); \
	UMLAL_4S(SUMS, INDEX, SPARE); UADDW_4S(TOTALS, TOTALS, INDEX); \
	UMLAL2_4S(SUMS+1, INDEX, SPARE); UADDW2_4S(TOTALS+1, TOTALS+1, INDEX); \
	UMLAL_4S(SUMS+2, LOW, NEIGHBOUR); UADDW_4S(TOTALS+2, TOTALS+2, LOW); \
	UMLAL2_4S(SUMS+3, LOW, NEIGHBOUR); UADDW2_4S(TOTALS+3, TOTALS+3, LOW)

#define ADD_ALL(look, pair) \
pair: \
	AIM_PAIR; \
	ADD_NEIGHBOUR(look, P); \
	ADD_NEIGHBOUR(look, Q); \
	CBNZ R(TERMS_LEFT), pair; \
	B summed

// func similarNEON(sums, totals []int32, centre []uint8, rows [][]uint8, terms []windowTerm, likeness *likenessTable)
TEXT ·similarNEON(SB), NOSPLIT, $0-128
	MOVD sums_base+0(FP), R(DST)
	MOVD sums_len+8(FP), R(REST)
	MOVD totals_base+24(FP), R(TOTALS_AT)
	MOVD centre_base+48(FP), R(CENTRES)
	MOVD rows_base+72(FP), R(ROWS)
	MOVD likeness+120(FP), R(TMP)
	LOAD8(16, TMP, Likeness_low)
	LOAD8(24, TMP, Likeness_high)
	MOVD Likeness_base(R(TMP)), R(BAND)
	DUP_16B(BASE, BAND)
	MOVD $24, R(ROW_SIZE)
	MOVD ZR, R(AT)
	EACH_STEP(16)
	LDUR_Q(CENTRE, CENTRES, 0)
	X8(EOR_16B, SUMS, SUMS, SUMS)
	X2(EOR_16B, LOW, LOW, LOW)
	FIRST_PAIR

widest:
	AIM_PAIR
	LDUR_Q(NEIGHBOUR, P, 0); LDUR_Q(INDEX, Q, 0)
	X2K(UABD_16B, NEIGHBOUR, NEIGHBOUR, CENTRE)
	X2(UMAX_16B, LOW, LOW, NEIGHBOUR)
	CBNZ R(TERMS_LEFT), widest // loops of 16 pixels: widest difference of a pair

	UMAX_16B(LOW, LOW, HIGH)
	UMAXV_16B(LOW, LOW)
	FIRST_PAIR
	VMOV V5.B[0], R(TMP)
	SUBS R(BAND), R(TMP)
	BLT summed
	CMP $16, R(TMP)
	BLT within16
	CMP $32, R(TMP)
	BLT within32
	CMP $64, R(TMP)
	BLT within64
	ADD_ALL(LOOK128, within128) // loops of 16 pixels: pair within 128
	ADD_ALL(LOOK64, within64) // loops of 16 pixels: pair within 64
	ADD_ALL(LOOK32, within32) // loops of 16 pixels: pair within 32
	ADD_ALL(LOOK16, within16) // loops of 16 pixels: pair within 16

summed:
	STORE4(SUMS, DST, 0)
	STORE4(TOTALS, TOTALS_AT, 0)
	PACE; ADVANCE8(AT); ADVANCE8(CENTRES); ADVANCE32(DST); ADVANCE32(TOTALS_AT)
	AGAIN // loops of 16 pixels: store
