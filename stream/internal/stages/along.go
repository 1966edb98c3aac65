package stages

import (
	"github.com/edgerow/edgerow/stream/internal/design"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "along", Family: Derivatives, Accuracy: halfPercent, Example: "dgauss=1.5,along=45,gain=6",
		Summary: "a vector's component in any direction",
		Details: "x·cos(angle) + y·sin(angle). After a gradient it is the derivative in that direction.",
		Params:  []Param{angleParam("the direction", "")},
		Plan: func(b *Builder, a Args) error {
			if err := b.need(engine.Vector); err != nil {
				return err
			}
			// The two channels stand in for two rows of a window.
			sin, cos := design.SinCos(a.Number("angle"))
			fixed, err := b.fix(design.Dense(design.Kernel{{cos}, {sin}}), design.Goal{})
			if err != nil {
				return err
			}
			in, out, mix := b.In, b.In.As(engine.Scalar, 1, fixed.Out), passesOf(fixed, 1)
			b.Add(engine.Step{Out: out, Window: engine.Point, Cost: mix.cost * out.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
				sum := sums(m, mix.across)[0]
				return eachColor(in, out, func(dst, src [][]byte, _ engine.Position) { sum.Apply(dst[0], src) })
			}})
			return nil
		},
	})
}
