package stages

import (
	"math"

	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/ringbuf"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "zerocross", Family: Edges, Accuracy: "exact", Example: "gaussian=2,laplacian,zerocross=3",
		Summary: "255 where the sign changes",
		Details: "A pixel is marked when it and its right or lower neighbour differ by at least `step`, and just one of them is above 0. Only pairs inside the picture count, whatever the border.",
		Params:  []Param{{Name: "step", Help: "least difference across the crossing", Type: Number, Default: "1", Max: 1 << 31, Usual: [2]float64{0, 32}}},
		Plan:    planZerocross,
	})
}

func planZerocross(b *Builder, a Args) error {
	if err := b.need(engine.Scalar); err != nil {
		return err
	}
	step := int64(min(math.Ceil(math.Ldexp(a.Number("step"), b.In.Samples.Frac)), 1<<32))
	planes, lane := b.In.Planes(), b.In.Lane()
	b.Add(engine.Step{
		Out: marks(b.In, engine.Scalar, 1), Window: engine.Window{Rows: 2, Right: 1, Border: ringbuf.Replicate},
		Cost: 8 * planes,
		Start: stateless(func(dst, src [][]byte, _ engine.Position) {
			for p := range dst {
				kernels.Crossings(dst[p], src[p], src[planes+p], lane, step)
			}
		}),
	})
	return nil
}
