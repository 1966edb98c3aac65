// Package fixedpoint describes integer samples with fraction bits, and does the arithmetic that
// keeps them exact: rounding, range analysis, quantising taps, square root and arctangent.
package fixedpoint

import (
	"fmt"
	"math"
)

// Format says what a row's integers mean. The integer n stands for n / 2^Frac, and no integer in
// the row lies outside Min..Max.
type Format struct {
	Min, Max int64
	Frac     int
}

// Byte is the format of an 8-bit picture.
func Byte() Format { return Format{Max: math.MaxUint8} }

// Lane returns the narrowest integer type that holds the format. Uint8 is for whole numbers only,
// so that a row of bytes is always a picture.
func (f Format) Lane() Lane {
	switch {
	case f.Min >= 0 && f.Max <= math.MaxUint8 && f.Frac == 0:
		return Uint8
	case f.Min >= math.MinInt16 && f.Max <= math.MaxInt16:
		return Int16
	}
	return Int32
}

// Fits reports whether any lane holds the format.
func (f Format) Fits() bool { return f.Min >= math.MinInt32 && f.Max <= math.MaxInt32 }

// Peak returns the largest absolute integer of the format.
func (f Format) Peak() int64 { return max(f.Max, -f.Min) }

// Value returns the number that the integer n stands for.
func (f Format) Value(n int64) float64 { return math.Ldexp(float64(n), -f.Frac) }

// String gives the lane, the range in true units and the fraction bits.
func (f Format) String() string {
	if f.Frac == 0 {
		return fmt.Sprintf("%v %d..%d", f.Lane(), f.Min, f.Max)
	}
	return fmt.Sprintf("%v %.4g..%.4g, %d fraction bits", f.Lane(), f.Value(f.Min), f.Value(f.Max), f.Frac)
}
