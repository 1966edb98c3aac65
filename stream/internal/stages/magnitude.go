package stages

import (
	"math"
	"slices"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "magnitude", Family: Pointwise, Accuracy: "exact", Example: "binomial=5,sobel,magnitude",
		Summary: "a vector's length",
		Details: "Whole numbers give the nearest whole number. One norm is taken over all channels, and with `--color` over all three colours.",
		Params:  []Param{normParam("l2")},
		Plan: func(b *Builder, a Args) error {
			if !b.In.Color {
				if err := b.need(engine.Vector, engine.Tensor, engine.Stack); err != nil {
					return err
				}
			}
			b.magnitude(a.Text("norm") == "l1", false)
			return nil
		},
	})
}

func normParam(standard string) Param {
	return Param{Name: "norm", Help: "l2 is the true length, and l1 the faster sum of absolute values", Type: Choice, Default: standard, Choices: []string{"l2", "l1"}}
}

// magnitudeFrac is the precision that a length gets when its input has just a few fraction bits.
const magnitudeFrac = 8

// magnitude takes one norm over all planes, or with perColor, over those of each colour.
func (b *Builder) magnitude(l1, perColor bool) {
	in, out := b.In, b.In
	out.Color = in.Color && perColor
	n, frac := in.Planes()/out.Colors(), in.Samples.Frac
	peak := in.Samples.Peak() * int64(n)
	if !l1 {
		peak = int64(math.Ceil(float64(in.Samples.Peak()) * math.Sqrt(float64(n))))
	}
	if n == 2 && in.Lane() == fixedpoint.Int16 && peak <= math.MaxInt16 && (l1 || frac == 0 || frac >= magnitudeFrac) {
		if out = out.As(engine.Scalar, 1, fixedpoint.Format{Max: peak, Frac: frac}); out.Lane() == fixedpoint.Int16 {
			b.magnitudeOfPairs(out, l1)
			return
		}
	}
	if l1 {
		b.abs()
		out = out.As(engine.Scalar, 1, within(fixedpoint.Format{Max: peak, Frac: frac}))
		spec := roundedSum(termsDown(slices.Repeat([]int32{1}, n), 1), b.In.Samples, frac-out.Samples.Frac, out.Lane())
		b.Add(engine.Step{Out: out, Window: engine.Point, Cost: in.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
			sum := m.Sum(spec)
			return eachColor(out.As(in.Kind, n, in.Samples), out, func(dst, src [][]byte, _ engine.Position) { sum.Apply(dst[0], src) })
		}})
		return
	}
	if peak > math.MaxInt32 && frac > 0 {
		b.dropFractionBit()
		b.magnitude(l1, perColor)
		return
	}
	shift := 0
	for frac > 0 && frac+shift < magnitudeFrac && peak<<(shift+1) <= math.MaxInt32 {
		shift++
	}
	b.length(out.As(engine.Scalar, 1, fixedpoint.Format{Max: peak << shift, Frac: frac + shift}), n, shift)
}

// dropFractionBit makes room in the lane.
func (b *Builder) dropFractionBit() {
	out := b.In.As(b.In.Kind, b.In.Channels, b.In.Samples.Rounded(1))
	b.eachPlaneSum(out, engine.Point, scaled(b.In.Samples, 1, 1, out.Lane()))
}

func (b *Builder) magnitudeOfPairs(out engine.Format, l1 bool) {
	norm, op, cost := kernels.MagnitudeL2, "", 6
	if l1 {
		norm, op, cost = kernels.MagnitudeL1, opMagnitudeL1, 2
	}
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: cost * out.Planes(), Op: op,
		Start: stateless(eachColor(b.In, out, func(dst, src [][]byte, _ engine.Position) {
			norm(int16s(dst[0]), int16s(src[0]), int16s(src[1]))
		})),
	})
}

// length takes the l2 norm of each n planes in 32 bits, after shifting them left.
func (b *Builder) length(out engine.Format, n, shift int) {
	in := b.In
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: 6*in.Planes() + 12, Start: func(m *engine.Memory) engine.RowFunc {
		readers, channels := engine.Make[*laneReader](m, n), engine.Make[[]int32](m, n)
		for c := range readers {
			readers[c] = readAs(m, in, fixedpoint.Int32, shift)
		}
		write := writeAs(m, out, fixedpoint.Int32)
		return func(dst, src [][]byte, _ engine.Position) {
			for p := range dst {
				for c, read := range readers {
					channels[c] = int32s(read.row(src[p*n+c]))
				}
				kernels.Length(int32s(write.row(dst[p])), channels)
				write.finish(dst[p])
			}
		}
	}})
}
