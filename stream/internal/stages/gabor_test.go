package stages_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestGaborOverItsRange(t *testing.T) {
	for i, sigma := range linearSigmas {
		for _, wave := range [][2]float64{{0.5 / sigma, 30 * float64(i)}, {[]float64{0.001, 0.5, 0.12, 1}[i%4], -135}} {
			bell := momentTaps(sigma, 0)
			sin, cos := math.Sincos(wave[1] * math.Pi / 180)
			part := func(f func(float64) float64) tapRows {
				r := len(bell) / 2
				return tapsAround(r, func(x, y float64) float64 {
					return bell[int(x)+r] * bell[int(y)+r] * f(-2*math.Pi*wave[0]*(x*cos+y*sin))
				})
			}
			holdToKernels(t, fmt.Sprintf("gabor=%v:%v:%v", sigma, wave[0], wave[1]), shareOfPeak(0.005), part(math.Cos), part(math.Sin))
		}
	}
}

// stripesAt returns a grating of amplitude contrast around 128, whose wave runs at an angle in degrees.
func stripesAt(angle, frequency, contrast float64) st.Picture {
	sin, cos := math.Sincos(angle * math.Pi / 180)
	return st.Draw(64, 48, func(x, y int) float64 {
		return 128 + math.Round(contrast*math.Cos(2*math.Pi*frequency*(float64(x)*cos+float64(y)*sin)))
	})
}

func TestLocalAmplitudeIgnoresTheSignOfContrast(t *testing.T) {
	// A Gabor filter lets a little of the mean through, so this one is given none.
	const centred = "correlate=[-1 2 -1],"
	scene := st.Scene(rand.New(rand.NewPCG(12, 13)), 70, 40)
	negative := scene.Map(func(v float64) float64 { return 255 - v })
	for text, share := range map[string]float64{centred + "gabor=3:angle=30,magnitude": 1e-4, centred + "gaborbank": 1e-4, "steer=2:50,magnitude": 0.01, "energy": 0.01} {
		want := filtered(t, text, scene)
		samePictures(t, text, filtered(t, text, negative), want, share*want.Peak())
	}
}

func TestGaborFindsAGratingsAmplitudeAndPhase(t *testing.T) {
	stripes := stripesAt(0, 0.125, 100)
	amplitude, phase := filtered(t, "gabor=5:0.125,magnitude", stripes), filtered(t, "gabor=5:0.125,direction", stripes)
	for x := 20; x < 40; x++ {
		if a, off := amplitude.At(x, 24), math.Remainder(phase.At(x, 24)-45*float64(x), 360); math.Abs(a-50) > 0.5 || math.Abs(off) > 1 {
			t.Errorf("at column %d the amplitude is %v, and the phase is off by %v°", x, a, off)
		}
	}
}
