package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "down", Family: Geometry, Accuracy: "exact", Example: "down,canny",
		Summary: "half the width and height",
		Details: "`binomial=5`, then the even rows and columns. With `border=mirror` it equals OpenCV's pyrDown.",
		Plan:    planDown,
	})
}

func planDown(b *Builder, _ Args) error {
	if err := b.binomial(5, 1); err != nil {
		return err
	}
	out := b.In
	out.Width = (out.Width + 1) / 2
	evens := map[fixedpoint.Lane]func(dst, src []byte){
		fixedpoint.Uint8: func(dst, src []byte) { kernels.EveryOther(dst, src, false) },
		fixedpoint.Int16: evenSamples[int16],
		fixedpoint.Int32: evenSamples[int32],
	}[out.Lane()]
	b.Add(engine.Step{
		// One sample of padding completes the last pair of an odd row.
		Out: out, Window: engine.Window{Rows: 1, Right: 1},
		Cost: out.Planes(), Plain: out.Lane() != fixedpoint.Uint8, Start: stateless(eachPlane(evens)),
	})
	return nil
}

func evenSamples[T int16 | int32](dst, src []byte) {
	out, in := fixedpoint.As[T](dst), fixedpoint.As[T](src)
	for x := range out {
		out[x] = in[2*x]
	}
}
