package stages_test

import (
	"fmt"
	"math"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// linearSigmas spans the range of sigma, with a value for each kind of arithmetic.
var linearSigmas = []float64{0.5, 0.8, 2, 3.1, 7, 32}

// momentTaps solves for the taps that answer xⁿ/n! with 1 and lower powers with 0, by elimination.
func momentTaps(sigma float64, order int) []float64 {
	radius := math.Ceil(sigma * map[bool]float64{true: 3, false: 4}[order < 2])
	weighted := func(k float64, power int) float64 {
		return math.Exp(-k*k/(2*sigma*sigma)) * math.Pow(k/sigma, float64(power))
	}
	system := make(tapRows, order+1)
	for j := range system {
		system[j] = make([]float64, order+2)
		for i := range order + 1 {
			for k := -radius; k <= radius; k++ {
				system[j][i] += weighted(k, i+j)
			}
		}
	}
	system[order][order+1] = math.Gamma(float64(order+1)) / math.Pow(sigma, float64(order))
	for p, pivot := range system {
		for j, row := range system {
			for i, factor := 0, row[p]/pivot[p]; i < len(row) && j != p; i++ {
				row[i] -= factor * pivot[i]
			}
		}
	}
	taps := make([]float64, 2*int(radius)+1)
	for i := range taps {
		for power, row := range system {
			taps[i] += row[order+1] / row[power] * weighted(float64(i)-radius, power)
		}
	}
	return taps
}

func TestDerivativeOverItsRange(t *testing.T) {
	for i, sigma := range linearSigmas {
		for _, order := range [][2]int{{i % 5, 0}, {(i + 1) % 5, (2*i + 3) % 5}, {4, 4}} {
			text := fmt.Sprintf("derivative=%v:dx=%d:dy=%d", sigma, order[0], order[1])
			holdToKernels(t, text, shareOfPeak(0.005), tapsProduct(momentTaps(sigma, order[0]), momentTaps(sigma, order[1])))
		}
	}
}

func TestAParabolaGivesItsCurvature(t *testing.T) {
	parabola := st.Draw(31, 31, func(x, _ int) float64 { return float64((x - 15) * (x - 15)) })
	for text, want := range map[string]float64{"derivative=2:dx=2": 2, "log=2": 2, "derivative=2:dx=4": 0, "derivative=2:dx=1": 4} {
		if got := filtered(t, text, parabola).At(17, 15); math.Abs(got-want) > 0.005 {
			t.Errorf("%s gives %v, want %v", text, got, want)
		}
	}
}
