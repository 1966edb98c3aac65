//go:build !purego

#include "go_asm.h"
#include "rows_arm64.h"

#define SECOND 1
#define THIRD 2
#define SRC 3

#define PLANE_ARGS(a, width, b, c) \
	MOVD a+0(FP), R(DST); \
	MOVD width+8(FP), R(REST); \
	MOVD b+24(FP), R(SECOND); \
	MOVD c+48(FP), R(THIRD); \
	MOVD src_base+72(FP), R(SRC)

#define NEXT_PLANES ADVANCE8(DST); ADVANCE8(SECOND); ADVANCE8(THIRD); AGAIN

#define LUMA 0 // groups of 4
#define CB 4 // 2 registers each: a lane for each pair of pixels
#define CR 6
#define TINT 8
#define SUMS 12
#define PAIRS 16
#define WORDS 20
#define LUMA_ORDER 23
#define CHROMA_ORDER 24
#define BLACK 25
#define GREY 26
#define LUMA_GAIN 27
#define V_TO_RED 28
#define U_TO_GREEN 29
#define V_TO_GREEN 30
#define U_TO_BLUE 31

// STORE_PLANE adds TINT to the even pixels and to the odd ones, and puts them back in order.
#define STORE_PLANE(row) \
	X2(ADD_4S, SUMS, LUMA, TINT); X2(ADD_4S, SUMS+2, LUMA+2, TINT); \
	X2(TRN2_8H, WORDS, SUMS, SUMS+2); \
	SQRSHRUN_8B(SUMS, WORDS, 4); SQRSHRUN2_16B(SUMS, WORDS+1, 4); \
	STUR_Q(SUMS, row, 0)

// ORDER makes a look-up that takes one byte of each of 8 pairs, and then the byte two further on.
#define ORDER(v) \
	MOVD $0x1c1814100c080400, R5; ADD R4, R5; DUP_2D(v, 5); \
	ADD $0x0202020202020202, R5; DUP_2D(TINT, 5); \
	ZIP1_2D(v, v, TINT)

#define EVENS(unzip, pixels, advance) \
	MOVD dst_base+0(FP), R(DST); \
	MOVD dst_len+8(FP), R(REST); \
	MOVD src_base+24(FP), R(SRC); \
	EACH_STEP(pixels); \
	LOAD8(PAIRS, SRC, 0); \
	PACE; advance(SRC); advance(SRC); \
	JOIN4(unzip, SUMS, PAIRS); \
	STORE4(SUMS, DST, 0); \
	advance(DST); \
	AGAIN

// func splitTriplesNEON(a, b, c, src []uint8)
TEXT ·splitTriplesNEON(SB), NOSPLIT, $0-96
	PLANE_ARGS(a_base, a_len, b_base, c_base)
	EACH_STEP(32)
	ADD $48, R(SRC), R(TMP)
	VLD3 0(R(SRC)), [V0.B16, V1.B16, V2.B16]
	VLD3 0(R(TMP)), [V3.B16, V4.B16, V5.B16]
	PACE; ADVANCE16(SRC); ADVANCE8(SRC) // 3 bytes a pixel
	STP_Q(0, 3, DST, 0)
	STP_Q(1, 4, SECOND, 0)
	STP_Q(2, 5, THIRD, 0)
	NEXT_PLANES

// func splitYUVNEON(red, green, blue, src []uint8, lumaShift int)
TEXT ·splitYUVNEON(SB), NOSPLIT, $0-104
	PLANE_ARGS(red_base, red_len, green_base, blue_base)
	MOVD lumaShift+96(FP), R4
	MOVD $0x0101010101010101, R6
	CMP $0, R4
	CSEL NE, R6, ZR, R4
	ORDER(LUMA_ORDER)
	EOR R6, R4
	ORDER(CHROMA_ORDER)
	CONSTANT(DUP_16B, BLACK, 16)
	CONSTANT(DUP_16B, GREY, 128)
	CONSTANT(DUP_4S, LUMA_GAIN, const_lumaGain)
	CONSTANT(DUP_4S, V_TO_RED, const_vToRed)
	CONSTANT(DUP_4S, U_TO_GREEN, const_uToGreen)
	CONSTANT(DUP_4S, V_TO_GREEN, const_vToGreen)
	CONSTANT(DUP_4S, U_TO_BLUE, const_uToBlue)
	EACH_STEP(16)
	LOAD2(PAIRS, SRC, 0)
	PACE; ADVANCE16(SRC)
	VTBL V23.B16, [V16.B16, V17.B16], V18.B16
	VTBL V24.B16, [V16.B16, V17.B16], V19.B16
	UQSUB_16B(PAIRS+2, PAIRS+2, BLACK)
	USUBL_8H(WORDS, PAIRS+3, GREY); USUBL2_8H(WORDS+1, PAIRS+3, GREY)
	USHLL_8H(PAIRS, PAIRS+2, 0); USHLL2_8H(PAIRS+1, PAIRS+2, 0)
	WIDENK(SSHLL_4S, SSHLL2_4S, CB, WORDS, 0)
	WIDENK(USHLL_4S, USHLL2_4S, LUMA, PAIRS, 0)
	X2K(MUL_4S, TINT, CR, V_TO_RED)
	X4K(MUL_4S, LUMA, LUMA, LUMA_GAIN)
	STORE_PLANE(DST)
	X2K(MUL_4S, TINT, CB, U_TO_GREEN)
	X2K(MLA_4S, TINT, CR, V_TO_GREEN)
	STORE_PLANE(SECOND)
	X2K(MUL_4S, TINT, CB, U_TO_BLUE)
	STORE_PLANE(THIRD)
	NEXT_PLANES

// func evens16NEON(dst, src []int16)
TEXT ·evens16NEON(SB), NOSPLIT, $0-48
	EVENS(UZP1_8H, 32, ADVANCE16) // loops of 32 pixels

// func evens32NEON(dst, src []int32)
TEXT ·evens32NEON(SB), NOSPLIT, $0-48
	EVENS(UZP1_4S, 16, ADVANCE32) // loops of 16 pixels
