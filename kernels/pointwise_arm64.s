//go:build !purego

#include "rows_arm64.h"

#define SRC 1
#define IN 0 // 8 registers each
#define OUT 8
#define LEVEL 31

#define ROW_ARGS MOVD dst_base+0(FP), R(DST); MOVD dst_len+8(FP), R(REST); MOVD src_base+24(FP), R(SRC)

#define ABSOLUTE(abs, pixels, advance) \
	EACH_STEP(pixels); \
	LOAD8(IN, SRC, 0); \
	PACE; advance(SRC); \
	X8U(abs, OUT, IN); \
	STORE8(OUT, DST, 0); \
	advance(DST); \
	AGAIN

// A last step that moves back does no harm in place: the larger of the two stays the larger.
#define LARGER(max, pixels, advance) \
	EACH_STEP(pixels); \
	LOAD4(IN, SRC, 0); \
	LOAD4(OUT, DST, 0); \
	PACE; advance(SRC); \
	X4(max, OUT, OUT, IN); \
	STORE4(OUT, DST, 0); \
	advance(DST); \
	AGAIN

// func above8NEON(dst, src []uint8, level int32)
TEXT ·above8NEON(SB), NOSPLIT, $0-52
	ROW_ARGS
	MOVW level+48(FP), R(TMP)
	DUP_16B(LEVEL, TMP)
	EACH_STEP(64)
	LOAD4(IN, SRC, 0)
	PACE; ADVANCE8(SRC)
	X4K(CMHI_16B, OUT, IN, LEVEL)
	STORE4(OUT, DST, 0)
	ADVANCE8(DST)
	AGAIN

// func above16NEON(dst []uint8, src []int16, level int32)
TEXT ·above16NEON(SB), NOSPLIT, $0-52
	ROW_ARGS
	MOVW level+48(FP), R(TMP)
	DUP_8H(LEVEL, TMP)
	EACH_STEP(64)
	LOAD8(IN, SRC, 0)
	PACE; ADVANCE16(SRC)
	X8K(CMGT_8H, IN, IN, LEVEL)
	JOIN4(UMAXP_16B, OUT, IN)
	STORE4(OUT, DST, 0)
	ADVANCE8(DST)
	AGAIN

// func above32NEON(dst []uint8, src []int32, level int32)
TEXT ·above32NEON(SB), NOSPLIT, $0-52
	ROW_ARGS
	MOVW level+48(FP), R(TMP)
	DUP_4S(LEVEL, TMP)
	EACH_STEP(32)
	LOAD8(IN, SRC, 0)
	PACE; ADVANCE32(SRC)
	X8K(CMGT_4S, IN, IN, LEVEL)
	JOIN4(UMAXP_16B, IN, IN)
	JOIN2(UMAXP_16B, OUT, IN)
	STORE2(OUT, DST, 0)
	ADVANCE8(DST)
	AGAIN

// func abs16NEON(dst, src []int16)
TEXT ·abs16NEON(SB), NOSPLIT, $0-48
	ROW_ARGS
	ABSOLUTE(ABS_8H, 64, ADVANCE16) // loops of 64 pixels

// func abs32NEON(dst, src []int32)
TEXT ·abs32NEON(SB), NOSPLIT, $0-48
	ROW_ARGS
	ABSOLUTE(ABS_4S, 32, ADVANCE32) // loops of 32 pixels

// func max8NEON(dst, src []uint8)
TEXT ·max8NEON(SB), NOSPLIT, $0-48
	ROW_ARGS
	LARGER(UMAX_16B, 64, ADVANCE8) // loops of 64 pixels

// func max16NEON(dst, src []int16)
TEXT ·max16NEON(SB), NOSPLIT, $0-48
	ROW_ARGS
	LARGER(SMAX_8H, 32, ADVANCE16) // loops of 32 pixels

// func max32NEON(dst, src []int32)
TEXT ·max32NEON(SB), NOSPLIT, $0-48
	ROW_ARGS
	LARGER(SMAX_4S, 16, ADVANCE32) // loops of 16 pixels

// func clampNEON(dst []uint8, src []int16, offset int32)
TEXT ·clampNEON(SB), NOSPLIT, $0-52
	ROW_ARGS
	MOVW offset+48(FP), R(TMP)
	DUP_8H(LEVEL, TMP)
	EACH_STEP(64)
	LOAD8(IN, SRC, 0)
	PACE; ADVANCE16(SRC)
	X8K(SQADD_8H, IN, IN, LEVEL)
	NARROW4U(SQXTUN_8B, SQXTUN2_16B, OUT, IN)
	STORE4(OUT, DST, 0)
	ADVANCE8(DST)
	AGAIN
