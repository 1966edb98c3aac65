package kernels

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
)

func init() {
	rowCases["product16"] = func(b *bench, n int) func() {
		return productCase[int16](b, n, fixedpoint.Int16, math.MaxInt16, b.rng.IntN(31))
	}
	rowCases["product32"] = func(b *bench, n int) func() {
		shift := b.rng.IntN(63)
		return productCase[int32](b, n, fixedpoint.Int32, 1<<min((30+shift)/2, 31)-1, shift)
	}
}

func productCase[T int16 | int32](b *bench, n int, lane fixedpoint.Lane, peak int64, shift int) func() {
	dst, x, y := output[int32](b, n), input[T](b, n, -peak-1, peak), input[T](b, n, -peak, peak)
	return func() { Product(dst, fixedpoint.Bytes(x), fixedpoint.Bytes(y), lane, shift) }
}
