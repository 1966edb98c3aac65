package stages

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// A tensor comes apart into the vector ((xx − yy)/2, xy) and the mean eigenvalue (xx + yy)/2. The
// vector's length is half the difference of the eigenvalues, and its angle twice the orientation.
var doubledParts = [3][3]int32{{1, 0, -1}, {0, 2, 0}, {1, 0, 1}}

// partPeak lets a mean and a length, which is up to √2 times as large, fit in an int32 together.
const partPeak = math.MaxInt32 * 2 / 5

// tensorParts describes the sums that take a tensor apart, adding up so many colours. They fill an
// int32 up to partPeak, so their fraction bits may be negative.
func tensorParts(in fixedpoint.Format, colors int) ([]kernels.SumSpec, fixedpoint.Format) {
	const up = 24
	peak := 2 * int64(colors) * max(in.Peak(), 1) << up
	totals := fixedpoint.Format{Min: -peak, Max: peak, Frac: in.Frac + 1 + up}
	shift := totals.ShiftToFit(partPeak)
	specs := make([]kernels.SumSpec, len(doubledParts))
	for i, weights := range doubledParts {
		var terms []kernels.Term
		for plane := range 3 * colors {
			terms = append(terms, kernels.Term{Row: plane, Weight: weights[plane%3] << up})
		}
		specs[i] = roundedSum(terms, in, shift, fixedpoint.Int32)
	}
	return specs, totals.Rounded(shift)
}

// doubledAngle turns a tensor into its vector, at an arbitrary scale. With merge, the colours are
// added up into one.
func (b *Builder) doubledAngle(merge bool) {
	in, out := b.In, b.In
	out.Color = in.Color && !merge
	specs, samples := tensorParts(in.Samples, in.Colors()/out.Colors())
	samples.Frac = 0
	b.Add(engine.Step{Out: out.As(engine.Vector, 2, samples), Window: engine.Point, Cost: 3 * in.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		parts := sums(m, specs[:2])
		return func(dst, src [][]byte, _ engine.Position) {
			for p := range dst {
				parts[p%2].Apply(dst[p], src[p/2*3:])
			}
		}
	}})
}

// eigenvalues turns a tensor into a stack of two int32 rows: the mean of its eigenvalues, and half
// their difference. It returns their fraction bits, which may be more or fewer than a format allows.
func (b *Builder) eigenvalues() (frac int) {
	in := b.In
	specs, parts := tensorParts(in.Samples, 1)
	out := in.As(engine.Stack, 2, fixedpoint.Format{Min: parts.Min, Max: parts.Max * 3 / 2})
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: 40 * out.Colors(), Start: func(m *engine.Memory) engine.RowFunc {
		split, rows := sums(m, specs), m.Rows(2, in.Width, fixedpoint.Int32)
		vector := [][]int32{int32s(rows[0]), int32s(rows[1])}
		return eachColor(in, out, func(dst, src [][]byte, _ engine.Position) {
			split[0].Apply(rows[0], src)
			split[1].Apply(rows[1], src)
			split[2].Apply(dst[0], src)
			kernels.Length(int32s(dst[1]), vector)
		})
	}})
	return parts.Frac
}
