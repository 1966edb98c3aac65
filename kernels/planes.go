package kernels

import "github.com/edgerow/edgerow/fixedpoint"

// These row functions take interleaved samples apart.
var (
	splitTriples = newTwins("splitTriples", splitTriplesGo)
	splitYUV     = newTwins("splitYUV", splitYUVGo)
	evens16      = newTwins("evens16", evensGo[int16])
	evens32      = newTwins("evens32", evensGo[int32])
)

// Studio-range BT.601 with 20 fraction bits, as OpenCV's cvtColor has it.
const (
	yuvFrac  = 20
	lumaGain = 1220542
	vToRed   = 1673527
	uToGreen = -409993
	vToGreen = -852492
	uToBlue  = 2116026
)

// SplitTriples deals the bytes of src out to three planes in turn.
func SplitTriples(a, b, c, src []uint8) {
	n := len(a)
	splitTriples.pick(n)(a, first(b, n), first(c, n), first(src, 3*n))
}

// SplitYUV converts studio-range BT.601 from YUYV, or with chromaFirst set, from UYVY. src holds whole
// pairs of pixels, even where the width is odd.
func SplitYUV(red, green, blue, src []uint8, chromaFirst bool) {
	n, even, lumaShift := len(red), len(red)&^1, 0
	green, blue, src = first(green, n), first(blue, n), first(src, 4*((n+1)/2))
	if chromaFirst {
		lumaShift = 8
	}
	splitYUV.pick(even)(red[:even], green, blue, src, lumaShift)
	splitYUVGo(red[even:], green[even:], blue[even:], src[2*even:], lumaShift)
}

// Evens takes the first sample of each pair in src.
func Evens(dst, src []byte, lane fixedpoint.Lane) {
	src = first(src, 2*len(dst))
	switch lane {
	case fixedpoint.Uint8:
		EveryOther(dst, src, false)
	case fixedpoint.Int16:
		evens16.pick(len(dst)/2)(fixedpoint.As[int16](dst), fixedpoint.As[int16](src))
	default:
		evens32.pick(len(dst)/4)(fixedpoint.As[int32](dst), fixedpoint.As[int32](src))
	}
}

func splitTriplesGo(a, b, c, src []uint8) {
	b, c = b[:len(a)], c[:len(a)]
	for x := 0; x < len(a) && len(src) >= 3; x, src = x+1, src[3:] {
		a[x], b[x], c[x] = src[0], src[1], src[2]
	}
}

// splitYUVGo reads each pair as a little-endian number, whose first luma lies lumaShift bits up.
func splitYUVGo(red, green, blue, src []uint8, lumaShift int) {
	green, blue = green[:len(red)], blue[:len(red)]
	toByte := func(v int32) uint8 { return uint8(min(max(v>>yuvFrac, 0), 255)) }
	for x := 0; x < len(red) && len(src) >= 4; x++ {
		pair := uint32(src[0]) | uint32(src[1])<<8 | uint32(src[2])<<16 | uint32(src[3])<<24
		chroma := pair >> (^lumaShift & 8)
		u, v := int32(uint8(chroma))-128, int32(uint8(chroma>>16))-128
		y := max(int32(uint8(pair>>(lumaShift&8|x&1<<4)))-16, 0)*lumaGain + 1<<(yuvFrac-1)
		red[x], green[x], blue[x] = toByte(y+vToRed*v), toByte(y+uToGreen*u+vToGreen*v), toByte(y+uToBlue*u)
		if x&1 != 0 {
			src = src[4:]
		}
	}
}

func evensGo[T int16 | int32](dst, src []T) {
	for x := 0; x < len(dst) && len(src) >= 2; x, src = x+1, src[2:] {
		dst[x] = src[0]
	}
}
