package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "direction", Family: Pointwise, Accuracy: "0.25°", Example: "gaussian=2,sobel,direction",
		Summary: "a vector's angle, in degrees",
		Details: "atan2(y, x), from 0 up to 360, and 0 for the zero vector.",
		Plan: func(b *Builder, _ Args) error {
			if err := b.need(engine.Vector); err != nil {
				return err
			}
			b.direction()
			return nil
		},
	})
}

func (b *Builder) direction() {
	in := b.In
	out := in.As(engine.Angle, 1, fixedpoint.Format{Max: 360 << fixedpoint.DegreeFrac, Frac: fixedpoint.DegreeFrac})
	lane := max(in.Lane(), fixedpoint.Int16)
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: 20 * out.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		readX, readY := readAs(m, in, lane, 0), readAs(m, in, lane, 0)
		return eachColor(in, out, func(dst, src [][]byte, _ engine.Position) {
			if x, y := readX.row(src[0]), readY.row(src[1]); lane == fixedpoint.Int16 {
				kernels.Direction16(int16s(dst[0]), int16s(x), int16s(y))
			} else {
				kernels.Direction32(int16s(dst[0]), int32s(x), int32s(y))
			}
		})
	}})
}
