//go:build !purego

#include "rows_arm64.h"

// These follow fixedpoint.Atan2, 16 pixels at a time.

#define XS 1
#define YS 2

// Groups of 4 registers.
#define SMALL 0
#define LARGE 4
#define QUOTIENT 8
#define DIVISOR 12
#define RECIPROCAL 16

// Groups of 2. Only the signs of X and Y matter once the slope is known.
#define X 20
#define Y 22
#define STEEP 24

#define WHOLE 26 // a slope of 1
#define BULGE_SLOPE 27
#define BULGE_BASE 28
#define DIAGONAL 29
#define RIGHT_ANGLE 30
#define HALF_TURN 31

#define DEGREE 64

#define DIRECTION_SETUP \
	MOVD dst_base+0(FP), R(DST); \
	MOVD dst_len+8(FP), R(REST); \
	MOVD x_base+24(FP), R(XS); \
	MOVD y_base+48(FP), R(YS); \
	CONSTANT(DUP_8H, WHOLE, 512); \
	CONSTANT(DUP_8H, BULGE_SLOPE, 243<<6); \
	CONSTANT(DUP_8H, BULGE_BASE, 897); \
	CONSTANT(DUP_4S, DIAGONAL, 45*DEGREE*512); \
	CONSTANT(DUP_8H, RIGHT_ANGLE, 90*DEGREE); \
	CONSTANT(DUP_8H, HALF_TURN, 180*DEGREE)

// DIVIDE gives QUOTIENT = small/large, with 16 fraction bits. FRECPE is within 1/300 of the truth,
// so after a Newton step 512 times the quotient is off by less than 0.02. Rounded, that is the slope
// or one more, and one more exactly when 512·small − slope·large is negative. That remainder is
// smaller than 0.52·large, so it fits the lanes of the inputs though its terms wrap around. For the
// zero vector the quotient is NaN, which converts to 0.
#define DIVIDE(small, large) \
	X4U(SCVTF_4S, DIVISOR, large); \
	X4U(SCVTF_4S, QUOTIENT, small); \
	X4U(FRECPE_4S, RECIPROCAL, DIVISOR); \
	X4(FRECPS_4S, DIVISOR, DIVISOR, RECIPROCAL); \
	X4(FMUL_4S, QUOTIENT, QUOTIENT, RECIPROCAL); \
	X4(FMUL_4S, QUOTIENT, QUOTIENT, DIVISOR); \
	X4K(FCVTZS_FIXED_4S, QUOTIENT, QUOTIENT, 16)

#define SLOPE 16
#define ANGLE 18
#define FACTOR 0
#define REMAINING 2
#define PER_SLOPE 4
#define WIDE_SLOPE 8
#define FULL_TURN 12

// STORE_ANGLES turns SLOPE into an angle in the first octant, and reflects that into its own:
// |a − whole| is whole − a, and |a − 0| is a.
#define STORE_ANGLES \
	X2K(SQDMULH_8H, FACTOR, SLOPE, BULGE_SLOPE); \
	X2K(UABD_8H, REMAINING, SLOPE, WHOLE); \
	FILL4(PER_SLOPE, DIAGONAL); \
	X2K(ADD_8H, FACTOR, FACTOR, BULGE_BASE); \
	WIDENK(USHLL_4S, USHLL2_4S, WIDE_SLOPE, SLOPE, 0); \
	WIDEN(UMLAL_4S, UMLAL2_4S, PER_SLOPE, REMAINING, FACTOR); \
	X2U(CMLTZ_8H, X, X); \
	X4(MUL_4S, PER_SLOPE, PER_SLOPE, WIDE_SLOPE); \
	X2U(CMLTZ_8H, Y, Y); \
	X2K(AND_16B, STEEP, STEEP, RIGHT_ANGLE); \
	JOIN2(UZP2_8H, ANGLE, PER_SLOPE); \
	X2K(AND_16B, X, X, HALF_TURN); \
	X2K(AND_16B, Y, Y, HALF_TURN); \
	X2K(URSHR_8H, ANGLE, ANGLE, 2); \
	X2(ADD_8H, FULL_TURN, Y, Y); \
	X2(UABD_8H, ANGLE, ANGLE, STEEP); \
	X2(UABD_8H, ANGLE, ANGLE, X); \
	X2(CMTST_8H, Y, ANGLE, ANGLE); /* 0 stays 0 */ \
	X2(UABD_8H, ANGLE, ANGLE, FULL_TURN); \
	X2(AND_16B, ANGLE, ANGLE, Y); \
	STORE2(ANGLE, DST, 0); \
	ADVANCE16(DST)

#define ACROSS 8
#define UP 12

// func direction16NEON(dst, x, y []int16)
TEXT ·direction16NEON(SB), NOSPLIT, $0-72
	DIRECTION_SETUP
	EACH_STEP(16)
	LOAD2(X, XS, 0)
	LOAD2(Y, YS, 0)
	PACE; ADVANCE16(XS); ADVANCE16(YS)
	X2U(ABS_8H, ACROSS, X)
	X2U(ABS_8H, UP, Y)
	X2(UMAX_8H, LARGE, ACROSS, UP)
	X2(UMIN_8H, SMALL, ACROSS, UP)
	X2(CMHI_8H, STEEP, UP, ACROSS)
	WIDENK(USHLL_4S, USHLL2_4S, DIVISOR, LARGE, 0)
	WIDENK(USHLL_4S, USHLL2_4S, QUOTIENT, SMALL, 0)
	DIVIDE(QUOTIENT, DIVISOR)
	X2K(SHL_8H, SMALL, SMALL, 9)
	NARROWK(RSHRN_4H, RSHRN2_8H, SLOPE, QUOTIENT, 7)
	X2(MLS_8H, SMALL, SLOPE, LARGE)
	X2K(SSRA_8H, SLOPE, SMALL, 15)
	STORE_ANGLES
	AGAIN

// func direction32NEON(dst []int16, x, y []int32)
TEXT ·direction32NEON(SB), NOSPLIT, $0-72
	DIRECTION_SETUP
	EACH_STEP(16)
	LOAD4(SMALL, XS, 0)
	LOAD4(LARGE, YS, 0)
	PACE; ADVANCE32(XS); ADVANCE32(YS)
	X4U(ABS_4S, ACROSS, SMALL)
	X4U(ABS_4S, UP, LARGE)
	JOIN2(UZP2_8H, X, SMALL)
	JOIN2(UZP2_8H, Y, LARGE)
	X4(CMHI_4S, RECIPROCAL, UP, ACROSS)
	X4(UMAX_4S, LARGE, ACROSS, UP)
	X4(UMIN_4S, SMALL, ACROSS, UP)
	JOIN2(UZP1_8H, STEEP, RECIPROCAL)
	DIVIDE(SMALL, LARGE)
	X4K(SHL_4S, SMALL, SMALL, 9)
	X4K(URSHR_4S, QUOTIENT, QUOTIENT, 7)
	X4(MLS_4S, SMALL, QUOTIENT, LARGE)
	X4K(SSRA_4S, QUOTIENT, SMALL, 31)
	JOIN2(UZP1_8H, SLOPE, QUOTIENT)
	STORE_ANGLES
	AGAIN
