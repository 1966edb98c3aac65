package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// unitFrac is the number of fraction bits in a result that is at most 1.
const unitFrac = 14

func init() {
	define(Definition{
		Name: "coherence", Family: Texture, Accuracy: "0.01, where the tensor is strong", Example: "sobel,tensor=3,coherence,gain=255",
		Summary: "how much one direction leads, from 0 to 1",
		Details: "(λ₁ − λ₂)/(λ₁ + λ₂) of a tensor: 1 on stripes and straight edges, and 0 where all directions are alike or the picture is flat. " +
			"The λ₂ of `energy` can be negative, and the result then stops at 1.",
		Plan: func(b *Builder, _ Args) error {
			if err := b.need(engine.Tensor); err != nil {
				return err
			}
			b.eigenvalues()
			out := b.In.As(engine.Scalar, 1, fixedpoint.Format{Max: 1 << unitFrac, Frac: unitFrac})
			b.Add(engine.Step{Out: out, Window: engine.Point, Cost: 20 * out.Planes(), Start: stateless(eachColor(b.In, out, func(dst, src [][]byte, _ engine.Position) {
				kernels.Quotient(int16s(dst[0]), int32s(src[1]), int32s(src[0]), 1<<unitFrac, 1<<unitFrac)
			}))})
			return nil
		},
	})
}
