package stages_test

import (
	"fmt"
	"math"
	"testing"
)

func TestLogOverItsRange(t *testing.T) {
	for i, sigma := range linearSigmas {
		blur, second := momentTaps(sigma, 0), momentTaps(sigma, 2)
		at := func(taps []float64, k float64) float64 {
			if int(math.Abs(k)) > len(taps)/2 {
				return 0
			}
			return taps[int(k)+len(taps)/2]
		}
		for _, dc := range []float64{0, []float64{0.05, -10, 10}[i%3]} {
			holdToKernels(t, fmt.Sprintf("log=%v:dc=%v", sigma, dc), shareOfPeak(0.005), tapsAround(len(second)/2, func(x, y float64) float64 {
				return at(second, x)*at(blur, y) + at(blur, x)*at(second, y) + dc*at(blur, x)*at(blur, y)
			}))
		}
	}
}
