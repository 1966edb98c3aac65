package stages

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream/internal/design"
)

func init() {
	define(Definition{
		Name: "gaussian", Family: Smoothing, Accuracy: "±1", Example: "gaussian=2",
		Summary: "Gaussian blur",
		Details: "The radius is ⌈3σ⌉, and the samples are divided by their sum.",
		Params:  []Param{sigmaParam("1")},
		Plan: func(b *Builder, a Args) error {
			b.gaussian(a.Number("sigma"))
			return nil
		},
	})
	reporters["gaussian"] = func(b *Builder, a Args) (design.Report, error) {
		taps, in := gaussianTaps(a.Number("sigma")), b.In.Samples
		filter := gaussianFilter(taps, in)
		_, shift := filter.middle(in)
		return design.Given(bothWays(taps), in, in, filter.downFrac, shift).Report(), nil
	}
}

func sigmaParam(standard string) Param {
	return Param{Name: "sigma", Help: "standard deviation, in pixels", Type: Number, Default: standard, Min: 0.5, Max: 32, Usual: [2]float64{0.5, 8}}
}

func gaussianTaps(sigma float64) []float64 { return design.Gaussian(sigma, 0) }

// gaussian blurs every plane and keeps the format.
func (b *Builder) gaussian(sigma float64) {
	b.separable(gaussianFilter(gaussianTaps(sigma), b.In.Samples), smoothed(b.In))
}

// gaussianFilter uses 16-bit arithmetic where that provably stays within one unit of the result.
func gaussianFilter(taps []float64, in fixedpoint.Format) separable {
	with := func(frac int, middlePeak int64) separable {
		fixed := fixedpoint.Quantize(taps, frac)
		return separable{down: [][]int32{fixed}, across: [][][]int32{{fixed}}, downFrac: frac, acrossFrac: frac, middlePeak: middlePeak}
	}
	frac := 16
	if taps[len(taps)/2] > 0.49 {
		frac = 15
	}
	narrow := with(frac, foldablePeak)
	// The errors of a pass's taps sum to zero, so together they move a result by at most half their
	// sizes times the range.
	var tapError float64
	for i, tap := range narrow.down[0] {
		tapError += math.Abs(math.Ldexp(float64(tap), -frac) - taps[i])
	}
	middle, _ := narrow.middle(in)
	if float64(tapError*float64(in.Max-in.Min))+math.Ldexp(0.5, in.Frac-middle.Frac) < 0.9 && middle.Frac >= in.Frac {
		return narrow
	}
	return with(30, math.MaxInt32)
}
