package stages

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "threshold", Family: Edges, Accuracy: "exact", Example: "sobel,magnitude,threshold=100",
		Summary: "255 where a value is above the level, else 0",
		Params:  []Param{levelParam()},
		Plan:    planThreshold,
	})
}

func levelParam() Param {
	return Param{Name: "level", Help: "in the units of the stage before", Type: Number, Min: -1 << 31, Max: 1 << 31, Usual: [2]float64{0, 255}}
}

// marks returns the format of a map of 0 and 255.
func marks(f engine.Format, kind engine.Kind, channels int) engine.Format {
	f = f.As(kind, channels, fixedpoint.Byte())
	f.Binary = true
	return f
}

// integerLevel returns the integer that a sample exceeds exactly when its value exceeds level, kept
// within Min-1..Max.
func integerLevel(level float64, f fixedpoint.Format) int64 {
	return int64(min(max(math.Floor(math.Ldexp(level, f.Frac)), float64(f.Min-1)), float64(f.Max)))
}

func planThreshold(b *Builder, a Args) error {
	lane, level := b.In.Lane(), integerLevel(a.Number("level"), b.In.Samples)
	out := marks(b.In, b.scalarIfAngle(), b.In.Channels)
	if level < b.In.Samples.Min {
		// Everything passes, and the level may not fit in the lane.
		b.eachPlaneSum(out, engine.Point, kernels.SumSpec{In: b.In.Samples, Bias: 255})
		return nil
	}
	b.Add(engine.Step{
		Out: out, Window: engine.Point, Cost: out.Planes(),
		Start: stateless(eachPlane(func(dst, src []byte) { kernels.Above(dst, src, lane, int32(level)) })),
	})
	return nil
}
