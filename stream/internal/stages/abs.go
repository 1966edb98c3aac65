package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "abs", Family: Pointwise, Accuracy: "exact", Example: "laplacian,abs",
		Summary: "absolute value of each channel",
		Plan: func(b *Builder, _ Args) error {
			b.abs()
			return nil
		},
	})
}

func (b *Builder) abs() {
	in := b.In
	if in.Samples.Min >= 0 {
		return
	}
	out := in.As(in.Kind, in.Channels, fixedpoint.Format{Max: in.Samples.Peak(), Frac: in.Samples.Frac})
	// The work is done in the wider of the two lanes: −32768 needs more, and −255..255 less.
	lane := max(in.Lane(), out.Lane())
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: in.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		read, write := readAs(m, in, lane, 0), writeAs(m, out, lane)
		return eachPlane(func(dst, src []byte) {
			kernels.Abs(write.row(dst), read.row(src), lane)
			write.finish(dst)
		})
	}})
}
