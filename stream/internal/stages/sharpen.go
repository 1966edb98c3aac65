package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream/internal/design"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	defineLinear(Definition{
		Name: "sharpen", Family: Smoothing, Accuracy: "±1; exact at amounts such as 1, 2 and 1/2", Example: "sharpen=2",
		Summary: "unsharp mask: adds what a small blur takes away",
		Details: "I + amount·(I − B), where B is the unrounded 3×3 binomial blur. The result is rounded and clamped to 0..255.",
		Params:  []Param{{Name: "amount", Help: "how much of the detail to add", Type: Number, Default: "1", Min: 0, Max: 100, Usual: [2]float64{0, 8}}},
	}, func(b *Builder, a Args) (linear, error) {
		amount, blur := a.Number("amount"), []float64{0.25, 0.5, 0.25}
		kernel := design.Kernel{design.Times(blur, -amount/4), design.Times(blur, -amount/2), design.Times(blur, -amount/4)}
		kernel[1][1] += 1 + amount
		return linear{Filter: design.Dense(kernel), out: new(b.In.As(engine.Scalar, 1, fixedpoint.Byte()))}, b.need(engine.Scalar)
	})
}
