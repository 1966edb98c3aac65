package stages_test

import (
	"fmt"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestSharpenOverItsRange(t *testing.T) {
	for amount, levels := range map[float64]float64{0: 0, 0.5: 0, 1: 0, 100: 0, 0.01: 1, 0.6: 1, 77.7: 1} {
		kernel := tapsProduct([]float64{1, 2, 1}, []float64{-amount / 16, -amount / 8, -amount / 16})
		kernel[1][1] += 1 + amount
		clamped := func(want, _, _ float64) (float64, float64) { return st.Byte(want), levels }
		holdToKernels(t, fmt.Sprint("sharpen=", amount), clamped, kernel)
	}
}
