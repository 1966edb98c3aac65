package kernels

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
)

func init() {
	for name, c := range map[string]rowCase{
		"binomial3":       binomialCase(3),
		"binomial5":       binomialCase(5),
		"sobel":           gradientCase(Sobel),
		"scharr":          gradientCase(Scharr),
		"sobelL1":         windowCase(SobelL1),
		"laplacian":       windowCase(Laplacian),
		"cannyGradientL1": windowCase(CannyGradientL1),
		"cannyGradientL2": windowCase(CannyGradientL2),
		"thin16":          thinCase(Thin16, 2040),
		"thin32":          thinCase(Thin32, 2*1020*1020),
		"expandBits":      expandBitsCase,
		"magnitudeL1":     vectorCase(MagnitudeL1, -16383, 16383),
		"magnitudeL2":     vectorCase(MagnitudeL2, -23169, 23169),
		"direction16":     vectorCase(Direction16, math.MinInt16, math.MaxInt16),
		"direction32":     vectorCase(Direction32, -math.MaxInt32, math.MaxInt32),
		"length":          lengthCase,
		"above8":          aboveCase[uint8](fixedpoint.Uint8, 0, math.MaxUint8),
		"above16":         aboveCase[int16](fixedpoint.Int16, math.MinInt16, math.MaxInt16),
		"above32":         aboveCase[int32](fixedpoint.Int32, math.MinInt32, math.MaxInt32),
		"abs16":           inLaneCase[int16](Abs, fixedpoint.Int16, -math.MaxInt16, math.MaxInt16),
		"abs32":           inLaneCase[int32](Abs, fixedpoint.Int32, -math.MaxInt32, math.MaxInt32),
		"max8":            inLaneCase[uint8](Max, fixedpoint.Uint8, 0, math.MaxUint8),
		"max16":           inLaneCase[int16](Max, fixedpoint.Int16, math.MinInt16, math.MaxInt16),
		"max32":           inLaneCase[int32](Max, fixedpoint.Int32, math.MinInt32, math.MaxInt32),
		"clamp":           clampCase,
		"everyOther":      packedCase(EveryOther, 2),
		"luma":            packedCase(Luma, 3),
		"tally8":          tallyCase(Tally8, 0, math.MaxUint8),
		"tally16":         tallyCase(Tally16, math.MinInt16, math.MaxInt16),
		"sum8":            sumCase[uint8](false),
		"sum16":           sumCase[int16](false),
		"slidingSum16":    slidingSumCase,
		"wideSum8":        sumCase[uint8](true),
		"wideSum16":       sumCase[int16](true),
		"wideSum32":       sumCase[int32](true),
	} {
		rowCases[name] = c
	}
}

// Each version lays its history out in its own way, and gives nothing of use until it is full.
func binomialCase(taps int) rowCase {
	return func(b *bench, n int) func() {
		history, spare, sources := output[int16](b, BinomialHistory(n, taps)), output[uint8](b, n), make([][]uint8, taps+4)
		blur := NewBinomial(n, taps, history, func(int) int { return b.rng.IntN(n+1) - 1 })
		results := make([][]uint8, len(sources))
		for y := range sources {
			if sources[y], results[y] = pixels(b, n), spare; y >= taps-1 {
				results[y] = output[uint8](b, n)
			}
		}
		return func() {
			for y, src := range sources {
				blur.Add(results[y], src)
			}
			clear(history)
			clear(spare)
		}
	}
}

func windowCase[T fixedpoint.Sample](f func(dst []T, above, row, below []uint8)) rowCase {
	return func(b *bench, n int) func() {
		dst, above, row, below := output[T](b, n), pixels(b, n+2), pixels(b, n+2), pixels(b, n+2)
		return func() { f(dst, above, row, below) }
	}
}

