package stages_test

import (
	"fmt"
	"math"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// energyByAngles takes the first terms of the series from steer, which its own test vouches for.
func energyByAngles(t *testing.T, trial linearTrial, sigma, smooth float64) st.Picture {
	var want st.Picture
	for n := range 8 {
		_, pair, _ := trial.run(t, fmt.Sprintf("steer=%v:%v", sigma, 22.5*float64(n)))
		for len(want.Planes) < len(pair.Planes)/2*3 {
			want = st.Join(append([]st.Picture{evenPicture(pair.Width, pair.Height, 0)}, want)...)
		}
		sin, cos := math.Sincos(math.Pi * float64(n) / 4)
		for p, plane := range want.Planes {
			for i := range plane {
				even, odd := pair.Planes[p/3*2][i], pair.Planes[p/3*2+1][i]
				plane[i] += (even*even + odd*odd) * []float64{1 + 2*cos, 2 * sin, 1 - 2*cos}[p%3] / 8
			}
		}
	}
	return want.Separable(momentTaps(smooth, 0), momentTaps(smooth, 0), trial.config.Border)
}

func TestEnergyOverItsRange(t *testing.T) {
	for salt, c := range [][2]float64{{0.5, 4}, {1.5, 2}, {6, 0.5}} {
		for _, trial := range linearTrials(salt) {
			if trial.before == "sobel,x,gain=100" {
				continue // its squares are refused
			}
			_, got, _ := trial.run(t, fmt.Sprintf("energy=%v:%v", c[0], c[1]))
			want := energyByAngles(t, trial, c[0], c[1])
			samePictures(t, fmt.Sprint(c, trial), got, want, 0.01*max(want.Peak(), trial.leastPeak(t, fmt.Sprint("energy=", c[0]))/2))
		}
	}
}

func TestEnergyFindsAGratingsAngle(t *testing.T) {
	for _, angle := range []float64{0, 20, 45, 100, 160} {
		tensor := filtered(t, "energy=1.5:2", stripesAt(angle, 0.15, 100))
		xx, xy, yy := tensor.Plane(0).At(32, 24), tensor.Plane(1).At(32, 24), tensor.Plane(2).At(32, 24)
		if off := math.Remainder(math.Atan2(2*xy, xx-yy)*90/math.Pi-angle, 180); math.Abs(off) > 0.5 {
			t.Errorf("a grating at %v° is found %v° off", angle, off)
		}
	}
}
