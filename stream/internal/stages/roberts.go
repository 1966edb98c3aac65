package stages

import "github.com/edgerow/edgerow/stream/internal/design"

func init() {
	defineLinear(Definition{
		Name: "roberts", Family: Derivatives, Accuracy: "exact", Example: "roberts,magnitude,gain=2",
		Summary: "Roberts cross: differences along the diagonals, a vector",
		Details: "I(x+1, y+1) − I(x, y), and I(x, y+1) − I(x+1, y).",
	}, func(*Builder, Args) (linear, error) {
		return linear{Filter: design.Filter{Channels: []design.Kernel{{{-1, 0}, {0, 1}}, {{0, -1}, {1, 0}}}}}, nil
	})
}
