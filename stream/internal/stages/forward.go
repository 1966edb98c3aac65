package stages

import (
	"github.com/edgerow/edgerow/ringbuf"
	"github.com/edgerow/edgerow/stream/internal/design"
)

func init() {
	defineLinear(Definition{
		Name: "forward", Family: Derivatives, Accuracy: "exact", Example: "forward,magnitude,gain=3",
		Summary: "forward differences, a vector",
		Details: "I(x+1, y) − I(x, y), and I(x, y+1) − I(x, y). Whatever the border, the first is 0 in the last column and the second in the last row.",
	}, func(b *Builder, _ Args) (linear, error) {
		b.Border = ringbuf.Replicate
		return linear{Filter: design.Filter{Channels: []design.Kernel{{{-1, 1}, {0, 0}}, {{-1, 0}, {1, 0}}}}}, nil
	})
}
