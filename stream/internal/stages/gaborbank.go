package stages

import (
	"fmt"
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/design"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

const largestBankSigma = 64

func init() {
	define(Definition{
		Name: "gaborbank", Family: Texture, Accuracy: onePercent, Example: "gaborbank=2:scales=2:angles=4,gain=8",
		Summary: "a stack of Gabor amplitudes at several scales and angles",
		Details: "Each channel is `gabor,magnitude` with the frequency 1/(2σ). They go scale by scale: σ doubles with each, up to 64, and within each the angles share 180°.",
		Params: []Param{
			sigmaParam("2"),
			{Name: "scales", Help: "how many sizes", Type: Integer, Default: "2", Min: 1, Max: 6, Usual: [2]float64{1, 3}},
			{Name: "angles", Help: "how many directions", Type: Integer, Default: "4", Min: 1, Max: 16, Usual: [2]float64{1, 8}},
		},
		Check: func(a Args) error {
			if largest := math.Ldexp(a.Number("sigma"), a.Int("scales")-1); largest > largestBankSigma {
				return fmt.Errorf("the last scale's sigma must be in 0.5..%d, not %v; use fewer scales or a smaller sigma", largestBankSigma, largest)
			}
			return nil
		},
		Plan: planGaborBank,
	})
}

// bankMember is one filter of a bank.
type bankMember struct {
	passes
	window engine.Window
}

func planGaborBank(b *Builder, a Args) error {
	if err := b.need(engine.Scalar); err != nil {
		return err
	}
	filters, err := fixGaborBank(b, a)
	if err != nil {
		return err
	}
	pair := design.Align(filters)
	in, members, cost := b.In, make([]bankMember, len(filters)), 0
	for i, fixed := range filters {
		members[i] = bankMember{passesOf(fixed, in.Planes()), b.windowOf(fixed.Real)}
		cost += members[i].cost + 12
	}
	length := fixedpoint.Format{Max: int64(math.Ceil(float64(pair.Peak()) * math.Sqrt2)), Frac: pair.Frac}
	out, largest := in.As(engine.Stack, len(members), length), members[len(members)-1].window
	largest.Left, largest.Right = 0, 0
	b.Add(engine.Step{Out: out, Window: largest, Cost: cost * in.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		running, firstRows := engine.Make[*runningPasses](m, len(members)), engine.Make[int](m, len(members))
		for i, member := range members {
			running[i], firstRows[i] = member.start(m, in.Width, member.window), member.window.Top-largest.Top
		}
		parts, wide := m.Rows(2, in.Width, pair.Lane()), engine.Make[[]int32](m, 2)
		write := writeAs(m, out, pair.Lane())
		return eachColor(in, out, func(dst, src [][]byte, _ engine.Position) {
			for i, filter := range running {
				filter.apply(parts, src[firstRows[i]*in.Planes():])
				if pair.Lane() == fixedpoint.Int16 {
					kernels.MagnitudeL2(int16s(write.row(dst[i])), int16s(parts[0]), int16s(parts[1]))
				} else {
					wide[0], wide[1] = int32s(parts[0]), int32s(parts[1])
					kernels.Length(int32s(write.row(dst[i])), wide)
				}
				write.finish(dst[i])
			}
		})
	}})
	return nil
}

// fixGaborBank holds every filter to the tolerance of the finest, as all share its peak and its format.
func fixGaborBank(b *Builder, a Args) (filters []*design.Fixed, err error) {
	goal, angles := design.Goal{Vector: true}, a.Int("angles")
	for i := range a.Int("scales") * angles {
		sigma := math.Ldexp(a.Number("sigma"), i/angles)
		filter := gaborFilter(sigma, 0.5/sigma, float64(180*(i%angles))/float64(angles))
		if i == 0 {
			// An amplitude may be off by 1%, and is off by at most √2 times as much as its parts.
			goal.Tolerance = 1.25 * filter.Tolerance(b.In.Samples)
		}
		fixed, err := b.fix(filter, goal)
		if err != nil {
			return nil, err
		}
		filters = append(filters, fixed)
	}
	return filters, nil
}
