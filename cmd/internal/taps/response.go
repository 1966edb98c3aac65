package taps

import (
	"math"
	"math/cmplx"
)

// wave returns n samples of a complex wave, whose frequency is in cycles per pixel.
func wave(frequency float64, n int) []complex128 {
	samples := make([]complex128, n)
	for i := range samples {
		samples[i] = cmplx.Rect(1, 2*math.Pi*frequency*float64(i))
	}
	return samples
}

// alongRows returns each row's response to a frequency.
func alongRows(kernel [][]float64, fx float64) []complex128 {
	across, responses := wave(fx, len(kernel[0])), make([]complex128, len(kernel))
	for j, row := range kernel {
		for i, tap := range row {
			responses[j] += complex(tap, 0) * across[i]
		}
	}
	return responses
}

func gainOf(rows, down []complex128) float64 {
	var total complex128
	for j, response := range rows {
		total += response * down[j]
	}
	return cmplx.Abs(total)
}

// gain returns the factor by which a kernel multiplies the amplitude of a wave.
func gain(kernel [][]float64, fx, fy float64) float64 {
	return gainOf(alongRows(kernel, fx), wave(fy, len(kernel)))
}

// spectrum holds a kernel's gains on a square grid of frequencies, from -reach to reach both ways.
type spectrum struct {
	reach float64
	gains [][]float64
}

func (s spectrum) frequency(i int) float64 {
	return s.reach * (2*float64(i)/float64(len(s.gains)-1) - 1)
}

func newSpectrum(kernel [][]float64, reach float64) spectrum {
	s := spectrum{reach, make([][]float64, side)}
	rows := make([][]complex128, side)
	for i := range rows {
		rows[i] = alongRows(kernel, s.frequency(i))
	}
	for j := range s.gains {
		down := wave(s.frequency(j), len(kernel))
		for _, responses := range rows {
			s.gains[j] = append(s.gains[j], gainOf(responses, down))
		}
	}
	return s
}

// zoomedSpectrum leaves out the high frequencies that a wide kernel removes.
func zoomedSpectrum(kernel [][]float64) spectrum {
	s := newSpectrum(kernel, 0.5)
	floor, furthest := peakOf(s.gains)/50, 0.0
	for j, row := range s.gains {
		for i, gain := range row {
			if gain >= floor {
				furthest = max(furthest, math.Abs(s.frequency(i)), math.Abs(s.frequency(j)))
			}
		}
	}
	for _, reach := range []float64{0.02, 0.05, 0.1, 0.2} {
		if furthest <= 0.8*reach {
			return newSpectrum(kernel, reach)
		}
	}
	return s
}

// strongest returns the direction of the largest gain, in whole degrees in 0..179. It is 0 unless
// that gain is clearly above those on the axes.
func (s spectrum) strongest() int {
	peak, centre := peakOf(s.gains), len(s.gains)/2
	for i := range s.gains {
		if max(s.gains[centre][i], s.gains[i][centre]) >= 0.95*peak {
			return 0
		}
	}
	for j, row := range s.gains {
		for i, gain := range row {
			if gain == peak {
				return int(math.Round(math.Atan2(s.frequency(j), s.frequency(i))*180/math.Pi)+360) % 180
			}
		}
	}
	return 0
}
