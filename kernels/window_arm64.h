// The 3×3 window of the derivatives, 32 pixels at a time.

#include "rows_arm64.h"

#define ABOVE 1
#define ROW 2
#define BELOW 3

// The neighbours by compass point, as bytes.
#define NW 0
#define SE 2
#define NE 4
#define SW 6
#define WEST 8
#define EAST 10
#define NORTH 12
#define SOUTH 14

// BETWEEN makes the pixels at offset 1 from those at 0 and 2, for less than a load costs an A53.
#define BETWEEN(d, left, right) EXT_16B(d, left, left+1, 1); EXT_16B(d+1, right, right+1, 15)
#define DIFFERENCE(d, n, m) WIDEN(USUBL_8H, USUBL2_8H, d, n, m)

// Differences through the centre, as 16-bit lanes. DOWN takes the place of NW and SE.
#define FALLING 16
#define RISING 20
#define ACROSS 24
#define DOWN 0

// LOAD_WINDOW loads the neighbours of 32 pixels, from the given one.
#define LOAD_WINDOW(at) \
	LOAD2(NW, ABOVE, at); LOAD2(SE, BELOW, at+2); LOAD2(NE, ABOVE, at+2); LOAD2(SW, BELOW, at); \
	LOAD2(WEST, ROW, at); LOAD2(EAST, ROW, at+2)
#define ADVANCE_WINDOW PACE; ADVANCE8(ABOVE); ADVANCE8(ROW); ADVANCE8(BELOW)

// DIFFERENCES leaves registers 4..15 free.
#define DIFFERENCES(from, to) \
	BETWEEN(NORTH, NW, NE); BETWEEN(SOUTH, SW, SE); \
	DIFFERENCE(FALLING, SE, NW); \
	DIFFERENCE(RISING, NE, SW); \
	DIFFERENCE(DOWN, SOUTH, NORTH); \
	DIFFERENCE(ACROSS, to, from)

#define GX 4
#define GY 8
#define TWOS 31

// CORNERS starts both derivatives with what the four corners give.
#define CORNERS X4(ADD_8H, GX, FALLING, RISING); X4(SUB_8H, GY, FALLING, RISING)
#define SOBEL \
	LOAD_WINDOW(0); ADVANCE_WINDOW; \
	DIFFERENCES(WEST, EAST); \
	CORNERS; X4K(MLA_8H, GX, ACROSS, TWOS); X4K(MLA_8H, GY, DOWN, TWOS)
