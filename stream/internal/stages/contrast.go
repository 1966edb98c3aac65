package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "contrast", Family: Texture, Accuracy: "±2", Example: "contrast=8",
		Summary: "even out brightness and contrast",
		Details: "128 + 48·(I − local mean)/(local standard deviation + 8), clamped to 0..255. Both are taken under the window of `gaussian`. " +
			"Detail in the shadows comes out as strongly as in the light, and the 8 keeps noise on flat ground from doing so.",
		Params: []Param{sigmaParam("4")},
		Plan:   planContrast,
	})
}

// The planes of each colour after withSquares.
const (
	pixelPlane = iota
	highSquarePlane
	lowSquarePlane
	momentPlanes
)

// withSquares sets the two bytes of its square beside each pixel of a picture.
func (b *Builder) withSquares() {
	out := b.In.As(engine.Stack, momentPlanes, fixedpoint.Byte())
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: out.Planes(), Start: stateless(eachColor(b.In, out, func(dst, src [][]byte, _ engine.Position) {
		copy(dst[pixelPlane], src[0])
		kernels.Squares(dst[highSquarePlane], dst[lowSquarePlane], src[0])
	}))})
}

// A variance is the small difference of two large numbers, so both get all the fraction bits that
// kernels.Deviation allows, and come from the very same taps.
const (
	meanFrac   = 18
	squareFrac = 15
)

func planContrast(b *Builder, a Args) error {
	const gain, floor, acrossFrac = 48, 8, 30
	if err := b.needPicture(); err != nil {
		return err
	}
	out, border := smoothed(b.In), b.Border
	b.withSquares()
	in, taps, downFrac := b.In, gaussianTaps(a.Number("sigma")), 16
	if taps[len(taps)/2] > 0.49 {
		downFrac = 15
	}
	width, radius, wide := in.Width, len(taps)/2, wholeLane(fixedpoint.Int32)
	down, across := termsDown(fixedpoint.Quantize(taps, downFrac), in.Planes()), termsAcross(fixedpoint.Quantize(taps, acrossFrac), 0)
	b.Add(engine.Step{Out: out, Window: engine.Around(0, radius, border), Cost: (9*len(taps) + 60) * out.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		sumDown := m.Sum(roundedSum(down, in.Samples, 0, fixedpoint.Int32))
		joinBytes := m.Sum(roundedSum(termsDown([]int32{256, 1}, 1), wide, downFrac-squareFrac, fixedpoint.Int32))
		meanAcross := m.Sum(roundedSum(across, wide, downFrac+acrossFrac-meanFrac, fixedpoint.Int32))
		squareAcross := m.Sum(roundedSum(across, wide, acrossFrac, fixedpoint.Int32))
		subtract := m.Sum(roundedSum(termsDown([]int32{1 << meanFrac, -1}, 1), wide, 0, fixedpoint.Int32))
		addFloor := m.Sum(kernels.SumSpec{Terms: termsDown([]int32{1}, 1), In: wide, Bias: floor << meanFrac, Out: fixedpoint.Int32})
		columns, widen := m.Padded(width, radius, radius, fixedpoint.Int32, border), readAs(m, in, fixedpoint.Int32, 0)
		rows, result, sources := m.Rows(3, width, fixedpoint.Int32), m.Row(width, fixedpoint.Int16), engine.Make[[]byte](m, 2)
		apply := func(sum *kernels.Sum, dst []byte, from ...[]byte) {
			sum.Apply(dst, sources[:copy(sources, from)])
		}
		return eachColor(in, out, func(dst, src [][]byte, _ engine.Position) {
			high, low := rows[0], rows[1]
			sumDown.Apply(high, src[highSquarePlane:])
			sumDown.Apply(low, src[lowSquarePlane:])
			apply(joinBytes, columns.Inner, high, low)
			columns.Pad()
			square, mean, deviation := rows[0], rows[1], rows[2]
			apply(squareAcross, square, columns.Whole)
			sumDown.Apply(columns.Inner, src[pixelPlane:])
			columns.Pad()
			apply(meanAcross, mean, columns.Whole)
			kernels.Deviation(int32s(deviation), int32s(square), int32s(mean), 1<<(2*meanFrac-squareFrac), 0)
			top, bottom := rows[0], rows[1]
			apply(subtract, top, widen.row(src[radius*in.Planes()+pixelPlane]), mean)
			apply(addFloor, bottom, deviation)
			kernels.Quotient(int16s(result), int32s(top), int32s(bottom), gain, 128)
			kernels.Clamp(dst[0], int16s(result), 128)
		})
	}})
	return nil
}
