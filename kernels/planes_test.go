package kernels

import (
	"math"
	"testing"

	"github.com/edgerow/edgerow/fixedpoint"
)

func init() {
	rowCases["splitTriples"] = func(b *bench, n int) func() {
		red, green, blue, src := output[uint8](b, n), output[uint8](b, n), output[uint8](b, n), pixels(b, 3*n)
		return func() { SplitTriples(red, green, blue, src) }
	}
	rowCases["splitYUV"] = func(b *bench, n int) func() {
		red, green, blue, src := output[uint8](b, n), output[uint8](b, n), output[uint8](b, n), pixels(b, (n+1)/2*4)
		chromaFirst := b.rng.IntN(2) == 0
		return func() { SplitYUV(red, green, blue, src, chromaFirst) }
	}
	rowCases["evens16"] = evensCase[int16](fixedpoint.Int16, math.MaxInt16)
	rowCases["evens32"] = evensCase[int32](fixedpoint.Int32, math.MaxInt32)
}

func evensCase[T int16 | int32](lane fixedpoint.Lane, highest int64) rowCase {
	return func(b *bench, n int) func() {
		dst, src := output[T](b, n), input[T](b, 2*n, -highest-1, highest)
		return func() { Evens(fixedpoint.Bytes(dst), fixedpoint.Bytes(src), lane) }
	}
}

func TestSplitYUVGivesTheStandardColours(t *testing.T) {
	// Black and white, then a pair of reds, and of a pair of blues only the first.
	want := [3]string{"\x00\xff\xfe\xfe\x00", "\x00\xff\x00\x00\x00", "\x00\xff\x00\x00\xff"}
	for chromaFirst, src := range map[bool][]uint8{
		false: {16, 128, 235, 128, 81, 90, 81, 240, 41, 240, 41, 110},
		true:  {128, 16, 128, 235, 90, 81, 240, 81, 240, 41, 110, 41},
	} {
		var red, green, blue [5]uint8
		SplitYUV(red[:], green[:], blue[:], src, chromaFirst)
		if got := [3]string{string(red[:]), string(green[:]), string(blue[:])}; got != want {
			t.Errorf("%v gave %x, want %x", src, got, want)
		}
	}
}
