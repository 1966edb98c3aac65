package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() { views["auto"] = view{plan: planAutoView, adaptive: true} }

// planAutoView is the plain view, stretched so that the peak is 255. All colours share one scale.
func planAutoView(b *Builder) error {
	if b.In.Kind == engine.Angle || b.In.Binary && b.In.Channels == 1 {
		return planPlainView(b)
	}
	b.oneValue()
	in, lane := b.In, max(b.In.Lane(), fixedpoint.Int16)
	b.Add(engine.Step{
		Out: in.As(engine.Scalar, 1, fixedpoint.Byte()), Window: engine.Point, Serial: true, Cost: 8 * in.Planes(),
		Start: func(m *engine.Memory) engine.RowFunc {
			read, scale := readAs(m, in, lane, 0), newExposure(in.Samples, lane, in.Height)
			return func(dst, src [][]byte, at engine.Position) {
				scale.beginRow(at.Y)
				for p := range dst {
					scale.stretch(dst[p], read.row(src[p]))
				}
				scale.endRow(at.Y)
			}
		},
	})
	return nil
}

// exposure scales each frame by the peak of the last whole one. Before the first, and after one with
// nothing in it, it goes by the format's range.
type exposure struct {
	lane   fixedpoint.Lane
	signed bool
	height int
	// full is the sample that shows as 255, and seen the peak of this frame so far.
	widest, full int32
	seen         uint32
}

func newExposure(f fixedpoint.Format, lane fixedpoint.Lane, height int) *exposure {
	widest := int32(min(max(f.Peak(), 1), wholeLane(lane).Max))
	return &exposure{lane: lane, signed: f.Min < 0, height: height, widest: widest, full: widest}
}

func (e *exposure) beginRow(y int) {
	if y == 0 {
		e.seen = 0
	}
}

func (e *exposure) stretch(dst, src []byte) {
	e.seen = max(e.seen, kernels.Stretch(dst, src, e.lane, e.full, e.signed))
}

func (e *exposure) endRow(y int) {
	if y < e.height-1 {
		return
	}
	if e.full = int32(min(e.seen, uint32(e.widest))); e.full == 0 {
		e.full = e.widest
	}
}
