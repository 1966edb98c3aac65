package stages

import (
	"math"

	"github.com/edgerow/edgerow/stream/internal/design"
)

func init() {
	taps := func(b *Builder, a Args) (linear, error) {
		return b.smoother(design.Dense(design.Line(a.Number("length"), a.Number("angle")))), nil
	}
	define(Definition{
		Name: "motion", Family: Smoothing, Accuracy: "±1", Example: "motion=21:30",
		Summary: "mean along a line: the blur of a moving camera",
		Details: "The line is one pixel wide, and each pixel is weighted by the area of it that the line covers. At 0° and 90° with an odd length it equals `box`.",
		Params: []Param{
			{Name: "length", Help: "length of the line, in pixels", Type: Number, Min: 1, Max: maxBoxSide, Usual: [2]float64{1, 65}},
			angleParam("direction of the line", "0"),
		},
		Plan: func(b *Builder, a Args) error {
			if width, height, ok := motionBox(a); ok {
				b.box(width, height)
				return nil
			}
			return b.linear(taps, a)
		},
	})
	reporters["motion"] = func(b *Builder, a Args) (design.Report, error) {
		if width, height, ok := motionBox(a); ok {
			return design.BoxReport(width, height, b.In.Samples), nil
		}
		return b.report(taps, a)
	}
}

// motionBox returns the box that a line is, if it covers whole pixels.
func motionBox(a Args) (width, height int, ok bool) {
	odd, angle := math.Mod(a.Number("length"), 2) == 1, math.Abs(math.Mod(a.Number("angle"), 180))
	if angle == 90 {
		return 1, a.Int("length"), odd
	}
	return a.Int("length"), 1, odd && angle == 0
}
