package stages

import (
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/ringbuf"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "divergence", Family: Derivatives, Accuracy: "exact", Example: "binomial=5,forward,divergence,gain=4",
		Summary: "a vector's divergence, by backward differences",
		Details: "Whatever the border, nothing flows across the picture's edge. So `forward,divergence` is `laplacian` with the border `replicate`.",
		Plan:    planDivergence,
	})
}

func planDivergence(b *Builder, _ Args) error {
	if err := b.need(engine.Vector); err != nil {
		return err
	}
	in := b.In
	out := in.As(engine.Scalar, 1, within(in.Samples.Weighted([]int32{2, -2}, 0)))
	// flow is what leaves the pixels from column x on, to the right and downward if it may, less what
	// enters from the left and from above.
	flow := func(x int, right, down int32) kernels.SumSpec {
		here := in.Planes()
		return roundedSum([]kernels.Term{
			{Row: here, X: x + 1, Weight: right}, {Row: here + 1, X: x + 1, Weight: down},
			{Row: here, X: x, Weight: -1}, {Row: 1, X: x + 1, Weight: -1},
		}, in.Samples, in.Samples.Frac-out.Samples.Frac, out.Lane())
	}
	window := engine.Window{Top: -1, Rows: 2, Left: 1, Border: ringbuf.Zero}
	b.Add(engine.Step{Out: out, Window: window, Cost: 4 * out.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		last := in.Width - 1
		flows := sums(m, []kernels.SumSpec{flow(0, 1, 1), flow(last, 0, 1), flow(0, 1, 0), flow(last, 0, 0)})
		return eachColor(in, out, func(dst, src [][]byte, at engine.Position) {
			row := flows
			if at.Y == in.Height-1 {
				row = flows[2:]
			}
			row[0].Apply(dst[0], src)
			row[1].Apply(dst[0][last*out.Lane().Size():], src)
		})
	}})
	return nil
}
