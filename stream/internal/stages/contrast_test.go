package stages_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestContrastIsAccurateOverItsRange(t *testing.T) {
	for i, sigma := range []float64{0.5, 0.67, 0.82, 4, 13, 32} {
		text := fmt.Sprint("contrast=", sigma)
		check := func(p st.Picture, config stream.Config) {
			want := p.EachPlane(func(p st.Picture) st.Picture {
				mean, square := naiveBlur(p, sigma, config.Border), naiveBlur(p.Map(func(v float64) float64 { return v * v }), sigma, config.Border)
				return st.Join(p, mean, square).Reduce(func(v []float64) float64 {
					return st.Byte(128 + 48*(v[0]-v[1])/(math.Sqrt(max(v[2]-v[1]*v[1], 0))+8))
				})
			})
			samePictures(t, text, st.Run(t, text, p, config), want, 1)
		}
		eachSample(i, check)
		// A faint dot on white has a tiny variance between two large terms.
		check(impulseAt(64, 21, 30, 10, 20).Map(func(v float64) float64 { return 255 - v }), stream.Config{})
		for _, level := range []float64{0, 77, 255} {
			samePictures(t, text, filtered(t, text, evenPicture(64, 2, level)), evenPicture(64, 2, 128), 0)
		}
	}
	refusedWith(t, "sobel,contrast", "needs an 8-bit picture")
}
