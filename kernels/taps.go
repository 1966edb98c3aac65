package kernels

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
