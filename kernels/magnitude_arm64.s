//go:build !purego

#include "rows_arm64.h"

// Roots and quotients come from the CPU's estimates and Newton's method, which are pipelined as
// FSQRT and FDIV are not, and integers then settle the last unit.
//
// The architecture fixes the tables behind FRSQRTE and FRECPE, and both are within ε = 1/300 of the
// truth. A Newton step for a root turns a relative error ε into a shortfall of at most 1.5ε² + ε³/2:
// 1.67e-5 after one step, 4.2e-10 after two. For 0 the estimate is ∞, the result NaN, and that
// converts to 0, which is the answer.

#define XS 1
#define YS 2
#define X 0
#define Y 8

#define VECTOR_ARGS \
	MOVD dst_base+0(FP), R(DST); \
	MOVD dst_len+8(FP), R(REST); \
	MOVD x_base+24(FP), R(XS); \
	MOVD y_base+48(FP), R(YS)

#define ZERO 31

// func magnitudeL1NEON(dst, x, y []int16)
TEXT ·magnitudeL1NEON(SB), NOSPLIT, $0-72
	VECTOR_ARGS
	CONSTANT(DUP_8H, ZERO, 0)
	EACH_STEP(64)
	LOAD8(X, XS, 0)
	LOAD8(Y, YS, 0)
	PACE; ADVANCE16(XS); ADVANCE16(YS)
	X8U(ABS_8H, X, X)
	X8K(SABA_8H, X, Y, ZERO)
	STORE8(X, DST, 0)
	ADVANCE16(DST)
	AGAIN

#define ESTIMATE 0 // 8 registers each
#define ROOT 8
#define SQUARE 16
#define GUESS 24
#define NEXT 0
#define QUARTER 30
#define ONES 31

// func magnitudeL2NEON(dst, x, y []int16)
// A root is below 32767.5, so one step leaves it at most 0.55 short, and float32 rounding adds under
// 0.02 either way. The answer is within 0.5 of the true root, so ⌊root + ¼⌋ is the answer or one
// less, and it is one less exactly when guess·(guess + 1) < square.
TEXT ·magnitudeL2NEON(SB), NOSPLIT, $0-72
	VECTOR_ARGS
	CONSTANT(DUP_4S, QUARTER, 1<<14)
	CONSTANT(DUP_8H, ONES, 1)
	EACH_STEP(32)
	LOAD4(X, XS, 0)
	LOAD4(Y, YS, 0)
	PACE; ADVANCE16(XS); ADVANCE16(YS)
	WIDEN4(SMULL_4S, SMULL2_4S, SQUARE, X, X)
	WIDEN4(SMLAL_4S, SMLAL2_4S, SQUARE, Y, Y)
	X8U(SCVTF_4S, ROOT, SQUARE)
	X8U(FRSQRTE_4S, ESTIMATE, ROOT)
	X8(FMUL_4S, ROOT, ROOT, ESTIMATE)
	X8(FRSQRTS_4S, ESTIMATE, ROOT, ESTIMATE)
	X8(FMUL_4S, ROOT, ROOT, ESTIMATE)
	X8K(FCVTZS_FIXED_4S, ROOT, ROOT, 16)
	NARROW4K(ADDHN_4H, ADDHN2_8H, GUESS, ROOT, QUARTER)
	X4K(ADD_8H, NEXT, GUESS, ONES)
	WIDEN4(UMULL_4S, UMULL2_4S, ROOT, GUESS, NEXT)
	NARROW4(SUBHN_4H, SUBHN2_8H, NEXT, ROOT, SQUARE)
	X4K(USRA_8H, GUESS, NEXT, 15)
	STORE4(GUESS, DST, 0)
	ADVANCE16(DST)
	AGAIN

#define AT 1
#define CHANNEL 2
#define CHANNELS_LEFT 3
#define SAMPLES 4
#define FACTOR 4
#define LEAD 30

// func lengthNEON(dst []int32, channels [][]int32)
// As magnitudeL2NEON, in float64. A root is below 2³¹, so two steps leave it at most 0.9 short, and
// ⌊root + 0.45⌋ is the answer or one less.
TEXT ·lengthNEON(SB), NOSPLIT, $0-48
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD ZR, R(AT)
	FMOVD $0.45, F(LEAD)
	ZIP1_2D(LEAD, LEAD, LEAD)
	CONSTANT(DUP_4S, ONES, 1)
	EACH_STEP(8)
	MOVD channels_base+24(FP), R(CHANNEL)
	MOVD channels_len+32(FP), R(CHANNELS_LEFT)
	X4(EOR_16B, SQUARE, SQUARE, SQUARE)

channel:
	MOVD.P 24(R(CHANNEL)), R(SAMPLES)
	SUB $1, R(CHANNELS_LEFT)
	ADD R(AT), R(SAMPLES)
	LOAD2(X, SAMPLES, 0)
	WIDEN(SMLAL_2D, SMLAL2_2D, SQUARE, X, X)
	CBNZ R(CHANNELS_LEFT), channel // loops of 8 pixels: channel

	PACE; ADVANCE32(AT)
	X4U(SCVTF_2D, ROOT, SQUARE)
	X4U(FRSQRTE_2D, ESTIMATE, ROOT)
	X4(FMUL_2D, ROOT, ROOT, ESTIMATE)
	X4(FRSQRTS_2D, FACTOR, ROOT, ESTIMATE)
	X4(FMUL_2D, ROOT, ROOT, FACTOR)
	X4(FMUL_2D, ESTIMATE, ESTIMATE, FACTOR)
	X4(FRSQRTS_2D, FACTOR, ROOT, ESTIMATE)
	X4(FMUL_2D, ROOT, ROOT, FACTOR)
	X4K(FADD_2D, ROOT, ROOT, LEAD)
	X4U(FCVTZS_2D, ROOT, ROOT)
	JOIN2(UZP1_4S, GUESS, ROOT)
	X2K(ADD_4S, NEXT, GUESS, ONES)
	WIDEN(UMULL_2D, UMULL2_2D, ROOT, GUESS, NEXT)
	NARROW(SUBHN_2S, SUBHN2_4S, NEXT, ROOT, SQUARE)
	X2K(USRA_4S, GUESS, NEXT, 31)
	STORE2(GUESS, DST, 0)
	ADVANCE32(DST)
	AGAIN // loops of 8 pixels: root
