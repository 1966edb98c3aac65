//go:build !purego

#include "rows_arm64.h"

#define AS 1
#define BS 2
#define A 0 // groups of 4
#define B 4
#define PRODUCTS 8 // 8 registers
#define HALF 30
#define SHIFTS 31

#define PRODUCT_SETUP(dup) \
	MOVD dst_base+0(FP), R(DST); \
	MOVD dst_len+8(FP), R(REST); \
	MOVD a_base+24(FP), R(AS); \
	MOVD b_base+48(FP), R(BS); \
	MOVD half+72(FP), R(TMP); \
	dup(HALF, TMP); \
	MOVD shift+80(FP), R(TMP); \
	NEG R(TMP), R(TMP); \
	dup(SHIFTS, TMP)

// func product16NEON(dst []int32, a, b []int16, half int64, shift int)
TEXT ·product16NEON(SB), NOSPLIT, $0-88
	PRODUCT_SETUP(DUP_4S)
	EACH_STEP(32)
	LOAD4(A, AS, 0)
	LOAD4(B, BS, 0)
	PACE; ADVANCE16(AS); ADVANCE16(BS)
	WIDEN4(SMULL_4S, SMULL2_4S, PRODUCTS, A, B)
	X8K(SRSHL_4S, PRODUCTS, PRODUCTS, SHIFTS)
	STORE8(PRODUCTS, DST, 0)
	ADVANCE32(DST)
	AGAIN

// func product32NEON(dst, a, b []int32, half int64, shift int)
TEXT ·product32NEON(SB), NOSPLIT, $0-88
	PRODUCT_SETUP(DUP_2D)
	EACH_STEP(16)
	LOAD4(A, AS, 0)
	LOAD4(B, BS, 0)
	PACE; ADVANCE32(AS); ADVANCE32(BS)
	FILL8(PRODUCTS, HALF)
	WIDEN4(SMLAL_2D, SMLAL2_2D, PRODUCTS, A, B)
	X8K(SSHL_2D, PRODUCTS, PRODUCTS, SHIFTS)
	JOIN4(UZP1_4S, A, PRODUCTS)
	STORE4(A, DST, 0)
	ADVANCE32(DST)
	AGAIN
