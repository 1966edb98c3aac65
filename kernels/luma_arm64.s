//go:build !purego

#include "rows_arm64.h"

#define SRC 1
#define SHIFT 2
#define PAIRS 0
#define OUT 8

#define TAKE(unzip) JOIN4(unzip, OUT, PAIRS); STORE4(OUT, DST, 0); ADVANCE8(DST); AGAIN

// func everyOtherNEON(dst, src []uint8, shift int)
TEXT ·everyOtherNEON(SB), NOSPLIT, $0-56
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD src_base+24(FP), R(SRC)
	MOVD shift+48(FP), R(SHIFT)
	EACH_STEP(64)
	LOAD8(PAIRS, SRC, 0)
	PACE; ADVANCE16(SRC)
	CBNZ R(SHIFT), second
	TAKE(UZP1_16B) // loops of 64 pixels: YUYV

second:
	TAKE(UZP2_16B) // loops of 64 pixels: UYVY

#define CHANNELS 0 // 3 registers for each 16 pixels
#define FINE 12
#define COARSE 16
#define LOW_BYTES 24 // of the three weights
#define HIGH_BYTES 27

#define SPLIT_WEIGHT(channel) DUP_16B(LOW_BYTES+channel, TMP); LSR $8, R(TMP); DUP_16B(HIGH_BYTES+channel, TMP)
#define WEIGH(low, high, d, channel, weights) \
	low(d, CHANNELS+channel, weights+channel); high(d+1, CHANNELS+channel, weights+channel); \
	low(d+2, CHANNELS+3+channel, weights+channel); high(d+3, CHANNELS+3+channel, weights+channel)

// func lumaNEON(dst, src []uint8, w0, w1, w2 int32)
// The weights' low bytes add up to 256 and their high bytes to 127, so the products with each fit in
// 16 bits, and (256·coarse + fine + 2¹⁴) >> 15 is (coarse + (fine >> 8) + 64) >> 7.
TEXT ·lumaNEON(SB), NOSPLIT, $0-60
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD src_base+24(FP), R(SRC)
	MOVW w0+48(FP), R(TMP)
	SPLIT_WEIGHT(0)
	MOVW w1+52(FP), R(TMP)
	SPLIT_WEIGHT(1)
	MOVW w2+56(FP), R(TMP)
	SPLIT_WEIGHT(2)
	EACH_STEP(32)
	ADD $48, R(SRC), R(TMP)
	VLD3 0(R(SRC)), [V0.B16, V1.B16, V2.B16]
	VLD3 0(R(TMP)), [V3.B16, V4.B16, V5.B16]
	PACE; ADVANCE16(SRC); ADVANCE8(SRC) // 3 bytes a pixel
	WEIGH(UMULL_8H, UMULL2_8H, FINE, 0, LOW_BYTES)
	WEIGH(UMULL_8H, UMULL2_8H, COARSE, 0, HIGH_BYTES)
	WEIGH(UMLAL_8H, UMLAL2_8H, FINE, 1, LOW_BYTES)
	WEIGH(UMLAL_8H, UMLAL2_8H, COARSE, 1, HIGH_BYTES)
	WEIGH(UMLAL_8H, UMLAL2_8H, FINE, 2, LOW_BYTES)
	WEIGH(UMLAL_8H, UMLAL2_8H, COARSE, 2, HIGH_BYTES)
	X4K(USRA_8H, COARSE, FINE, 8)
	NARROWK(RSHRN_8B, RSHRN2_16B, OUT, COARSE, 7)
	STORE2(OUT, DST, 0)
	ADVANCE8(DST)
	AGAIN
