package stages

import "github.com/edgerow/edgerow/stream/internal/engine"

func init() {
	for channel, name := range []string{"x", "y"} {
		define(Definition{
			Name: name, Family: Pointwise, Accuracy: "exact", Example: "sobel," + name,
			Summary: "a vector's " + name + " component",
			Plan: func(b *Builder, _ Args) error {
				if err := b.need(engine.Vector); err != nil {
					return err
				}
				out := b.In.As(engine.Scalar, 1, b.In.Samples)
				out.Binary = b.In.Binary
				b.Add(engine.Step{
					Out: out, Window: engine.Point, Cost: out.Planes(),
					Start: stateless(eachColor(b.In, out, func(dst, src [][]byte, _ engine.Position) { copy(dst[0], src[channel]) })),
				})
				return nil
			},
		})
	}
}
