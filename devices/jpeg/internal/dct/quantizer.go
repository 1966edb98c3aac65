package dct

import "math"

// Steps is a quantisation table in zigzag order, as a JPEG file stores it. No step may be 0.
type Steps [64]uint8

// reciprocalBits is the most fraction bits with which the reciprocal of a step of 1 fits in an
// int16. It keeps every quotient within 1/32 of a step of the true one before rounding.
const reciprocalBits = 19

// stretch raises contrast by too little to see. Where pixels sit at 0 or 255, as in an edge map, the
// decoder then clips more of the rounding noise away. libjpeg gets the same gain, 1 dB at quality
// 100, from rounding each coefficient twice; this way takes no instruction.
const stretch = 1 + 1.0/2048

// Quantizer holds the factors that divide the transform's output by its own gain and by the steps,
// in the order of [Block.Wide]. The DC factor is 0.
type Quantizer [64]int16

// NewQuantizer returns the factors for a table.
func NewQuantizer(steps *Steps) Quantizer {
	// The gain that a pass leaves in frequency k is 2/cos(kπ/16), mirrored about k = 4 and with 0
	// like 4. Constants, and no sums, so that no machine's cosine or fused multiply-add can differ.
	const g1, g2, g3, g4 = 2.0391823164166367, 2.164784400584788, 2.405379547740181, 2 * math.Sqrt2
	gain := [Size]float64{g4, g1, g2, g3, g4, g3, g2, g1}
	var q Quantizer
	for k := 1; k < len(steps); k++ {
		i := Zigzag[k]
		divisor := gain[i/Size] * gain[i%Size] * float64(steps[k])
		q[i] = int16(math.Round(stretch * (1 << (reciprocalBits - SumShift)) / divisor))
	}
	return q
}
