package stages

import (
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// A view turns exact rows into bytes for display: one plane, or red, green and blue.
type view struct {
	plan func(*Builder) error
	// adaptive marks a view that scales each frame by what it saw in the one before.
	adaptive bool
}

// views has an entry for each name, added by the view's own file.
var views = map[string]view{"plain": {plan: planPlainView}}

// View adds the steps of the named view, as stage number index.
func (b *Builder) View(index int, name string) (adaptive bool, err error) {
	v, found := views[name]
	if !found {
		return false, fmt.Errorf("there is no such view; use %s", orList(slices.Sorted(maps.Keys(views))))
	}
	b.stage = index
	if err := v.plan(b); err != nil {
		return false, err
	}
	return v.adaptive, b.err
}

func planPlainView(b *Builder) error {
	b.oneValue()
	b.toBytes()
	return nil
}

// oneValue leaves one channel of each colour: a vector's length, or the largest of several.
func (b *Builder) oneValue() {
	switch {
	case b.In.Kind == engine.Vector:
		b.magnitude(false, true)
	case b.In.Channels > 1:
		in, lane := b.In, b.In.Lane()
		out := in.As(engine.Scalar, 1, in.Samples)
		if in.Kind == engine.Tensor {
			// Only xy can be negative, so the largest channel is not. The range still picks the lane.
			defer b.dropNegatives()
		}
		b.Add(engine.Step{Out: out, Window: engine.Point, Cost: in.Planes(), Start: stateless(eachColor(in, out, func(dst, src [][]byte, _ engine.Position) {
			copy(dst[0], src[0])
			for _, channel := range src[1:in.Channels] {
				kernels.Max(dst[0], channel, lane)
			}
		}))})
	}
}

// dropNegatives raises negative values to 0.
func (b *Builder) dropNegatives() {
	in := b.In
	out := in.As(in.Kind, in.Channels, fixedpoint.Format{Max: in.Samples.Max, Frac: in.Samples.Frac})
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: in.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		write := writeAs(m, out, in.Lane())
		return eachPlane(func(dst, src []byte) {
			clear(write.row(dst))
			kernels.Max(write.row(dst), src, in.Lane())
			write.finish(dst)
		})
	}})
}

// toBytes rounds and clamps scalars. Signed ones show as 128 + value, and angles span 0..255.
func (b *Builder) toBytes() {
	in := b.In.Samples
	out := b.In.As(engine.Scalar, 1, fixedpoint.Byte())
	var offset uint8
	op := opClamp
	if in.Min < 0 {
		offset, op = 128, ""
	}
	switch {
	case b.In.Kind == engine.Angle:
		// Rounding the weight up sends exact halves up, and it is too fine to move anything else.
		frac := 15 + bits.Len64(uint64(in.Max))
		weight := int32((255<<frac + in.Max - 1) / in.Max)
		b.eachPlaneSum(out, engine.Point, scaled(in, weight, frac, fixedpoint.Uint8))
	case in.Lane() == fixedpoint.Uint8:
	case in.Lane() == fixedpoint.Int16 && in.Frac == 0:
		b.Add(engine.Step{
			Out: out, Window: engine.Point, Cost: out.Planes(), Op: op,
			Start: stateless(eachPlane(func(dst, src []byte) { kernels.Clamp(dst, int16s(src), offset) })),
		})
	default:
		if in.Frac == 0 && in.Max > math.MaxInt32-int64(offset) {
			b.err = errOverflow
		}
		spec := scaled(in, 1, in.Frac, fixedpoint.Uint8)
		spec.Bias += int64(offset) << in.Frac
		b.eachPlaneSum(out, engine.Point, spec)
	}
}
