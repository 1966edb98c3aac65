//go:build !purego

#include "rows_arm64.h"

// Roots and quotients come from estimates and Newton's method, with the bounds that magnitude_arm64.s
// gives, and integers settle the last unit.

#define FIRST 1 // the second and third rows of each function
#define SECOND 2

#define THREE_ROWS(dst, width, first, second) \
	MOVD dst+0(FP), R(DST); \
	MOVD width+8(FP), R(REST); \
	MOVD first+24(FP), R(FIRST); \
	MOVD second+48(FP), R(SECOND)

#define A 0 // groups of 4
#define B 4
#define WIDE 8 // 8 registers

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

#define ROOT 0 // groups of 8
#define ESTIMATE 8
#define FACTOR 16
#define SPREAD 24 // 4 registers
#define ZERO 28
#define HALF 29
#define COUNT 30
#define UP 31

// func deviationNEON(dst, squares, sums []int32, count int32, up int)
// A root is below 2²⁶, so two steps leave it at most 0.03 short. Rounded, it is the answer or one more,
// and one more exactly when spread − guess² is negative, which fits in 32 bits though its terms wrap
// around. A spread that is not above 0 gives NaN, which converts to 0.
TEXT ·deviationNEON(SB), NOSPLIT, $0-88
	THREE_ROWS(dst_base, dst_len, squares_base, sums_base)
	MOVW count+72(FP), R(TMP)
	DUP_4S(COUNT, TMP)
	MOVD up+80(FP), R(TMP)
	DUP_2D(UP, TMP)
	CONSTANT(DUP_2D, HALF, 0x3fe0000000000000)
	EOR_16B(ZERO, ZERO, ZERO)
	EACH_STEP(16)
	LOAD4(A, FIRST, 0)
	LOAD4(B, SECOND, 0)
	PACE; ADVANCE32(FIRST); ADVANCE32(SECOND)
	WIDEN4K(SMULL_2D, SMULL2_2D, WIDE, A, COUNT)
	WIDEN4(SMLSL_2D, SMLSL2_2D, WIDE, B, B)
	X8K(SSHL_2D, WIDE, WIDE, UP)
	X8U(SCVTF_2D, ROOT, WIDE)
	JOIN4(UZP1_4S, SPREAD, WIDE)
	X8U(FRSQRTE_2D, ESTIMATE, ROOT)
	X8(FMUL_2D, ROOT, ROOT, ESTIMATE)
	X8(FRSQRTS_2D, FACTOR, ROOT, ESTIMATE)
	X8(FMUL_2D, ROOT, ROOT, FACTOR)
	X8(FMUL_2D, ESTIMATE, ESTIMATE, FACTOR)
	X8(FRSQRTS_2D, FACTOR, ROOT, ESTIMATE)
	X8(FMUL_2D, ROOT, ROOT, FACTOR)
	X8K(FADD_2D, ROOT, ROOT, HALF)
	X8U(FCVTZS_2D, ROOT, ROOT)
	JOIN4(UZP1_4S, A, ROOT)
	X4(MLS_4S, SPREAD, A, A)
	X4K(SSRA_4S, A, SPREAD, 31)
	X4K(SMAX_4S, A, A, ZERO)
	STORE4(A, DST, 0)
	ADVANCE32(DST)
	AGAIN

#define GUESS 8 // groups of 4
#define DIVISOR 12
#define RECIPROCAL 16
#define REMAINDER 20
#define SCALE 26
#define FLOAT_SCALE 27
#define HIGHEST 28
#define LOWEST 29
#define ONES 30

// func quotientNEON(dst []int16, top, bottom []int32, scale, limit int32)
// After one step a quotient within the limit is off by less than 0.4, so ⌊quotient + 1⌋ is the answer
// or one more. It is one more exactly when scale·top − guess·bottom + ⌊bottom/2⌋ is negative, and that
// is smaller than bottom. Far beyond the limit a unit does not matter.
TEXT ·quotientNEON(SB), NOSPLIT, $0-80
	THREE_ROWS(dst_base, dst_len, top_base, bottom_base)
	MOVW scale+72(FP), R(TMP)
	DUP_4S(SCALE, TMP)
	SCVTF_4S(FLOAT_SCALE, SCALE)
	MOVW limit+76(FP), R(TMP)
	DUP_8H(HIGHEST, TMP)
	NEG_8H(LOWEST, HIGHEST)
	CONSTANT(DUP_4S, ONES, 1)
	EACH_STEP(16)
	LOAD4(B, SECOND, 0)
	LOAD4(A, FIRST, 0)
	PACE; ADVANCE32(FIRST); ADVANCE32(SECOND)
	X4U(CMGTZ_4S, GUESS, B)
	X4K(SMAX_4S, B, B, ONES)
	X4(AND_16B, A, A, GUESS)
	X4U(SCVTF_4S, DIVISOR, B)
	X4U(SCVTF_4S, GUESS, A)
	X4U(FRECPE_4S, RECIPROCAL, DIVISOR)
	X4K(FMUL_4S, GUESS, GUESS, FLOAT_SCALE)
	X4(FRECPS_4S, DIVISOR, DIVISOR, RECIPROCAL)
	X4(FMUL_4S, GUESS, GUESS, RECIPROCAL)
	X4K(MUL_4S, REMAINDER, A, SCALE)
	X4(FMUL_4S, GUESS, GUESS, DIVISOR)
	X4K(USRA_4S, REMAINDER, B, 1)
	X4K(FCVTZS_FIXED_4S, GUESS, GUESS, 8)
	FILL4(A, ONES)
	X4K(SSRA_4S, A, GUESS, 8)
	X4(MLS_4S, REMAINDER, A, B)
	X4K(SSRA_4S, A, REMAINDER, 31)
	NARROWU(SQXTN_4H, SQXTN2_8H, B, A)
	X2K(SMIN_8H, B, B, HIGHEST)
	X2K(SMAX_8H, B, B, LOWEST)
	STORE2(B, DST, 0)
	ADVANCE16(DST)
	AGAIN
