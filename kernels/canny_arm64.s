//go:build !purego

#include "go_asm.h"
#include "window_arm64.h"

#define X 12
#define Y 16
#define SLACK 20
#define SIGNS 24
#define PACKED 8
#define TWOS 29
#define TAN22 30

// SIZES gives X = |gx| and Y = |gy|, and starts SLACK at ⌊X·tan 22.5°⌋. Less Y, that is negative
// where the gradient is steep; plus 2X, where it is vertical, since tan 67.5° = tan 22.5° + 2. SIGNS
// is negative where gx and gy differ in sign. Being small, all three have their sign in their top
// three bits, so a shift by 13, 14 or 15 inserts it as the bit for steep, vertical or opposite.
#define SIZES X4U(ABS_8H, X, GX); X4U(ABS_8H, Y, GY); X4K(SQDMULH_8H, SLACK, X, TAN22)

// func cannyGradientL1NEON(dst []int16, above, row, below []uint8)
TEXT ·cannyGradientL1NEON(SB), NOSPLIT, $0-96
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD above_base+24(FP), R(ABOVE)
	MOVD row_base+48(FP), R(ROW)
	MOVD below_base+72(FP), R(BELOW)
	CONSTANT(DUP_16B, SIDE_WEIGHT, 2)
	CONSTANT(DUP_8H, TWOS, 2)
	CONSTANT(DUP_8H, TAN22, const_tan22)
	EACH_STEP(32)
	CORNERS
	SIDES
	SIZES
	X4(ADD_8H, PACKED, X, Y)
	X4(SUB_8H, SLACK, SLACK, Y)
	X4K(SHL_8H, PACKED, PACKED, const_CannyDirectionBits)
	X4K(SRI_8H, PACKED, SLACK, 13)
	X4K(MLA_8H, SLACK, X, TWOS)
	X4(EOR_16B, SIGNS, GX, GY)
	X4K(SRI_8H, PACKED, SLACK, 14)
	X4K(SRI_8H, PACKED, SIGNS, 15)
	STORE4(PACKED, DST, 0)
	ADVANCE16(DST)
	AGAIN

#define SECTOR 8
#define WIDE 0 // 8 registers each
#define SCALED 20

// func cannyGradientL2NEON(dst []int32, above, row, below []uint8)
TEXT ·cannyGradientL2NEON(SB), NOSPLIT, $0-96
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD above_base+24(FP), R(ABOVE)
	MOVD row_base+48(FP), R(ROW)
	MOVD below_base+72(FP), R(BELOW)
	CONSTANT(DUP_16B, SIDE_WEIGHT, 2)
	CONSTANT(DUP_8H, TWOS, 2)
	CONSTANT(DUP_8H, TAN22, const_tan22)
	EACH_STEP(32)
	CORNERS
	SIDES
	SIZES
	X4(EOR_16B, SIGNS, GX, GY)
	X4(SUB_8H, SLACK, SLACK, Y)
	X4K(USHR_8H, SECTOR, SLACK, 13)
	X4K(MLA_8H, SLACK, X, TWOS)
	X4K(SRI_8H, SECTOR, SLACK, 14)
	X4K(SHL_8H, SCALED, X, const_CannyDirectionBits)
	X4K(SRI_8H, SECTOR, SIGNS, 15)
	X4K(SHL_8H, SCALED+4, Y, const_CannyDirectionBits)
	WIDEN4K(USHLL_4S, USHLL2_4S, WIDE, SECTOR, 0)
	WIDEN4(UMLAL_4S, UMLAL2_4S, WIDE, X, SCALED)
	WIDEN4(UMLAL_4S, UMLAL2_4S, WIDE, Y, SCALED+4)
	STORE8(WIDE, DST, 0)
	ADVANCE32(DST)
	AGAIN

#define STRONG 4
#define LOW_LIMIT 5 // the largest packed gradient that is not above low
#define BIT_VALUES 6
#define HIGH_BITS 7

#define HERE 0
#define RIVAL 4
#define FIRST 8
#define SECOND 12
#define MASK 16
#define MARKS 20 // 6 registers
#define IS_OPPOSITE 26
#define IS_VERTICAL 27
#define IS_STEEP 28
#define MINUS_ONE 29 // also clears a direction
#define LOW 30
#define HIGH 31

// THIN_SETUP takes low in R(LOW_LIMIT) and high in R(TMP).
#define THIN_SETUP(dup) \
	dup(LOW, LOW_LIMIT); \
	dup(HIGH, TMP); \
	ADD $(const_one-1), R(LOW_LIMIT); \
	MOVD $0x8040201008040201, R(BIT_VALUES); \
	CONSTANT(dup, IS_OPPOSITE, const_opposite); \
	CONSTANT(dup, IS_VERTICAL, const_vertical); \
	CONSTANT(dup, IS_STEEP, const_steep); \
	CONSTANT(dup, MINUS_ONE, -const_one)

