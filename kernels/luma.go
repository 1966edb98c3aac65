package kernels

var (
	everyOther = newTwins("everyOther", everyOtherGo)
	luma       = newTwins("luma", lumaGo)
)

// The weights 0.299, 0.587 and 0.114 with 15 fraction bits, as OpenCV's cvtColor has them.
const (
	redWeight   = 9798
	greenWeight = 19235
	blueWeight  = 3735
)

// EveryOther takes the first byte of each pair in src, or with second set, the second. That is the
// luma of YUYV and of UYVY.
func EveryOther(dst, src []uint8, second bool) {
	shift := 0
	if second {
		shift = 8
	}
	everyOther.pick(len(dst))(dst, first(src, 2*len(dst)), shift)
}

// Luma weighs packed R, G, B pixels, or with bgr set, B, G, R.
func Luma(dst, src []uint8, bgr bool) {
	var head, tail int32 = redWeight, blueWeight
	if bgr {
		head, tail = tail, head
	}
	luma.pick(len(dst))(dst, first(src, 3*len(dst)), head, greenWeight, tail)
}

// everyOtherGo reads each pair as a little-endian number, shifted right.
func everyOtherGo(dst, src []uint8, shift int) {
	for x := 0; x < len(dst) && len(src) >= 2; x, src = x+1, src[2:] {
		dst[x] = uint8((uint32(src[0]) | uint32(src[1])<<8) >> (shift & 8))
	}
}

func lumaGo(dst, src []uint8, w0, w1, w2 int32) {
	for x := 0; x < len(dst) && len(src) >= 3; x, src = x+1, src[3:] {
		dst[x] = uint8((w0*int32(src[0]) + w1*int32(src[1]) + w2*int32(src[2]) + 1<<14) >> 15)
	}
}
