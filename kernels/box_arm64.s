//go:build !purego

#include "rows_arm64.h"

#define ENTERING 1
#define LEAVING 2
#define KEPT 3

#define SUMS 0 // groups of 4
#define LEFT_BEHIND 4
#define T0 8
#define T1 12
#define T2 16
#define LAST_LANE 27 // the table look-up that fills a register with its last lane
#define FACTOR 28
#define SHIFTS 29
#define ZERO 30
#define CARRY 31

// ACROSS_SETUP takes the total in R4, the factor in R5 and the shift in R6.
#define ACROSS_SETUP(dup, lastLane) \
	dup(CARRY, 4); \
	dup(FACTOR, 5); \
	NEG R6, R6; \
	DUP_8H(SHIFTS, 6); \
	CONSTANT(dup, LAST_LANE, lastLane); \
	EOR_16B(ZERO, ZERO, ZERO)

// ADD_BEFORE adds to each lane of SUMS the one that lies so many bytes before it.
#define LANES_UP(d, n, bytes) EXT_16B(d, ZERO, n, 16-bytes)
#define ADD_BEFORE(add, bytes) X4K(LANES_UP, T0, SUMS, bytes); X4(add, SUMS, SUMS, T0)

// CARRY_ON makes SUMS, which run from the start of each register, into the totals of the windows.
#define CARRY_PAST(add, i) add(SUMS+i, SUMS+i, CARRY); add(CARRY, CARRY, T0+i)
#define CARRY_ON(add) \
	X4K(TBL_16B, T0, SUMS, LAST_LANE); \
	X4(add, SUMS, SUMS, LEFT_BEHIND); \
	CARRY_PAST(add, 0); CARRY_PAST(add, 1); CARRY_PAST(add, 2); CARRY_PAST(add, 3)

// HIGH_PRODUCTS leaves in T0 the high halves of SUMS times the factor.
#define HIGH_PRODUCTS(low, high, odd) \
	WIDENK(low, high, T1, SUMS, FACTOR); WIDENK(low, high, T2, SUMS+2, FACTOR); \
	JOIN4(odd, T0, T1)

// func boxDownNEON(columns, kept []int16, entering, leaving []uint8)
TEXT ·boxDownNEON(SB), NOSPLIT, $0-96
	MOVD columns_base+0(FP), R(DST)
	MOVD columns_len+8(FP), R(REST)
	MOVD kept_base+24(FP), R(KEPT)
	MOVD entering_base+48(FP), R(ENTERING)
	MOVD leaving_base+72(FP), R(LEAVING)
	EACH_STEP(32)
	LOAD2(T0, ENTERING, 0)
	LOAD4(SUMS, KEPT, 0)
	LOAD2(T1, LEAVING, 0)
	PACE
	ADVANCE8(ENTERING)
	ADVANCE8(LEAVING)
	UADDW_8H(SUMS, SUMS, T0); UADDW2_8H(SUMS+1, SUMS+1, T0); UADDW_8H(SUMS+2, SUMS+2, T0+1); UADDW2_8H(SUMS+3, SUMS+3, T0+1)
	USUBW_8H(T2, SUMS, T1); USUBW2_8H(T2+1, SUMS+1, T1); USUBW_8H(T2+2, SUMS+2, T1+1); USUBW2_8H(T2+3, SUMS+3, T1+1)
	STORE4(SUMS, DST, 0)
	STORE4(T2, KEPT, 0)
	ADVANCE16(DST)
	ADVANCE16(KEPT)
	AGAIN

// func boxAcross16NEON(dst []uint8, entering, leaving []int16, total, factor uint32, shift int) uint32
TEXT ·boxAcross16NEON(SB), NOSPLIT, $0-92
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD entering_base+24(FP), R(ENTERING)
	MOVD leaving_base+48(FP), R(LEAVING)
	MOVWU total+72(FP), R4
	MOVWU factor+76(FP), R5
	MOVD shift+80(FP), R6
	ACROSS_SETUP(DUP_8H, 0x0f0e)
	EACH_STEP(32)
	LOAD4(SUMS, ENTERING, 0)
	LOAD4(LEFT_BEHIND, LEAVING, 0)
	PACE
	ADVANCE16(ENTERING)
	ADVANCE16(LEAVING)
	X4(SUB_8H, SUMS, SUMS, LEFT_BEHIND)
	ADD_BEFORE(ADD_8H, 2)
	ADD_BEFORE(ADD_8H, 4)
	ADD_BEFORE(ADD_8H, 8)
	CARRY_ON(ADD_8H)
	HIGH_PRODUCTS(UMULL_4S, UMULL2_4S, UZP2_8H)
	X4K(USHL_8H, T0, T0, SHIFTS)
	JOIN2(UZP1_16B, T0, T0)
	STORE2(T0, DST, 0)
	ADVANCE8(DST)
	CBNZ R(MOVE), step
	VMOV V31.H[0], R4 // CARRY
	MOVW R4, ret+88(FP)
	RET

// func boxAcross32NEON(dst []uint8, entering, leaving []int16, total, factor uint32, shift int) uint32
TEXT ·boxAcross32NEON(SB), NOSPLIT, $0-92
	MOVD dst_base+0(FP), R(DST)
	MOVD dst_len+8(FP), R(REST)
	MOVD entering_base+24(FP), R(ENTERING)
	MOVD leaving_base+48(FP), R(LEAVING)
	MOVWU total+72(FP), R4
	MOVWU factor+76(FP), R5
	MOVD shift+80(FP), R6
	ACROSS_SETUP(DUP_4S, 0x0f0e0d0c)
	EACH_STEP(16)
	LOAD2(T1, LEAVING, 0)
	LOAD2(T0, ENTERING, 0)
	PACE
	ADVANCE16(ENTERING)
	ADVANCE16(LEAVING)
	WIDEN(USUBL_4S, USUBL2_4S, SUMS, T0, T1)
	WIDENK(USHLL_4S, USHLL2_4S, LEFT_BEHIND, T1, 0)
	ADD_BEFORE(ADD_4S, 4)
	ADD_BEFORE(ADD_4S, 8)
	CARRY_ON(ADD_4S)
	HIGH_PRODUCTS(UMULL_2D, UMULL2_2D, UZP2_4S)
	X4K(USHL_4S, T0, T0, SHIFTS)
	JOIN2(UZP1_8H, T0, T0)
	UZP1_16B(T0, T0, T0+1)
	STUR_Q(T0, DST, 0)
	ADVANCE8(DST)
	CBNZ R(MOVE), step
	VMOV V31.S[0], R4 // CARRY
	MOVW R4, ret+88(FP)
	RET
