package stages

import "github.com/edgerow/edgerow/stream/internal/design"

func init() {
	defineLinear(Definition{
		Name: "log", Family: Derivatives, Accuracy: halfPercent, Example: "log=2,zerocross=0.5",
		Summary: "Laplacian of Gaussian",
		Details: "The sum of the two second derivatives of `derivative`, plus dc times the blurred picture, which makes it a simple model of early vision.",
		Params: []Param{
			sigmaParam("1"),
			{Name: "dc", Help: "how much of the blurred picture to add", Type: Number, Default: "0", Min: -10, Max: 10, Usual: [2]float64{-0.5, 0.5}},
		},
	}, func(_ *Builder, a Args) (linear, error) {
		blur, second := design.Gaussian(a.Number("sigma"), 0), design.Gaussian(a.Number("sigma"), 2)
		across := design.Plus(second, design.Times(blur, a.Number("dc")))
		return linear{Filter: design.Separable([][]float64{blur, second}, design.Kernel{across, blur})}, nil
	})
}
