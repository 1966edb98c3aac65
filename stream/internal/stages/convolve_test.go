package stages_test

import (
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestAnImpulseGivesTheKernelOrItsFlip(t *testing.T) {
	for _, kernel := range []tapRows{{{1, 2, 3}, {4, -5, 6}, {7, 8, 0.5}}, {{1, 2, 3, 4}, {5, 6, 7, 9}}, tapsProduct([]float64{1, 2, 5}, []float64{3, -1, 7})} {
		width, height, impulse := len(kernel[0]), len(kernel), impulseAt(1, 1, 0, 0, 1)
		want := st.Draw(width, height, func(x, y int) float64 { return kernel[y][x] })
		flipped := st.Draw(width, height, func(x, y int) float64 { return kernel[height-1-y][width-1-x] })
		arguments := "=" + inBrackets(kernel) + ":shape=full:border=zero"
		samePictures(t, "convolve", filtered(t, "convolve"+arguments, impulse), want, 0)
		samePictures(t, "correlate", filtered(t, "correlate"+arguments, impulse), flipped, 0)
	}
}

func TestConvolveIsCorrelateFlipped(t *testing.T) {
	holdToKernels(t, "convolve=[0.5 -1 0.25 2;0 1.5 -0.75 0.1]", shareOfPeak(0.005), tapRows{{0.1, -0.75, 1.5, 0}, {2, 0.25, -1, 0.5}})
	holdToKernels(t, "convolve=[1 2;3 4]:normalize=1", shareOfPeak(0.005), tapRows{{0.4, 0.3}, {0.2, 0.1}})
}
