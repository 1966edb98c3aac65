package stages

import (
	"errors"

	"github.com/edgerow/edgerow/stream/internal/design"
)

func init() {
	defineLinear(Definition{
		Name: "correlate", Family: Kernels, Accuracy: ownKernelAccuracy, Example: "correlate=[-2 -1 0;-1 0 1;0 1 2]",
		Summary: "slide a kernel of your own over the picture, as OpenCV's filter2D does",
		Details: "The kernel has up to 65×65 taps, and tap ⌊n/2⌋ each way lies on the pixel. The result keeps its sign. A separable kernel runs as two passes, and zeros cost nothing.",
		Params:  ownKernelParams(),
	}, func(_ *Builder, a Args) (linear, error) { return ownKernel(a, false) })
}

const ownKernelAccuracy = halfPercent + "; exact for whole taps, and those such as 3/16"

func ownKernelParams() []Param {
	return []Param{
		{Name: "file", Help: "the kernel", Type: File},
		{Name: "shape", Help: "same keeps the size; valid keeps where the kernel lies wholly inside; full keeps wherever it touches", Type: Choice, Default: "same", Choices: []string{"same", "valid", "full"}},
		{Name: "normalize", Help: "1 divides the taps by their sum", Type: Integer, Default: "0", Min: 0, Max: 1},
	}
}

func ownKernel(a Args, flip bool) (linear, error) {
	rows, err := loadMatrix(a.Text("file"), maxKernelSide)
	if err != nil {
		return linear{}, err
	}
	kernel := design.Kernel(rows)
	if flip {
		kernel = kernel.Flipped()
	}
	if a.Int("normalize") == 1 {
		if kernel.Balanced() {
			return linear{}, errors.New("the taps sum to 0, so they cannot be divided by their sum; leave normalize out")
		}
		kernel = kernel.Divided(kernel.Sum())
	}
	return linear{Filter: design.Fastest(kernel), shape: a.Text("shape")}, nil
}
