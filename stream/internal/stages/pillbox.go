package stages

import "github.com/edgerow/edgerow/stream/internal/design"

// maxKernelSide is the widest kernel that runs in one pass, at a cost that grows with its area.
const maxKernelSide = 65

func init() {
	defineLinear(Definition{
		Name: "pillbox", Family: Smoothing, Accuracy: "±1", Example: "pillbox=9",
		Summary: "mean over a disc: the blur of a lens out of focus",
		Details: "Each pixel is weighted by the area of it that the disc covers. The cost grows with the disc's area.",
		Params:  []Param{{Name: "diameter", Help: "width of the disc, in pixels", Type: Number, Default: "5", Min: 1, Max: maxKernelSide, Usual: [2]float64{1, 25}}},
	}, func(b *Builder, a Args) (linear, error) {
		return b.smoother(design.Dense(design.Disc(a.Number("diameter")))), nil
	})
}
