package stages_test

import (
	"fmt"
	"math"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestGaborBankStacksAmplitudes(t *testing.T) {
	for salt, c := range []struct {
		sigma          float64
		scales, angles int
	}{{2, 2, 3}, {0.5, 6, 1}, {0.7, 1, 16}, {1.5, 3, 2}} {
		for _, trial := range linearTrials(salt) {
			_, got, _ := trial.run(t, fmt.Sprintf("gaborbank=%v:%d:%d", c.sigma, c.scales, c.angles))
			channels := c.scales * c.angles
			for i := range channels {
				_, parts, _ := trial.run(t, fmt.Sprintf("gabor=%v:angle=%v", math.Ldexp(c.sigma, i/c.angles), 180*float64(i%c.angles)/float64(c.angles)))
				for colour := range len(parts.Planes) / 2 {
					want := st.Join(parts.Plane(2*colour), parts.Plane(2*colour+1)).Reduce(func(v []float64) float64 { return math.Hypot(v[0], v[1]) })
					// The other half of the 1% is gabor's own.
					samePictures(t, fmt.Sprint(c, i, trial), got.Plane(colour*channels+i), want, 0.005*got.Peak()+1e-6)
				}
			}
		}
	}
}
