package kernels

import "math"

func init() {
	rowCases["similar"] = func(b *bench, n int) func() {
		// The twins take a path for each size of difference.
		low := b.rng.Int64N(64)
		high := min(low+[]int64{15, 16, 31, 32, 47, 48, 63, 64, 79, 80, 127, 128, 255}[b.rng.IntN(13)], 255)
		if high == 255 {
			low = 0
		}
		sums, totals, centre := output[int32](b, n), output[int32](b, n), input[uint8](b, n, low, high)
		rows := [][]uint8{input[uint8](b, n+4, low, high), input[uint8](b, n+4, low, high), input[uint8](b, n+4, low, high)}
		terms := make([]Term, 2+2*b.rng.IntN(4))
		for i := range terms {
			terms[i] = Term{Row: b.rng.IntN(len(rows)), X: b.rng.IntN(5), Weight: int32(b.sample(1, math.MaxInt16))}
		}
		from := b.rng.IntN(256) >> (4 * b.rng.IntN(3))
		weights := make([]int16, min(LikenessBand, 256-from))
		for i := range weights {
			weights[i] = int16(b.rng.IntN(math.MaxInt16 + 1))
		}
		likeness := new(Likeness)
		likeness.Set(from, weights)
		return func() { Similar(sums, totals, centre, rows, terms, likeness) }
	}
}
