package stages

import "github.com/edgerow/edgerow/stream/internal/design"

func init() {
	defineLinear(Definition{
		Name: "central", Family: Derivatives, Accuracy: "exact", Example: "central,magnitude,gain=4",
		Summary: "central differences, a vector",
		Details: "[-1 0 1]/2 along each axis, so a ramp gives its slope.",
	}, func(*Builder, Args) (linear, error) {
		x := design.Kernel{{0, 0, 0}, {-0.5, 0, 0.5}, {0, 0, 0}}
		y := design.Kernel{{0, -0.5, 0}, {0, 0, 0}, {0, 0.5, 0}}
		return linear{Filter: design.Dense(x, y)}, nil
	})
}
