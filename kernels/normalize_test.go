package kernels

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func init() {
	rowCases["squares"] = func(b *bench, n int) func() {
		high, low, src := output[uint8](b, n), output[uint8](b, n), pixels(b, n)
		return func() { Squares(high, low, src) }
	}
	rowCases["deviation"] = func(b *bench, n int) func() {
		shift := b.rng.IntN(11)
		peak := int64(1)<<(26-shift) - 1
		dst, squares, sums := output[int32](b, n), input[int32](b, n, 0, math.MaxInt32), input[int32](b, n, -peak, peak)
		count := 1 + b.rng.Int32N(1<<(21-2*shift))
		return func() { Deviation(dst, squares, sums, count, shift) }
	}
	rowCases["quotient"] = func(b *bench, n int) func() {
		dst := output[int16](b, n)
		top, bottom := input[int32](b, n, math.MinInt32, math.MaxInt32), input[int32](b, n, -3, math.MaxInt32>>b.rng.IntN(31))
		scale, limit := int16(math.MaxInt16>>b.rng.IntN(15)), int16(math.MaxInt16>>b.rng.IntN(9))
		return func() { Quotient(dst, top, bottom, scale, limit) }
	}
}

func TestQuotientIsThatOfIntegersBesideEveryHalf(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	dst, top, bottom := make([]int16, 128), make([]int32, 128), make([]int32, 128)
	for range 500 {
		scale := 1 + rng.Int64N(math.MaxInt16>>rng.IntN(15))
		for x := range dst {
			under := 1 + rng.Int64N(math.MaxInt32>>rng.IntN(31))
			if x%2 == 0 {
				under = max(under/(2*scale), 1) * 2 * scale
			}
			halves := 2*(rng.Int64N(2*scale)-scale) + 1
			top[x], bottom[x] = int32(halves*under/(2*scale)+rng.Int64N(3)-1), int32(under)
		}
		Quotient(dst, top, bottom, int16(scale), math.MaxInt16)
		for x, got := range dst {
			under := int64(bottom[x])
			want := new(big.Int).Div(big.NewInt(2*scale*int64(top[x])+under), big.NewInt(2*under)).Int64()
			if int64(got) != min(max(want, -math.MaxInt16), math.MaxInt16) {
				t.Fatalf("%d·%d/%d gave %d, want %d", scale, top[x], under, got, want)
			}
		}
	}
}

func TestDeviationRoundsDownJustBelowASquare(t *testing.T) {
	// With sums of 1, count·squares − 1 falls one short of a square.
	dst, squares, sums := make([]int32, 128), make([]int32, 128), make([]int32, 128)
	for _, root := range []int32{1, 2, 255, 46341, 1<<26 - 1} {
		for x := range dst {
			squares[x], sums[x] = root, int32(x%2)
		}
		Deviation(dst, squares, sums, root, 0)
		for x, got := range dst {
			if want := root - sums[x]; got != want {
				t.Fatalf("√(%d² − %d) gave %d, want %d", root, sums[x], got, want)
			}
		}
	}
}
