//go:build !purego

#include "rows_arm64.h"

// A row is whole blocks and at most 2¹⁴ pixels, so no step moves back and no lane overflows.

#define ROW 1
#define SAMPLES 0
#define SIZES 4
#define PARTS 8

// Running totals, 4 registers each.
#define NON_ZERO 12
#define SUM 16
#define SUM_ABS 20
#define PEAK 24
#define SQUARES 28

#define CLEAR_TOTALS CONSTANT(DUP_2D, PARTS, 0); FILL4(NON_ZERO, PARTS); FILL8(SUM, PARTS); FILL8(PEAK, PARTS)

// REDUCE leaves the total of a group in R(TMP).
#define REDUCE(op, across, v) X2(op, v, v, v+2); op(v, v, v+1); across(v, v); FMOVD F(v), R(TMP)
#define ADDV_2D(d, n) ADDP_2D(d, n, n)

#define ONES SUM_ABS // which bytes do not need

// func tally8NEON(row []uint8) (nonZero, sum, sumAbs, peak int32, sumSquares int64)
TEXT ·tally8NEON(SB), NOSPLIT, $0-48
	MOVD row_base+0(FP), R(ROW)
	MOVD row_len+8(FP), R(REST)
	CLEAR_TOTALS
	CONSTANT(DUP_16B, ONES, 1)

step:
	LOAD4(SAMPLES, ROW, 0)
	ADD $64, R(ROW)
	SUB $64, R(REST)
	WIDEN(UMULL_8H, UMULL2_8H, PARTS, SAMPLES, SAMPLES)
	X4K(UMIN_16B, SIZES, SAMPLES, ONES)
	X4U(UADALP_4S, SQUARES, PARTS)
	WIDEN(UMULL_8H, UMULL2_8H, PARTS, SAMPLES+2, SAMPLES+2)
	X4U(UADALP_8H, NON_ZERO, SIZES)
	X4U(UADDLP_8H, SIZES, SAMPLES)
	X4U(UADALP_4S, SQUARES, PARTS)
	X4(UMAX_16B, PEAK, PEAK, SAMPLES)
	X4U(UADALP_4S, SUM, SIZES)
	CBNZ R(REST), step // loops of 64 pixels

	REDUCE(ADD_8H, ADDV_8H, NON_ZERO)
	MOVW R(TMP), nonZero+24(FP)
	REDUCE(ADD_4S, ADDV_4S, SUM)
	MOVW R(TMP), sum+28(FP)
	MOVW R(TMP), sumAbs+32(FP)
	REDUCE(UMAX_16B, UMAXV_16B, PEAK)
	MOVW R(TMP), peak+36(FP)
	REDUCE(ADD_4S, ADDV_4S, SQUARES)
	MOVD R(TMP), sumSquares+40(FP)
	RET

// func tally16NEON(row []int16) (nonZero, sum, sumAbs, peak int32, sumSquares int64)
// Sizes have no sign, since one can be 32768. Two of their squares fit in 32 bits.
TEXT ·tally16NEON(SB), NOSPLIT, $0-48
	MOVD row_base+0(FP), R(ROW)
	MOVD row_len+8(FP), R(REST)
	CLEAR_TOTALS

step:
	LOAD4(SAMPLES, ROW, 0)
	ADD $64, R(ROW)
	SUB $32, R(REST)
	X4U(ABS_8H, SIZES, SAMPLES)
	X4U(SADALP_4S, SUM, SAMPLES)
	X4(UMULL_4S, PARTS, SIZES, SIZES)
	X4(CMTST_8H, SAMPLES, SAMPLES, SAMPLES)
	X4(UMLAL2_4S, PARTS, SIZES, SIZES)
	X4U(UADALP_4S, SUM_ABS, SIZES)
	X4(UMAX_8H, PEAK, PEAK, SIZES)
	X4U(UADALP_2D, SQUARES, PARTS)
	X4(SUB_8H, NON_ZERO, NON_ZERO, SAMPLES)
	CBNZ R(REST), step // loops of 32 pixels

	REDUCE(ADD_8H, ADDV_8H, NON_ZERO)
	MOVW R(TMP), nonZero+24(FP)
	REDUCE(ADD_4S, ADDV_4S, SUM)
	MOVW R(TMP), sum+28(FP)
	REDUCE(ADD_4S, ADDV_4S, SUM_ABS)
	MOVW R(TMP), sumAbs+32(FP)
	REDUCE(UMAX_8H, UMAXV_8H, PEAK)
	MOVW R(TMP), peak+36(FP)
	REDUCE(ADD_2D, ADDV_2D, SQUARES)
	MOVD R(TMP), sumSquares+40(FP)
	RET
