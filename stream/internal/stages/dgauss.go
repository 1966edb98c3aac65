package stages

import "github.com/edgerow/edgerow/stream/internal/design"

func init() {
	defineLinear(Definition{
		Name: "dgauss", Family: Derivatives, Accuracy: halfPercent, Example: "dgauss=2,magnitude,gain=10",
		Summary: "gradient of a Gaussian blur, a vector",
		Details: "The two first derivatives of `derivative`, in grey levels per pixel, so a ramp gives its slope.",
		Params:  []Param{sigmaParam("1")},
	}, func(_ *Builder, a Args) (linear, error) {
		return gradientOf(design.Gaussian(a.Number("sigma"), 1), design.Gaussian(a.Number("sigma"), 0)), nil
	})
}
