//go:build !purego

#include "rows_arm64.h"

#define FIRST 1 // the second and third rows of each function
#define SECOND 2

#define THREE_ROWS(dst, width, first, second) \
	MOVD dst+0(FP), R(DST); \
	MOVD width+8(FP), R(REST); \
	MOVD first+24(FP), R(FIRST); \
	MOVD second+48(FP), R(SECOND)

#define A 0 // groups of 4
#define B 4
#define WIDE 8 // groups of 8
#define DIVISOR 16

// func squaresNEON(high, low, src []uint8)
TEXT ·squaresNEON(SB), NOSPLIT, $0-72
	THREE_ROWS(high_base, high_len, low_base, src_base)
	EACH_STEP(64)
	LOAD4(A, SECOND, 0)
	PACE; ADVANCE8(SECOND)
	WIDEN4(UMULL_8H, UMULL2_8H, WIDE, A, A)
	JOIN4(UZP2_16B, A, WIDE)
	JOIN4(UZP1_16B, B, WIDE)
	STORE4(A, DST, 0)
	STORE4(B, FIRST, 0)
	ADVANCE8(DST); ADVANCE8(FIRST)
	AGAIN

#define COUNT 30
#define GAIN 31

// func deviationNEON(dst, squares, sums []int32, count int32, gain float64)
// The root of a negative number is NaN, which converts to 0.
TEXT ·deviationNEON(SB), NOSPLIT, $0-88
	THREE_ROWS(dst_base, dst_len, squares_base, sums_base)
	MOVW count+72(FP), R(TMP)
	DUP_4S(COUNT, TMP)
	MOVD gain+80(FP), R(TMP)
	DUP_2D(GAIN, TMP)
	EACH_STEP(16)
	LOAD4(A, FIRST, 0)
	LOAD4(B, SECOND, 0)
	PACE; ADVANCE32(FIRST); ADVANCE32(SECOND)
	WIDEN4K(SMULL_2D, SMULL2_2D, WIDE, A, COUNT)
	WIDEN4(SMLSL_2D, SMLSL2_2D, WIDE, B, B)
	X8U(SCVTF_2D, WIDE, WIDE)
	X8K(FMUL_2D, WIDE, WIDE, GAIN)
	X8U(FSQRT_2D, WIDE, WIDE)
	X8U(FCVTZS_2D, WIDE, WIDE)
	JOIN4(UZP1_4S, A, WIDE)
	STORE4(A, DST, 0)
	ADVANCE32(DST)
	AGAIN

#define SCALE 25
#define ONES 26
#define HIGHEST 27
#define LOWEST 28
#define FLOAT_LIFT 29
#define LIFT 30
#define HIGH_HALF 31

// func quotientNEON(dst []int16, top, bottom []int32, scale, limit int32)
// Times 2³², a quotient saturates as it converts, and has its whole part in the high half.
TEXT ·quotientNEON(SB), NOSPLIT, $0-80
	THREE_ROWS(dst_base, dst_len, top_base, bottom_base)
	MOVW scale+72(FP), R(TMP)
	DUP_4S(SCALE, TMP)
	MOVW limit+76(FP), R(TMP)
	DUP_8H(HIGHEST, TMP)
	NEG_8H(LOWEST, HIGHEST)
	CONSTANT(DUP_4S, ONES, 1)
	CONSTANT(DUP_4S, LIFT, 1<<15)
	CONSTANT(DUP_2D, FLOAT_LIFT, 0x40e0001000000000) // 2¹⁵ + ½
	CONSTANT(DUP_2D, HIGH_HALF, 0x41f0000000000000) // 2³²
	EACH_STEP(16)
	LOAD4(B, SECOND, 0)
	LOAD4(A, FIRST, 0)
	PACE; ADVANCE32(FIRST); ADVANCE32(SECOND)
	X4U(CMGTZ_4S, WIDE, B)
	X4K(SMAX_4S, B, B, ONES)
	X4(AND_16B, A, A, WIDE)
	WIDEN4K(SMULL_2D, SMULL2_2D, DIVISOR, B, ONES)
	WIDEN4K(SMULL_2D, SMULL2_2D, WIDE, A, SCALE)
	X8U(SCVTF_2D, DIVISOR, DIVISOR)
	X8U(SCVTF_2D, WIDE, WIDE)
	X8(FDIV_2D, WIDE, WIDE, DIVISOR)
	X8K(FADD_2D, WIDE, WIDE, FLOAT_LIFT)
	X8K(FMUL_2D, WIDE, WIDE, HIGH_HALF)
	X8U(FCVTZS_2D, WIDE, WIDE)
	JOIN4(UZP2_4S, A, WIDE)
	X4K(SQSUB_4S, A, A, LIFT)
	NARROWU(SQXTN_4H, SQXTN2_8H, B, A)
	X2K(SMIN_8H, B, B, HIGHEST)
	X2K(SMAX_8H, B, B, LOWEST)
	STORE2(B, DST, 0)
	ADVANCE16(DST)
	AGAIN
