package stages

import "github.com/edgerow/edgerow/stream/internal/design"

func init() {
	orderParam := func(axis string) Param {
		return Param{Name: "d" + axis, Help: "order of the derivative along " + axis, Type: Integer, Default: "0", Min: 0, Max: 4}
	}
	defineLinear(Definition{
		Name: "derivative", Family: Derivatives, Accuracy: halfPercent, Example: "derivative=1.5:dx=1:dy=1,gain=30",
		Summary: "Gaussian derivative of any order up to 4 along each axis",
		Details: "In grey levels per pixelⁿ. The taps are the Gaussian times the polynomial of degree n that makes them answer xⁿ/n! with 1 and lower powers with 0. The radius is ⌈3σ⌉, or ⌈4σ⌉ from order 2.",
		Params:  []Param{sigmaParam("1"), orderParam("x"), orderParam("y")},
	}, func(_ *Builder, a Args) (linear, error) {
		across, down := design.Gaussian(a.Number("sigma"), a.Int("dx")), design.Gaussian(a.Number("sigma"), a.Int("dy"))
		order := a.Int("dx") + a.Int("dy")
		return linear{Filter: design.Separable([][]float64{down}, design.Kernel{across}), finer: float64(order * (order - 1))}, nil
	})
}
