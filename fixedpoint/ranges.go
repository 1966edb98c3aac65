package fixedpoint

// Round divides n by 2^shift, rounding halves up.
func Round(n int64, shift int) int64 { return (n + 1<<shift>>1) >> shift }

// Weighted returns the format of a sum of samples times weights that have frac fraction bits. The
// caller keeps the sum of the weights' sizes below 2³¹, so that the range fits in 64 bits.
func (f Format) Weighted(weights []int32, frac int) Format {
	sum := Format{Frac: f.Frac + frac}
	for _, w := range weights {
		low, high := int64(w)*f.Min, int64(w)*f.Max
		sum.Min += min(low, high)
		sum.Max += max(low, high)
	}
	return sum
}

// Rounded returns the format after [Round] has dropped shift fraction bits.
func (f Format) Rounded(shift int) Format {
	return Format{Min: Round(f.Min, shift), Max: Round(f.Max, shift), Frac: f.Frac - shift}
}

// ShiftToFit returns the fewest fraction bits to drop for [Format.Peak] to be at most peak. If that
// is more than Frac, the whole numbers themselves do not fit.
func (f Format) ShiftToFit(peak int64) int {
	shift := 0
	for f.Rounded(shift).Peak() > peak {
		shift++
	}
	return shift
}
