package stages_test

import (
	"math"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestCoherenceIsTheEigenvaluesContrast(t *testing.T) {
	holdToTensor(t, "coherence", func(got, trace, x, y float64) float64 {
		return math.Abs(got-min(max(math.Hypot(x, y)/trace, 0), 1)) / 0.01
	})
}

func TestCoherenceTellsStripesFromRings(t *testing.T) {
	rings := st.Draw(64, 48, func(x, y int) float64 { return 128 + 100*math.Cos(math.Hypot(float64(x-32), float64(y-24))/2) })
	for _, c := range []struct {
		name    string
		picture st.Picture
		want    float64
	}{{"stripes", stripesAt(30, 0.1, 100), 1}, {"rings", rings, 0}, {"a flat picture", evenPicture(64, 48, 90), 0}} {
		if got := filtered(t, "sobel,tensor=3,coherence", c.picture).At(32, 24); math.Abs(got-c.want) > 0.01 {
			t.Errorf("the coherence of %s is %v, want %v", c.name, got, c.want)
		}
	}
}