// SKIP_IF_FAINT goes to faint if the 8 registers from HERE have no magnitude above low, as in the
// smooth parts of a picture.
#define SKIP_IF_FAINT(max, maxAcross) \
	X4(max, FIRST, HERE, HERE+4); \
	X2(max, FIRST, FIRST, FIRST+2); \
	max(FIRST, FIRST, FIRST+1); \
	maxAcross(FIRST, FIRST); \
	FMOVS F(FIRST), R(TMP); \
	CMP R(LOW_LIMIT), R(TMP); \
	BLE faint

// PEAKS looks at 4 registers of pixels, of the given size, from byte at. It marks the candidates
// and the magnitudes above HIGH, in 2 registers each, with lanes of half that size.
#define PEAKS(candidates, high, at, size, max, add, test, greater) \
	LOAD4(RIVAL, ABOVE, at); \
	LOAD4(MASK, BELOW, at+2*size); \
	LOAD4(FIRST, ABOVE, at+2*size); \
	LOAD4(SECOND, BELOW, at); \
	X4(max, RIVAL, RIVAL, MASK); \
	LOAD4(HERE, ROW, at+size); \
	X4(max, FIRST, FIRST, SECOND); \
	X4K(test, MASK, HERE, IS_OPPOSITE); \
	LOAD4(SECOND, BELOW, at+size); \
	X4(BIT_16B, RIVAL, FIRST, MASK); /* one diagonal or the other */ \
	LOAD4(FIRST, ABOVE, at+size); \
	X4K(add, SECOND, SECOND, MINUS_ONE); \
	X4K(test, MASK, HERE, IS_VERTICAL); \
	X4(max, FIRST, FIRST, SECOND); \
	LOAD4(SECOND, ROW, at+2*size); \
	X4(BIT_16B, RIVAL, FIRST, MASK); /* or above and below */ \
	LOAD4(FIRST, ROW, at); \
	X4K(add, SECOND, SECOND, MINUS_ONE); \
	X4K(test, MASK, HERE, IS_STEEP); \
	X4(max, FIRST, FIRST, SECOND); \
	X4K(AND_16B, HERE, HERE, MINUS_ONE); \
	X4(BIF_16B, RIVAL, FIRST, MASK); /* or left and right */ \
	X4K(greater, MASK, HERE, HIGH); \
	X4K(max, RIVAL, RIVAL, LOW); \
	JOIN2(UMAXP_16B, high, MASK); \
	X4(greater, RIVAL, HERE, RIVAL); \
	JOIN2(UMAXP_16B, candidates, RIVAL)

#define PEAKS16(candidates, high, at) PEAKS(candidates, high, at, 2, SMAX_8H, ADD_8H, CMTST_8H, CMGT_8H)

// PEAKS32 halves the marks once more, to one register each.
#define PEAKS32(candidates, high, at) \
	PEAKS(FIRST, SECOND, at, 4, SMAX_4S, ADD_4S, CMTST_4S, CMGT_4S); \
	UMAXP_16B(high, SECOND, SECOND+1); \
	UMAXP_16B(candidates, FIRST, FIRST+1)

// STORE_MARKS turns 64 bytes of candidates' marks and 64 of high ones into a word of each.
#define STORE_MARKS(c0, c1, c2, c3, h0, h1, h2, h3) \
	DUP_2D(HERE, BIT_VALUES); \
	AND_16B(FIRST, c0, HERE); AND_16B(FIRST+1, c1, HERE); AND_16B(FIRST+2, c2, HERE); AND_16B(FIRST+3, c3, HERE); \
	AND_16B(SECOND, h0, HERE); AND_16B(SECOND+1, h1, HERE); AND_16B(SECOND+2, h2, HERE); AND_16B(SECOND+3, h3, HERE); \
	JOIN4(ADDP_16B, FIRST, FIRST); \
	JOIN2(ADDP_16B, FIRST, FIRST); \
	ADDP_16B(FIRST, FIRST, FIRST+1); \
	FMOVD F(FIRST), R(TMP); \
	VMOV V8.D[1], R(HIGH_BITS); /* V8 is FIRST */ \
	AND R(TMP), R(HIGH_BITS); \
	MOVD.P R(TMP), 8(R(DST)); \
	MOVD.P R(HIGH_BITS), 8(R(STRONG))

#define STORE_NONE MOVD.P ZR, 8(R(DST)); MOVD.P ZR, 8(R(STRONG))

