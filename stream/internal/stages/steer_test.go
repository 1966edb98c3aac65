package stages_test

import (
	"fmt"
	"math"
	"testing"
)

// turnedPair samples G2 and H2 at an angle directly, turned round for correlation.
func turnedPair(sigma, angle float64) (even, odd tapRows) {
	sin, cos := math.Sincos(angle * math.Pi / 180)
	part := func(f func(t float64) float64) tapRows {
		return tapsAround(int(math.Ceil(4*sigma)), func(x, y float64) float64 {
			return f(-(x*cos+y*sin)/(sigma*math.Sqrt2)) * math.Exp(-(x*x+y*y)/(2*sigma*sigma)) / (2 * sigma * sigma)
		})
	}
	return part(func(t float64) float64 { return 0.9213 * (2*t*t - 1) }), part(func(t float64) float64 { return -0.978 * (t*t*t - 2.254*t) })
}

func TestASteeredFilterEqualsTheTurnedOne(t *testing.T) {
	for i, sigma := range linearSigmas {
		for _, angle := range []float64{90 * float64(i-2), 50 - 71*float64(i)} {
			even, odd := turnedPair(sigma, angle)
			holdToKernels(t, fmt.Sprintf("steer=%v:%v", sigma, angle), shareOfPeak(0.005), even, odd)
		}
	}
}
