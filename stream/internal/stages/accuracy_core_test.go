package stages_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/stream"
	"github.com/edgerow/edgerow/stream/internal/streamtest"
)

// The exact core stages are held to their reference by the property tests of package stream. These
// are the ones with a tolerance.

func TestGaussianIsWithinOneOverItsRange(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i, sigma := range []float64{0.5, 0.7, 0.81, 1, 1.4, 2, 3.3, 6, 13, 32} {
		taps, sum := make([]float64, 2*int(math.Ceil(3*sigma))+1), 0.0
		for k := range taps {
			taps[k] = math.Exp(-math.Pow(float64(k-len(taps)/2)/sigma, 2) / 2)
			sum += taps[k]
		}
		for _, before := range []string{"copy", "sobel", "scharr,gain=1000"} {
			source, config := streamtest.Extremes(rng, 70, 20), stream.Config{Border: streamtest.Borders[i%5]}
			want := streamtest.Run(t, before, source, config).Separable(taps, taps, config.Border).
				Map(func(v float64) float64 { return streamtest.HalfUp(v / sum / sum) })
			text := fmt.Sprint(before, ",gaussian=", sigma)
			if err := streamtest.Compare(streamtest.Run(t, text, source, config), want, 1); err != nil {
				t.Errorf("%s: %v", text, err)
			}
		}
		for _, level := range []float64{1, 127, 255} {
			flat := streamtest.Draw(70, 5, func(int, int) float64 { return level })
			if err := streamtest.Compare(streamtest.Run(t, fmt.Sprint("gaussian=", sigma), flat, stream.Config{}), flat, 0); err != nil {
				t.Errorf("gaussian=%v changes a constant: %v", sigma, err)
			}
		}
	}
}

func TestGainKeepsItsPrecision(t *testing.T) {
	source := streamtest.Noise(rand.New(rand.NewPCG(2, 2)), 70, 9)
	gradient := streamtest.Run(t, "sobel", source, stream.Config{})
	for factor, share := range map[float64]float64{0: 0, -3: 0, 0.375: 0, 0.3: 1e-4, -1.0 / 3: 1e-4, 1e-9: 1e-4, 12345.678: 1e-4} {
		want := gradient.Map(func(v float64) float64 { return v * factor })
		if err := streamtest.Compare(streamtest.Run(t, fmt.Sprint("sobel,gain=", factor), source, stream.Config{}), want, share*want.Peak()); err != nil {
			t.Errorf("gain=%v: %v", factor, err)
		}
	}
}

func TestMagnitudeAndDirectionOfEveryLane(t *testing.T) {
	source := streamtest.Scene(rand.New(rand.NewPCG(3, 3)), 70, 30)
	for _, vector := range []string{"sobel", "sobel,abs,threshold=20", "sobel,gain=1/2", "sobel,gain=0.3", "sobel,gain=1000", "sobel,gain=0.3,gain=0.7"} {
		v := streamtest.Run(t, vector, source, stream.Config{})
		tolerance := 0.002
		if streamtest.Build(t, vector, source, stream.Config{}).Output().Samples.Frac == 0 {
			tolerance = 0.5
		}
		for norm, length := range map[string]func(x, y float64) float64{"l2": math.Hypot, "l1": func(x, y float64) float64 { return math.Abs(x) + math.Abs(y) }} {
			want := v.Reduce(func(g []float64) float64 { return length(g[0], g[1]) })
			if err := streamtest.Compare(streamtest.Run(t, vector+",magnitude="+norm, source, stream.Config{}), want, tolerance); err != nil {
				t.Errorf("%s,magnitude=%s: %v", vector, norm, err)
			}
		}
		off := streamtest.Join(v, streamtest.Run(t, vector+",direction", source, stream.Config{})).Reduce(func(g []float64) float64 {
			return math.Remainder(g[2]-math.Atan2(g[1], g[0])*180/math.Pi, 360)
		})
		if off.Peak() > 0.25 {
			t.Errorf("%s,direction is off by %v°", vector, off.Peak())
		}
	}
}

func TestCannyOfBlackIsEmptyAtAnyThreshold(t *testing.T) {
	black := streamtest.Draw(70, 9, func(int, int) float64 { return 0 })
	for _, text := range []string{"canny=0:0", "canny=0:0:l2", "canny=32767:32767:l2"} {
		if peak := streamtest.Run(t, text, black, stream.Config{}).Peak(); peak != 0 {
			t.Errorf("%s found edges", text)
		}
	}
}
