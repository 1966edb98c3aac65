package stages

func init() {
	defineLinear(Definition{
		Name: "convolve", Family: Kernels, Accuracy: ownKernelAccuracy, Example: "convolve=[1 0 0 0 0;0 0 0 0 0;0 0 0 0 1]:normalize=1",
		Summary: "convolve with a kernel of your own",
		Details: "`correlate` with the kernel turned by 180°, so that an impulse gives the kernel back.",
		Params:  ownKernelParams(),
	}, func(_ *Builder, a Args) (linear, error) { return ownKernel(a, true) })
}
