//go:build !purego

#include "rows_arm64.h"

#define SUM 20 // 8 registers
#define TWOS 29
#define FOURS 30
#define SIXES 31

// ROWn holds 64 pixels of the row at Rn.
#define ROW1 0
#define ROW2 4
#define ROW3 8
#define ROW4 12
#define ROW5 16

// func binomial3DownNEON(dst []int16, a, b, c []uint8)
TEXT ·binomial3DownNEON(SB), NOSPLIT, $0-96
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD a_base+24(FP), R1
	MOVD b_base+48(FP), R2
	MOVD c_base+72(FP), R3
	CONSTANT(DUP_16B, TWOS, 2)
	EACH_STEP(64)
	LOAD4(ROW1, 1, 0)
	LOAD4(ROW3, 3, 0)
	LOAD4(ROW2, 2, 0)
	PACE; ADVANCE8(1); ADVANCE8(2); ADVANCE8(3)
	WIDEN4(UADDL_8H, UADDL2_8H, SUM, ROW1, ROW3)
	WIDEN4K(UMLAL_8H, UMLAL2_8H, SUM, ROW2, TWOS)
	STORE8(SUM, DST, 0)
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
	EACH_STEP(64)
	LOAD4(ROW1, 1, 0)
	LOAD4(ROW5, 5, 0)
	WIDEN4(UADDL_8H, UADDL2_8H, SUM, ROW1, ROW5)
	LOAD4(ROW2, 2, 0)
	LOAD4(ROW3, 3, 0)
	LOAD4(ROW4, 4, 0)
	PACE; ADVANCE8(1); ADVANCE8(2); ADVANCE8(3); ADVANCE8(4); ADVANCE8(5)
	WIDEN4K(UMLAL_8H, UMLAL2_8H, SUM, ROW2, FOURS)
	WIDEN4K(UMLAL_8H, UMLAL2_8H, SUM, ROW3, SIXES)
	WIDEN4K(UMLAL_8H, UMLAL2_8H, SUM, ROW4, FOURS)
	STORE8(SUM, DST, 0)
	ADVANCE16(DST)
	AGAIN

// The horizontal passes load each sum once, into the 9 registers of SUMS, and slide along them.
#define SRC 1
#define SUMS 0
#define SLID 12
#define OUT 0
#define SLIDE(d, pixels) \
	EXT_16B(d, SUMS, SUMS+1, 2*pixels); EXT_16B(d+1, SUMS+1, SUMS+2, 2*pixels); \
	EXT_16B(d+2, SUMS+2, SUMS+3, 2*pixels); EXT_16B(d+3, SUMS+3, SUMS+4, 2*pixels); \
	EXT_16B(d+4, SUMS+4, SUMS+5, 2*pixels); EXT_16B(d+5, SUMS+5, SUMS+6, 2*pixels); \
	EXT_16B(d+6, SUMS+6, SUMS+7, 2*pixels); EXT_16B(d+7, SUMS+7, SUMS+8, 2*pixels)

// func binomial3AcrossNEON(dst []uint8, sums []int16)
TEXT ·binomial3AcrossNEON(SB), NOSPLIT, $0-48
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD sums_base+24(FP), R(SRC)
	CONSTANT(DUP_8H, TWOS, 2)
	EACH_STEP(64)
	LOAD8(SUMS, SRC, 0)
	LDUR_S(SUMS+8, SRC, 128)
	PACE; ADVANCE16(SRC)
	SLIDE(SUM, 2)
	X8(ADD_8H, SUM, SUM, SUMS) // a + c
	SLIDE(SLID, 1)
	X8K(MLA_8H, SUM, SLID, TWOS) // + 2b
	NARROW4K(RSHRN_8B, RSHRN2_16B, OUT, SUM, 4)
	STORE4(OUT, DST, 0)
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
	EACH_STEP(64)
	LOAD8(SUMS, SRC, 0)
	LDUR_D(SUMS+8, SRC, 128)
	PACE; ADVANCE16(SRC)
	SLIDE(SUM, 4)
	X8(ADD_8H, SUM, SUM, SUMS) // a + e
	SLIDE(SLID, 2)
	X8K(MLA_8H, SUM, SLID, SIXES) // + 6c
	SLIDE(SLID, 1)
	SLIDE(SUMS, 3)
	X8(ADD_8H, SLID, SLID, SUMS)
	X8K(MLA_8H, SUM, SLID, FOURS) // + 4(b + d)
	NARROW4K(RSHRN_8B, RSHRN2_16B, OUT, SUM, 8)
	STORE4(OUT, DST, 0)
	ADVANCE8(DST)
	AGAIN
