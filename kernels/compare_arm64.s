//go:build !purego

#include "go_asm.h"
#include "rows_arm64.h"

#define ROW 1
#define BELOW 2

#define HERE 0 // groups of 4
#define BESIDE 4
#define UNDER 8
#define ACROSS 12
#define DOWN 16
#define SHORT 31

#define CROSSINGS_SETUP(dup) \
	MOVD dst_base+0(FP), R(DST); \
	MOVD dst_len+8(FP), R(REST); \
	MOVD row_base+24(FP), R(ROW); \
	MOVD below_base+48(FP), R(BELOW); \
	MOVWU short+72(FP), R(TMP); \
	dup(SHORT, TMP)

#define NONZERO_16B(d, n) CMTST_16B(d, n, n)

// CROSSINGS leaves in ACROSS the marks of 64 bytes of samples. An absolute difference is unsigned.
#define CROSSINGS(size, advance, difference, higher, positive) \
	LOAD4(HERE, ROW, 0); LOAD4(BESIDE, ROW, size); LOAD4(UNDER, BELOW, 0); \
	PACE; advance(ROW); advance(BELOW); \
	X4(difference, ACROSS, HERE, BESIDE); X4(difference, DOWN, HERE, UNDER); \
	X8U(positive, HERE, HERE); X4U(positive, UNDER, UNDER); \
	X8K(higher, ACROSS, ACROSS, SHORT); \
	X4(EOR_16B, BESIDE, BESIDE, HERE); X4(EOR_16B, UNDER, UNDER, HERE); \
	X8(AND_16B, ACROSS, ACROSS, BESIDE); \
	X4(ORR_16B, ACROSS, ACROSS, DOWN)

#define DIRECTION 31

// A last step that moves back does no harm in place: the stronger of the two stays the stronger.
#define STRONGER(dup, greater, pixels, advance) \
	MOVD dst_base+0(FP), R(DST); \
	MOVD dst_len+8(FP), R(REST); \
	MOVD src_base+24(FP), R(ROW); \
	CONSTANT(dup, DIRECTION, const_one-1); \
	EACH_STEP(pixels); \
	LOAD4(HERE, DST, 0); LOAD4(BESIDE, ROW, 0); \
	PACE; advance(ROW); \
	X4K(ORR_16B, UNDER, HERE, DIRECTION); \
	X4(greater, UNDER, BESIDE, UNDER); \
	X4(BIT_16B, HERE, BESIDE, UNDER); \
	STORE4(HERE, DST, 0); \
	advance(DST); \
	AGAIN

// func crossings8NEON(dst, row, below []uint8, short uint32)
TEXT ·crossings8NEON(SB), NOSPLIT, $0-76
	CROSSINGS_SETUP(DUP_16B)
	EACH_STEP(64)
	CROSSINGS(1, ADVANCE8, UABD_16B, CMHI_16B, NONZERO_16B)
	STORE4(ACROSS, DST, 0)
	ADVANCE8(DST)
	AGAIN

// func crossings16NEON(dst []uint8, row, below []int16, short uint32)
TEXT ·crossings16NEON(SB), NOSPLIT, $0-76
	CROSSINGS_SETUP(DUP_8H)
	EACH_STEP(32)
	CROSSINGS(2, ADVANCE16, SABD_8H, CMHI_8H, CMGTZ_8H)
	JOIN2(UZP1_16B, ACROSS, ACROSS)
	STORE2(ACROSS, DST, 0)
	ADVANCE8(DST)
	AGAIN

// func crossings32NEON(dst []uint8, row, below []int32, short uint32)
TEXT ·crossings32NEON(SB), NOSPLIT, $0-76
	CROSSINGS_SETUP(DUP_4S)
	EACH_STEP(16)
	CROSSINGS(4, ADVANCE32, SABD_4S, CMHI_4S, CMGTZ_4S)
	JOIN2(UZP1_8H, ACROSS, ACROSS)
	UZP1_16B(ACROSS, ACROSS, ACROSS+1)
	STUR_Q(ACROSS, DST, 0)
	ADVANCE8(DST)
	AGAIN

// func stronger16NEON(dst, src []int16)
TEXT ·stronger16NEON(SB), NOSPLIT, $0-48
	STRONGER(DUP_8H, CMGT_8H, 32, ADVANCE16) // loops of 32 pixels

// func stronger32NEON(dst, src []int32)
TEXT ·stronger32NEON(SB), NOSPLIT, $0-48
	STRONGER(DUP_4S, CMGT_4S, 16, ADVANCE32) // loops of 16 pixels
