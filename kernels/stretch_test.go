package kernels

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
)

func init() {
	rowCases["stretch16"] = stretchCase[int16](fixedpoint.Int16, math.MaxInt16)
	rowCases["stretch32"] = stretchCase[int32](fixedpoint.Int32, math.MaxInt32)
}

func stretchCase[T int16 | int32](lane fixedpoint.Lane, highest int64) rowCase {
	return func(b *bench, n int) func() {
		size := highest >> b.rng.IntN(8*lane.Size()-1)
		dst, peak, src := output[uint8](b, n), output[int64](b, 1), input[T](b, n, -size-1, size)
		full, signed := int32(1+b.rng.Int64N(size)), b.rng.IntN(2) == 0
		return func() { peak[0] = int64(Stretch(dst, fixedpoint.Bytes(src), lane, full, signed)) }
	}
}
