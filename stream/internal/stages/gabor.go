package stages

import "github.com/edgerow/edgerow/stream/internal/design"

func init() {
	defineLinear(Definition{
		Name: "gabor", Family: Texture, Accuracy: halfPercent, Example: "gabor=2:angle=45,magnitude,gain=20",
		Summary: "Gabor filter: a vector of the cosine and sine responses",
		Details: "Convolution with the Gaussian times exp(j2π·freq·(x·cos(angle) + y·sin(angle))). After it, `magnitude` is the local amplitude and `direction` the local phase.",
		Params: []Param{
			sigmaParam("2"),
			{Name: "freq", Help: "cycles per pixel", Type: Number, Derived: "1/(2σ)", Min: 0.001, Max: 1, Usual: [2]float64{0.02, 0.5}},
			angleParam("direction in which the wave runs", "0"),
		},
	}, func(_ *Builder, a Args) (linear, error) {
		sigma := a.Number("sigma")
		freq := 0.5 / sigma
		if a.Has("freq") {
			freq = a.Number("freq")
		}
		// The more cycles there are under the bell, the less the filter answers an edge.
		cycles := 2 * sigma * freq
		return linear{Filter: gaborFilter(sigma, freq, a.Number("angle")), finer: min(cycles*cycles, 16)}, nil
	})
}

// gaborFilter is the product of a complex wave down and one across. Convolution turns both round.
func gaborFilter(sigma, freq, angle float64) design.Filter {
	bell := design.Gaussian(sigma, 0)
	wave := func(share float64) (re, im []float64) {
		phase := func(k float64) (sin, cos float64) { return design.SinCos(-360 * freq * share * k) }
		return design.Modulated(bell, func(k float64) float64 { _, cos := phase(k); return cos }),
			design.Modulated(bell, func(k float64) float64 { sin, _ := phase(k); return sin })
	}
	sin, cos := design.SinCos(angle)
	downRe, downIm := wave(sin)
	re, im := wave(cos)
	return design.Separable([][]float64{downRe, downIm}, design.Kernel{re, design.Times(im, -1)}, design.Kernel{im, re})
}
