package stages

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// roundedSum describes a sum that drops shift fraction bits, rounding halves up.
func roundedSum(terms []kernels.Term, in fixedpoint.Format, shift int, out fixedpoint.Lane) kernels.SumSpec {
	return kernels.SumSpec{Terms: terms, In: in, Bias: 1 << shift >> 1, Shift: shift, Out: out}
}

// scaled describes a sum that multiplies one row by weight / 2^shift.
func scaled(in fixedpoint.Format, weight int32, shift int, out fixedpoint.Lane) kernels.SumSpec {
	return roundedSum([]kernels.Term{{Weight: weight}}, in, shift, out)
}

// termsDown lays taps down a column of a window whose rows have the given number of planes.
func termsDown(taps []int32, planes int) []kernels.Term {
	terms := make([]kernels.Term, len(taps))
	for k, tap := range taps {
		terms[k] = kernels.Term{Row: k * planes, Weight: tap}
	}
	return terms
}

// termsAcross lays taps along a row.
func termsAcross(taps []int32, row int) []kernels.Term {
	terms := make([]kernels.Term, len(taps))
	for k, tap := range taps {
		terms[k] = kernels.Term{Row: row, X: k, Weight: tap}
	}
	return terms
}

// cover returns the smallest range that includes 0 and both of two with the same fraction bits.
func cover(a, b fixedpoint.Format) fixedpoint.Format {
	return fixedpoint.Format{Min: min(a.Min, b.Min, 0), Max: max(a.Max, b.Max, 0), Frac: max(a.Frac, b.Frac)}
}

// wholeTaps converts taps that are whole numbers.
func wholeTaps(taps []float64) []int32 { return fixedpoint.Quantize(taps, 0) }

// eachPlaneSum adds a step that applies one sum to the window of every plane.
func (b *Builder) eachPlaneSum(out engine.Format, window engine.Window, spec kernels.SumSpec) {
	b.Add(engine.Step{Out: out, Window: window, Cost: len(spec.Terms) * out.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		sum := m.Sum(spec)
		return func(dst, src [][]byte, _ engine.Position) {
			for p := range dst {
				sum.Apply(dst[p], src[p:])
			}
		}
	}})
}

// separable is a filter in two passes. The vertical ones run first, straight on the ring's rows, so
// that only their results need padding and a source in memory is never copied.
type separable struct {
	// down has the taps of each vertical pass, all of one length.
	down [][]int32
	// across[c][k] has the taps that output channel c applies to the result of down[k], or nil. All
	// are of one length.
	across               [][][]int32
	downFrac, acrossFrac int
	// middlePeak bounds the integers between the passes; fraction bits are dropped to meet it. Up to
	// foldablePeak, symmetric taps cost half.
	middlePeak int64
	// skip leaves out that many rows after each output row.
	skip int
}

const foldablePeak = math.MaxInt16 / 2

// middle returns the format between the passes, and the bits dropped to reach it.
func (s *separable) middle(in fixedpoint.Format) (fixedpoint.Format, int) {
	var sums fixedpoint.Format
	for _, taps := range s.down {
		sums = cover(sums, in.Weighted(taps, s.downFrac))
	}
	shift := sums.ShiftToFit(s.middlePeak)
	return sums.Rounded(shift), shift
}

// total returns the format of the horizontal sums, before any rounding.
func (s *separable) total(in fixedpoint.Format) fixedpoint.Format {
	_, shift := s.middle(in)
	var total fixedpoint.Format
	for _, rows := range s.across {
		var channel fixedpoint.Format
		for k, taps := range rows {
			part := in.Weighted(s.down[k], s.downFrac).Rounded(shift).Weighted(taps, s.acrossFrac)
			channel = fixedpoint.Format{Min: channel.Min + part.Min, Max: channel.Max + part.Max, Frac: part.Frac}
		}
		total = cover(total, channel)
		// It is negative where the first pass overflows, which must reach [Builder.Add].
		total.Frac = channel.Frac
	}
	return total
}

// exact reports whether whole numbers pass between the passes with nothing dropped.
func (s *separable) exact(in fixedpoint.Format) bool {
	_, shift := s.middle(in)
	return shift == 0 || in.Frac > 0
}

// separable adds the step. Each input plane gives len(s.across) planes of out, rounded to its
// fraction bits.
func (b *Builder) separable(s separable, out engine.Format) {
	in := b.In
	middle, downShift := s.middle(in.Samples)
	downs := make([]kernels.SumSpec, len(s.down))
	cost, width := 0, 0
	for k, taps := range s.down {
		downs[k] = roundedSum(termsDown(taps, in.Planes()), in.Samples, downShift, middle.Lane())
		cost += len(taps)
	}
	acrosses := make([]kernels.SumSpec, len(s.across))
	for c, rows := range s.across {
		var terms []kernels.Term
		for k, taps := range rows {
			terms, width = append(terms, termsAcross(taps, k)...), max(width, len(taps))
		}
		acrosses[c] = roundedSum(terms, middle, middle.Frac+s.acrossFrac-out.Samples.Frac, out.Lane())
		cost += len(terms)
	}
	height := len(s.down[0])
	window := engine.Window{Top: -(height / 2), Rows: height, Skip: s.skip, Left: width / 2, Right: (width - 1) / 2, Border: b.Border}
	b.addPasses(passes{down: downs, across: acrosses, cost: cost}, window, out)
}

// smoothed returns the format that a smoother gives: its input's.
func smoothed(in engine.Format) engine.Format {
	in.Binary = false
	return in
}

// within drops as few fraction bits as it takes for a format to fit in an int32. The result has
// negative Frac if whole numbers do not fit, which [Builder.Add] refuses.
func within(f fixedpoint.Format) fixedpoint.Format {
	return f.Rounded(max(f.ShiftToFit(math.MaxInt32), f.Frac-maxFrac))
}
