package stages

import (
	"math"

	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "gain", Family: Pointwise, Accuracy: "0.01%", Example: "sobel,magnitude,gain=0.5",
		Summary: "multiply by a factor",
		Details: "The result has as many fraction bits as it needs. Whole factors and those such as 3/8 are exact.",
		Params:  []Param{{Name: "factor", Help: "what to multiply by", Type: Number, Min: -1e9, Max: 1e9, Usual: [2]float64{0, 16}}},
		Plan: func(b *Builder, a Args) error {
			weight, frac := fixedFactor(a.Number("factor"))
			total := b.In.Samples.Weighted([]int32{weight}, frac)
			out := b.In.As(b.scalarIfAngle(), b.In.Channels, within(total))
			b.eachPlaneSum(out, engine.Point, scaled(b.In.Samples, weight, total.Frac-out.Samples.Frac, out.Lane()))
			return nil
		},
	})
}

// fixedFactor gives a factor the fewest fraction bits that make it exact, or else 15 significant
// bits, which the fast sums take.
func fixedFactor(factor float64) (weight int32, frac int) {
	for factor != math.Trunc(factor) && math.Abs(factor) < foldablePeak && frac < maxFrac {
		factor, frac = 2*factor, frac+1
	}
	return int32(math.Round(factor)), frac
}