#define NEXT_WORD(size) \
	ADD $(64*size), R(ABOVE); \
	ADD $(64*size), R(ROW); \
	ADD $(64*size), R(BELOW); \
	SUB $1, R(REST); \
	CBNZ R(REST), word; \
	RET

// func thin16NEON(candidates, strong []uint64, above, row, below []int16, low, high int32)
TEXT ·thin16NEON(SB), NOSPLIT, $0-128
	MOVD candidates_base+0(FP), R(DST)
	MOVD candidates_len+8(FP), R(REST)
	MOVD strong_base+24(FP), R(STRONG)
	MOVD above_base+48(FP), R(ABOVE)
	MOVD row_base+72(FP), R(ROW)
	MOVD below_base+96(FP), R(BELOW)
	MOVW low+120(FP), R(LOW_LIMIT)
	MOVW high+124(FP), R(TMP)
	THIN_SETUP(DUP_8H)

word:
	LOAD8(HERE, ROW, 2)
	SKIP_IF_FAINT(UMAX_8H, UMAXV_8H)
	PEAKS16(MARKS, MARKS+2, 0)
	PEAKS16(RIVAL, MARKS+4, 64)
	STORE_MARKS(MARKS, MARKS+1, RIVAL, RIVAL+1, MARKS+2, MARKS+3, MARKS+4, MARKS+5)
	NEXT_WORD(2) // loops of 64 pixels: full

faint:
	STORE_NONE
	NEXT_WORD(2) // loops of 64 pixels: faint

// func thin32NEON(candidates, strong []uint64, above, row, below []int32, low, high int32)
TEXT ·thin32NEON(SB), NOSPLIT, $0-128
	MOVD candidates_base+0(FP), R(DST)
	MOVD candidates_len+8(FP), R(REST)
	MOVD strong_base+24(FP), R(STRONG)
	MOVD above_base+48(FP), R(ABOVE)
	MOVD row_base+72(FP), R(ROW)
	MOVD below_base+96(FP), R(BELOW)
	MOVW low+120(FP), R(LOW_LIMIT)
	MOVW high+124(FP), R(TMP)
	THIN_SETUP(DUP_4S)

word:
	LOAD8(HERE, ROW, 4)
	LOAD8(HERE+8, ROW, 132)
	X8(UMAX_4S, HERE, HERE, HERE+8)
	SKIP_IF_FAINT(UMAX_4S, UMAXV_4S)
	PEAKS32(MARKS, MARKS+3, 0)
	PEAKS32(MARKS+1, MARKS+4, 64)
	PEAKS32(MARKS+2, MARKS+5, 128)
	PEAKS32(RIVAL, MASK, 192)
	STORE_MARKS(MARKS, MARKS+1, MARKS+2, RIVAL, MARKS+3, MARKS+4, MARKS+5, MASK)
	NEXT_WORD(4) // loops of 64 pixels: full

faint:
	STORE_NONE
	NEXT_WORD(4) // loops of 64 pixels: faint

#define BITS 1
#define BYTES 0
#define WORD_BITS 4
#define BIT_MASK 5
#define TWO_BYTES 6
#define SPREAD 8 // for each pixel, the byte of the word that has its bit

// func expandBitsNEON(dst []uint8, bits []uint64)
TEXT ·expandBitsNEON(SB), NOSPLIT, $0-48
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD bits_base+24(FP), R(BITS)
	CONSTANT(DUP_2D, BIT_MASK, 0x8040201008040201)
	CONSTANT(DUP_16B, TWO_BYTES, 2)
	CONSTANT(DUP_16B, SPREAD, 0)
	CONSTANT(DUP_16B, SPREAD+1, 1)
	ZIP1_2D(SPREAD, SPREAD, SPREAD+1)
	ADD_16B(SPREAD+1, SPREAD, TWO_BYTES)
	ADD_16B(SPREAD+2, SPREAD+1, TWO_BYTES)
	ADD_16B(SPREAD+3, SPREAD+2, TWO_BYTES)
	EACH_STEP(64)
	FMOVD.P 8(R(BITS)), F(WORD_BITS)
	PACE
	TBL_16B(BYTES, WORD_BITS, SPREAD)
	TBL_16B(BYTES+1, WORD_BITS, SPREAD+1)
	TBL_16B(BYTES+2, WORD_BITS, SPREAD+2)
	TBL_16B(BYTES+3, WORD_BITS, SPREAD+3)
	X4K(CMTST_16B, BYTES, BYTES, BIT_MASK)
	STORE4(BYTES, DST, 0)
	ADVANCE8(DST)
	AGAIN
