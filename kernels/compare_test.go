package kernels

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
)

func init() {
	rowCases["crossings8"] = crossingsCase[uint8](fixedpoint.Uint8, 0, math.MaxUint8)
	rowCases["crossings16"] = crossingsCase[int16](fixedpoint.Int16, math.MinInt16, math.MaxInt16)
	rowCases["crossings32"] = crossingsCase[int32](fixedpoint.Int32, math.MinInt32, math.MaxInt32)
	rowCases["stronger16"] = inLaneCase[int16](KeepStronger, fixedpoint.Int16, 0, math.MaxInt16)
	rowCases["stronger32"] = inLaneCase[int32](KeepStronger, fixedpoint.Int32, 0, math.MaxInt32)
}

func crossingsCase[T fixedpoint.Sample](lane fixedpoint.Lane, low, high int64) rowCase {
	return func(b *bench, n int) func() {
		dst, row, below := output[uint8](b, n), input[T](b, n+1, low, high), input[T](b, n, low, high)
		step := b.sample(0, high-low) + b.rng.Int64N(2)
		return func() { Crossings(dst, fixedpoint.Bytes(row), fixedpoint.Bytes(below), lane, step) }
	}
}
