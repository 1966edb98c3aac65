package kernels

import (
	"math"
	"testing"
)

func init() {
	rowCases["boxDown"] = func(b *bench, n int) func() {
		columns, kept := output[int16](b, n), input[int16](b, n, math.MinInt16, math.MaxInt16)
		entering, leaving := pixels(b, n), pixels(b, n)
		return func() { BoxDown(columns, kept, entering, leaving) }
	}
	rowCases["boxAcross16"] = boxAcrossCase([][2]int{{15, 15}, {3, 1}, {1, 255}, {255, 1}, {7, 9}})
	rowCases["boxAcross32"] = boxAcrossCase([][2]int{{17, 17}, {255, 255}, {3, 255}, {255, 3}, {31, 131}})
}

func boxAcrossCase(sizes [][2]int) rowCase {
	return func(b *bench, n int) func() {
		size := sizes[b.rng.IntN(len(sizes))]
		dst, columns := output[uint8](b, n), input[int16](b, n+size[0]-1, 0, 255*int64(size[1]))
		return func() { BoxAcross(dst, columns, size[0], size[1]) }
	}
}

// A quotient can only go wrong on either side of a multiple of the divisor.
func TestReciprocalDividesEveryWindowExactly(t *testing.T) {
	for area := uint32(3); area <= 255*255; area += 2 {
		size := 32
		if area < 256 {
			size = 16
		}
		factor, shift, lift := reciprocal(area, size)
		for _, n := range []uint32{0, area - 1, area, 255*area - 1, 255 * area, 255*area + area/2} {
			if got := uint64(n+lift) * uint64(factor) >> (size + shift); got != uint64(n/area) || uint64(max(factor, n+lift))>>size != 0 {
				t.Fatalf("%d / %d gave %d, with the factor %d", n, area, got, factor)
			}
		}
	}
}
