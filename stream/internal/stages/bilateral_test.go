package stages_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// bilateralAt returns the filter at one pixel, before rounding.
func bilateralAt(sigma, spread float64, border stream.Border) func(p st.Picture, x, y int) float64 {
	radius := int(math.Ceil(2 * sigma))
	var likeness [256]float64
	for d := range likeness {
		likeness[d] = math.Exp(-float64(d*d) / (2 * spread * spread))
	}
	disc := tapsAround(radius, func(x, y float64) float64 {
		if x*x+y*y > float64(radius*radius) {
			return 0
		}
		return math.Exp(-(x*x + y*y) / (2 * sigma * sigma))
	})
	return func(p st.Picture, x, y int) float64 {
		var sum, total float64
		for j, row := range disc {
			for i, nearness := range row {
				v := p.Beyond(x+i-radius, y+j-radius, border)
				weight := nearness * likeness[int(math.Abs(v-p.At(x, y)))]
				sum, total = sum+weight*v, total+weight
			}
		}
		return sum / total
	}
}

func TestBilateralIsWithinOneOverItsRange(t *testing.T) {
	for i, c := range [][2]float64{{0.5, 1000}, {0.5, 0.1}, {1.2, 60}, {2, 25}, {2, 1}, {2, 100}, {2.6, 28}, {5, 10}, {12, 54}} {
		eachSample(i, func(p st.Picture, config stream.Config) {
			at, text := bilateralAt(c[0], c[1], config.Border), fmt.Sprintf("bilateral=%v:%v", c[0], c[1])
			want := p.EachPlane(func(p st.Picture) st.Picture {
				return st.Draw(p.Width, p.Height, func(x, y int) float64 { return at(p, x, y) })
			})
			samePictures(t, text, st.Run(t, text, p, config), want, 1)
		})
	}
}

// A lone pixel is the hard case: it weighs the whole disc by one faint likeness, whose error adds up.
func TestBilateralOfALonePixel(t *testing.T) {
	for _, c := range [][2]float64{{2, 25}, {2.5, 54}, {7, 25}, {12, 54}} {
		at := bilateralAt(c[0], c[1], stream.Replicate)
		for level := 5.0; level <= 255; level += 10 {
			dot := impulseAt(3, 3, 1, 1, level)
			if got, want := filtered(t, fmt.Sprintf("bilateral=%v:%v", c[0], c[1]), dot).At(1, 1), at(dot, 1, 1); math.Abs(got-want) > 1 {
				t.Errorf("bilateral=%v:%v makes %v of a lone %v, want %v", c[0], c[1], got, level, want)
			}
		}
	}
}

func TestBilateralKeepsConstantsAndSteps(t *testing.T) {
	for _, text := range []string{"bilateral", "bilateral=12:1000"} {
		for _, level := range []float64{0, 1, 254, 255} {
			samePictures(t, text, filtered(t, text, evenPicture(64, 2, level)), evenPicture(64, 2, level), 0)
		}
	}
	step := st.Draw(70, 9, func(x, _ int) float64 { return float64(20 + x/35*200) })
	samePictures(t, "a step", filtered(t, "bilateral=3", step), step, 0)
	refusedWith(t, "laplacian,bilateral", "needs an 8-bit picture")
}
