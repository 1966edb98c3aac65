package kernels

import (
	"math"
	"testing"

	"github.com/edgerow/edgerow/fixedpoint"
)

// randomSum draws a sum that takes the narrow or the wide path, with rows to run it on.
func randomSum[T fixedpoint.Sample](b *bench, n int, wide bool) (spec SumSpec, rows [][]byte) {
	const reach = 6
	switch any(T(0)).(type) {
	case uint8:
		spec.In = fixedpoint.Byte()
	case int16:
		spec.In = []fixedpoint.Format{{Min: -16383, Max: 16383}, {Min: math.MinInt16, Max: math.MaxInt16}, {Max: 1000}}[b.rng.IntN(3)]
	default:
		spec.In = fixedpoint.Format{Min: math.MinInt32, Max: math.MaxInt32}
	}
	rows = make([][]byte, 1+b.rng.IntN(3))
	for i := range rows {
		rows[i] = fixedpoint.Bytes(input[T](b, n+reach, spec.In.Min, spec.In.Max))
	}
	weights := make([]int32, 1+b.rng.IntN(13))
	limit := min(math.MaxInt16, 1<<31/(spec.In.Peak()*int64(len(weights)))-40)
	if wide {
		limit = 1 << 27
	}
	for i := range weights {
		weights[i] = int32(b.rng.Int64N(2*limit+1) - limit)
		if i > 0 && b.rng.IntN(2) == 0 {
			weights[i] = weights[b.rng.IntN(i)] * (b.rng.Int32N(3) - 1)
		}
		spec.Terms = append(spec.Terms, Term{Row: b.rng.IntN(len(rows)), X: b.rng.IntN(3) * reach / 2, Weight: weights[i]})
	}
	if wide {
		weights[0], spec.Terms[0].Weight = 1<<20, 1<<20
	}
	spec.Out = fixedpoint.Lane(b.rng.IntN(3))
	// Mostly scale the total to the lane, and sometimes overshoot so that it is clamped.
	target := []int64{1 << 7, 1 << 9, 1 << 17, 1 << 30}[int(spec.Out)+b.rng.IntN(2)]
	spec.Shift = spec.In.Weighted(weights, 0).ShiftToFit(target)
	spec.Bias = b.rng.Int64N(2000) - 1000
	if wide {
		spec.Bias = spec.Bias << spec.Shift >> 4
	}
	return spec, rows
}

func sumCase[T fixedpoint.Sample](wide bool) rowCase {
	return func(b *bench, n int) func() {
		spec, rows := randomSum[T](b, n, wide)
		sum, dst := NewSum(spec), laneOutput(b, spec.Out, n)
		if (sum.wide != nil) != wide {
			b.tb.Fatalf("%+v took the other path", spec)
		}
		return func() { sum.Apply(dst, rows) }
	}
}

// randomRuns draws a sum whose terms are unbroken runs along its rows, but for a few zeros.
func randomRuns(b *bench, n int, _ bool) (spec SumSpec, rows [][]byte) {
	spec = SumSpec{In: fixedpoint.Format{Min: math.MinInt16, Max: math.MaxInt16}, Shift: 10 + b.rng.IntN(14), Bias: b.rng.Int64N(999), Out: fixedpoint.Lane(b.rng.IntN(3))}
	for row := range 1 + b.rng.IntN(3) {
		start, length := b.rng.IntN(2), 5+2*b.rng.IntN(5)
		rows = append(rows, fixedpoint.Bytes(input[int16](b, start+n+length-1, spec.In.Min, spec.In.Max)))
		for k := range length {
			if k != length/2 || length < 9 {
				spec.Terms = append(spec.Terms, Term{Row: row, X: start + k, Weight: (1 + b.rng.Int32N(1600)) * (2*b.rng.Int32N(2) - 1)})
			}
		}
	}
	return spec, rows
}

func slidingSumCase(b *bench, n int) func() {
	spec, rows := randomRuns(b, n, false)
	sum, dst := &Sum{in: fixedpoint.Int16, out: spec.Out, bias: spec.Bias, shift: spec.Shift}, laneOutput(b, spec.Out, n)
	runs := oddRuns(spec.Terms)
	if runs == nil {
		b.tb.Fatalf("%+v has no runs", spec)
	}
	sum.slide(runs)
	return func() { sum.Apply(dst, rows) }
}

func laneOutput(b *bench, lane fixedpoint.Lane, n int) []byte {
	switch lane {
	case fixedpoint.Uint8:
		return output[uint8](b, n)
	case fixedpoint.Int16:
		return fixedpoint.Bytes(output[int16](b, n))
	}
	return fixedpoint.Bytes(output[int32](b, n))
}

func sampleAt(row []byte, lane fixedpoint.Lane, x int) int64 {
	switch lane {
	case fixedpoint.Uint8:
		return int64(row[x])
	case fixedpoint.Int16:
		return int64(fixedpoint.As[int16](row)[x])
	}
	return int64(fixedpoint.As[int32](row)[x])
}

// The harness compares versions that share the pairing and folding of taps. This holds that to the
// formula.
func TestSumIsItsFormula(t *testing.T) {
	b := &bench{tb: t}
	draws := []func(*bench, int, bool) (SumSpec, [][]byte){randomSum[uint8], randomSum[int16], randomSum[int32], randomRuns}
	for seed := range 600 {
		b.reset(uint64(seed), unaligned, filling(seed/4%2))
		n := 1 + b.rng.IntN(300)
		spec, rows := draws[seed%4](b, n, seed%4 == 2 || seed%5 == 0)
		dst := laneOutput(b, spec.Out, n)
		NewSum(spec).Apply(dst, rows)
		limits := [][2]int64{{0, 255}, {math.MinInt16, math.MaxInt16}, {math.MinInt32, math.MaxInt32}}[spec.Out]
		for x := range n {
			total := spec.Bias
			for _, term := range spec.Terms {
				total += int64(term.Weight) * sampleAt(rows[term.Row], spec.In.Lane(), term.X+x)
			}
			if got, want := sampleAt(dst, spec.Out, x), min(max(total>>spec.Shift, limits[0]), limits[1]); got != want {
				t.Fatalf("%+v gives %d at %d, want %d", spec, got, x, want)
			}
		}
	}
}
