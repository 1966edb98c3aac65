//go:build !purego

#include "rows_arm64.h"

#define SUM 16
#define INNER 20
#define OUT 24
#define TWOS 29
#define FOURS 30
#define SIXES 31

// ROWn holds 32 pixels of the row at Rn.
#define ROW1 0
#define ROW2 2
#define ROW3 4
#define ROW4 6
#define ROW5 8

// func binomial3DownNEON(dst []int16, a, b, c []uint8)
TEXT ·binomial3DownNEON(SB), NOSPLIT, $0-96
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD a_base+24(FP), R1
	MOVD b_base+48(FP), R2
	MOVD c_base+72(FP), R3
	CONSTANT(DUP_16B, TWOS, 2)
	EACH_STEP(32)
	LOAD2(ROW1, 1, 0)
	LOAD2(ROW3, 3, 0)
	LOAD2(ROW2, 2, 0)
	PACE
	WIDEN(UADDL_8H, UADDL2_8H, SUM, ROW1, ROW3)
	ADVANCE8(1)
	ADVANCE8(2)
	WIDENK(UMLAL_8H, UMLAL2_8H, SUM, ROW2, TWOS)
	ADVANCE8(3)
	STORE4(SUM, DST, 0)
	ADVANCE16(DST)
	AGAIN

// func binomial5DownNEON(dst []int16, a, b, c, d, e []uint8)
TEXT ·binomial5DownNEON(SB), NOSPLIT, $0-144
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD a_base+24(FP), R1
	MOVD b_base+48(FP), R2
	MOVD c_base+72(FP), R3
	MOVD d_base+96(FP), R4
	MOVD e_base+120(FP), R5
	CONSTANT(DUP_16B, FOURS, 4)
	CONSTANT(DUP_16B, SIXES, 6)
	EACH_STEP(32)
	LOAD2(ROW1, 1, 0)
	LOAD2(ROW5, 5, 0)
	LOAD2(ROW2, 2, 0)
	PACE
	WIDEN(UADDL_8H, UADDL2_8H, SUM, ROW1, ROW5)
	LOAD2(ROW3, 3, 0)
	ADVANCE8(1)
	WIDENK(UMLAL_8H, UMLAL2_8H, SUM, ROW2, FOURS)
	LOAD2(ROW4, 4, 0)
	ADVANCE8(2)
	WIDENK(UMLAL_8H, UMLAL2_8H, SUM, ROW3, SIXES)
	ADVANCE8(3)
	ADVANCE8(4)
	WIDENK(UMLAL_8H, UMLAL2_8H, SUM, ROW4, FOURS)
	ADVANCE8(5)
	STORE4(SUM, DST, 0)
	ADVANCE16(DST)
	AGAIN

// The horizontal passes load each sum once, into the five registers of SUMS, and slide along them.
#define SRC 1
#define SUMS 0
#define NEAR 8
#define MIDDLE 12
#define SLIDE(d, pixels) \
	EXT_16B(d, SUMS, SUMS+1, 2*pixels); EXT_16B(d+1, SUMS+1, SUMS+2, 2*pixels); \
	EXT_16B(d+2, SUMS+2, SUMS+3, 2*pixels); EXT_16B(d+3, SUMS+3, SUMS+4, 2*pixels)

// func binomial3AcrossNEON(dst []uint8, sums []int16)
TEXT ·binomial3AcrossNEON(SB), NOSPLIT, $0-48
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD sums_base+24(FP), R(SRC)
	CONSTANT(DUP_8H, TWOS, 2)
	EACH_STEP(32)
	LOAD4(SUMS, SRC, 0)
	LDUR_S(SUMS+4, SRC, 64)
	PACE
	SLIDE(SUM, 2)
	SLIDE(MIDDLE, 1)
	X4(ADD_8H, SUM, SUM, SUMS)
	ADVANCE16(SRC)
	X4K(MLA_8H, SUM, MIDDLE, TWOS)
	NARROWK(RSHRN_8B, RSHRN2_16B, OUT, SUM, 4)
	STORE2(OUT, DST, 0)
	ADVANCE8(DST)
	AGAIN

// func binomial5AcrossNEON(dst []uint8, sums []int16)
// The total is at most 65280, so it fits a lane without a sign.
TEXT ·binomial5AcrossNEON(SB), NOSPLIT, $0-48
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD sums_base+24(FP), R(SRC)
	CONSTANT(DUP_8H, FOURS, 4)
	CONSTANT(DUP_8H, SIXES, 6)
	EACH_STEP(32)
	LOAD4(SUMS, SRC, 0)
	LDUR_D(SUMS+4, SRC, 64)
	PACE
	SLIDE(SUM, 4)
	SLIDE(MIDDLE, 2)
	SLIDE(NEAR, 1)
	X4(ADD_8H, SUM, SUM, SUMS)                 // a + e
	SLIDE(INNER, 3)
	X4K(MLA_8H, SUM, MIDDLE, SIXES)            // + 6c
	X4(ADD_8H, INNER, INNER, NEAR)
	ADVANCE16(SRC)
	X4K(MLA_8H, SUM, INNER, FOURS)             // + 4(b + d)
	NARROWK(RSHRN_8B, RSHRN2_16B, OUT, SUM, 8)
	STORE2(OUT, DST, 0)
	ADVANCE8(DST)
	AGAIN
