package stages

import "github.com/edgerow/edgerow/kernels"

func init() {
	kernel := gradientKernel{diff: []int32{-1, 0, 1}, smooth: []int32{3, 10, 3}, ofBytes: kernels.Scharr}
	define(Definition{
		Name: "scharr", Family: Derivatives, Accuracy: "exact", Example: "scharr,magnitude,gain=1/4",
		Summary: "Scharr gradient, a vector with truer directions than Sobel's",
		Details: "Unscaled: [-1 0 1]×[3 10 3], which is 32 times the slope. It equals OpenCV's 16-bit Scharr.",
		Plan:    func(b *Builder, _ Args) error { return b.gradient(kernel) },
	})
	reportAs("scharr", func(*Builder, Args) (linear, error) { return kernel.linear(), nil })
}