func gradientCase(f func(gx, gy []int16, above, row, below []uint8)) rowCase {
	return func(b *bench, n int) func() {
		gy := output[int16](b, n)
		return windowCase(func(gx []int16, above, row, below []uint8) { f(gx, gy, above, row, below) })(b, n)
	}
}

func thinCase[T int16 | int32](f func(candidates, strong []uint64, above, row, below []T, low, high int32), peak int64) rowCase {
	return func(b *bench, n int) func() {
		words := (n + 63) / 64
		packed := func() []T { return input[T](b, 64*words+2, 0, peak*one+one-1) }
		candidates, strong, above, row, below := output[uint64](b, words), output[uint64](b, words), packed(), packed(), packed()
		low := b.rng.Int64N(peak) >> b.rng.IntN(24)
		high := low + b.rng.Int64N(peak-low+1)>>b.rng.IntN(24)
		return func() { f(candidates, strong, above, row, below, int32(low), int32(high)) }
	}
}

func expandBitsCase(b *bench, n int) func() {
	dst, bits := output[uint8](b, n), output[uint64](b, (n+63)/64)
	for i := range bits {
		bits[i] = b.rng.Uint64() >> b.rng.IntN(64)
	}
	return func() { ExpandBits(dst, bits) }
}

func vectorCase[T int16 | int32](f func(dst []int16, x, y []T), low, high int64) rowCase {
	return func(b *bench, n int) func() {
		dst, x, y := output[int16](b, n), input[T](b, n, low, high), input[T](b, n, low, high)
		// √(k⁴ + k²) lies just short of a half, where a float root rounds the wrong way.
		k := b.rng.IntN(150)
		x[n/2], y[n/2] = T(min(int64(k*k), high)), T(k)
		return func() { f(dst, x, y) }
	}
}

func lengthCase(b *bench, n int) func() {
	dst, channels := output[int32](b, n), make([][]int32, 1+b.rng.IntN(6))
	peak := int64(math.MaxInt32 / math.Sqrt(float64(len(channels))))
	k := b.rng.Int32N(29000)
	for i := range channels {
		channels[i] = input[int32](b, n, -peak, peak)
		channels[i][n/2] = []int32{k * k, k, 0, 0, 0, 0}[i]
	}
	return func() { Length(dst, channels) }
}

func aboveCase[T fixedpoint.Sample](lane fixedpoint.Lane, low, high int64) rowCase {
	return func(b *bench, n int) func() {
		dst, src, level := output[uint8](b, n), input[T](b, n, low, high), b.sample(low, high)
		return func() { Above(dst, fixedpoint.Bytes(src), lane, int32(level)) }
	}
}

func inLaneCase[T fixedpoint.Sample](f func(dst, src []byte, lane fixedpoint.Lane), lane fixedpoint.Lane, low, high int64) rowCase {
	return func(b *bench, n int) func() {
		dst, src := input[T](b, n, low, high), input[T](b, n, low, high)
		return func() { f(fixedpoint.Bytes(dst), fixedpoint.Bytes(src), lane) }
	}
}

func clampCase(b *bench, n int) func() {
	shift := b.rng.IntN(2) * 7
	dst, src, offset := output[uint8](b, n), input[int16](b, n, math.MinInt16>>shift, math.MaxInt16>>shift), uint8(b.sample(0, 255))
	return func() { Clamp(dst, src, offset) }
}

func packedCase(f func(dst, src []uint8, other bool), pixelSize int) rowCase {
	return func(b *bench, n int) func() {
		dst, src, other := output[uint8](b, n), pixels(b, pixelSize*n), b.rng.IntN(2) == 0
		return func() { f(dst, src, other) }
	}
}

func tallyCase[T uint8 | int16](f func([]T) Totals, low, high int64) rowCase {
	return func(b *bench, n int) func() {
		dst, row := output[int64](b, 5), input[T](b, n, low, high)
		return func() {
			t := f(row)
			copy(dst, []int64{t.NonZero, t.Sum, t.SumAbs, t.SumSquares, t.Peak})
		}
	}
}
