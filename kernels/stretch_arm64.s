//go:build !purego

#include "rows_arm64.h"

#define SRC 1
#define IN 0 // groups of 8
#define SIZES 8
#define PEAKS 16 // 4 registers
#define FULL 27
#define LOWEST 28
#define UP 29
#define FACTOR 30
#define BIAS 31

#define STRETCH_SETUP(dup, neg) \
	MOVD dst_base+0(FP), R(DST); \
	MOVD dst_len+8(FP), R(REST); \
	MOVD src_base+24(FP), R(SRC); \
	MOVW full+48(FP), R(TMP); dup(FULL, TMP); \
	MOVW up+52(FP), R(TMP); dup(UP, TMP); \
	MOVW factor+56(FP), R(TMP); DUP_8H(FACTOR, TMP); \
	MOVW bias+60(FP), R(TMP); DUP_8H(BIAS, TMP); \
	neg(LOWEST, FULL); \
	X4(EOR_16B, PEAKS, PEAKS, PEAKS)

#define RAISE(abs, umax, min, max, shift) \
	X8U(abs, SIZES, IN); \
	X8K(max, IN, IN, LOWEST); \
	X4(umax, PEAKS, PEAKS, SIZES); \
	X8K(min, IN, IN, FULL); \
	X4(umax, PEAKS, PEAKS, SIZES+4); \
	X8K(shift, IN, IN, UP)

#define GATHER_PEAK(umax, across) X2(umax, PEAKS, PEAKS, PEAKS+2); umax(PEAKS, PEAKS, PEAKS+1); across(PEAKS, PEAKS)

// func stretch16NEON(dst []uint8, src []int16, full, up, factor, bias int32) uint32
TEXT ·stretch16NEON(SB), NOSPLIT, $0-68
	STRETCH_SETUP(DUP_8H, NEG_8H)
	EACH_STEP(64)
	LOAD8(IN, SRC, 0)
	PACE; ADVANCE16(SRC)
	RAISE(ABS_8H, UMAX_8H, SMIN_8H, SMAX_8H, SSHL_8H)
	X8K(SQRDMULH_8H, IN, IN, FACTOR)
	X8K(ADD_8H, IN, IN, BIAS)
	X8K(SSHR_8H, IN, IN, 6)
	NARROW4U(SQXTUN_8B, SQXTUN2_16B, SIZES, IN)
	STORE4(SIZES, DST, 0)
	ADVANCE8(DST)
	CBNZ R(MOVE), step
	GATHER_PEAK(UMAX_8H, UMAXV_8H)
	FMOVS F(PEAKS), ret+64(FP)
	RET

// func stretch32NEON(dst []uint8, src []int32, full, up, factor, bias int32) uint32
TEXT ·stretch32NEON(SB), NOSPLIT, $0-68
	STRETCH_SETUP(DUP_4S, NEG_4S)
	EACH_STEP(32)
	LOAD8(IN, SRC, 0)
	PACE; ADVANCE32(SRC)
	RAISE(ABS_4S, UMAX_4S, SMIN_4S, SMAX_4S, SSHL_4S)
	JOIN4(UZP2_8H, IN, IN)
	X4K(SQRDMULH_8H, IN, IN, FACTOR)
	X4K(ADD_8H, IN, IN, BIAS)
	X4K(SSHR_8H, IN, IN, 6)
	NARROWU(SQXTUN_8B, SQXTUN2_16B, SIZES, IN)
	STORE2(SIZES, DST, 0)
	ADVANCE8(DST)
	CBNZ R(MOVE), step
	GATHER_PEAK(UMAX_4S, UMAXV_4S)
	FMOVS F(PEAKS), ret+64(FP)
	RET
