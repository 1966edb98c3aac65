package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "corners", Family: Texture, Accuracy: "1% of the peak, where the tensor is strong", Example: "sobel,tensor=2,corners,gain=1/64",
		Summary: "corner strength: a tensor's smaller eigenvalue",
		Details: "Shi and Tomasi's measure, which is high only where the picture changes in every direction. `peaks` then picks the corners. " +
			"Straight after `tensor` it is never negative. After `energy` it is negative along edges.",
		Plan: planCorners,
	})
}

func planCorners(b *Builder, _ Args) error {
	if err := b.need(engine.Tensor); err != nil {
		return err
	}
	frac := b.eigenvalues()
	in := b.In
	smaller := fixedpoint.Format{Min: in.Samples.Min - in.Samples.Max, Max: -in.Samples.Min, Frac: frac}
	out := in.As(engine.Scalar, 1, within(smaller))
	spec := roundedSum(termsDown([]int32{1, -1}, 1), in.Samples, frac-out.Samples.Frac, out.Lane())
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: 6 * out.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		difference := sums(m, []kernels.SumSpec{spec})[0]
		return eachColor(in, out, func(dst, src [][]byte, _ engine.Position) { difference.Apply(dst[0], src) })
	}})
	if b.from == "tensor" {
		// Only rounding can take a mean of outer products below 0.
		b.dropNegatives()
	}
	return nil
}
