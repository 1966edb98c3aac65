package kernels

import "math"

// BinomialTaps returns the row of Pascal's triangle that has n entries.
func BinomialTaps(n int) []float64 {
	taps := make([]float64, n)
	taps[0] = 1
	for row := 1; row < n; row++ {
		for i := row; i > 0; i-- {
			taps[i] += taps[i-1]
		}
	}
	return taps
}

// GaussianTaps samples a Gaussian from -radius to radius, and divides by the sum of the samples.
func GaussianTaps(sigma float64, radius int) []float64 {
	taps := make([]float64, 2*radius+1)
	var sum float64
	for i := range taps {
		x := float64(i-radius) / sigma
		taps[i] = math.Exp(-x * x / 2)
		sum += taps[i]
	}
	for i := range taps {
		taps[i] /= sum
	}
	return taps
}
