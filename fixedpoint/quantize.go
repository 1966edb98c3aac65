package fixedpoint

import (
	"cmp"
	"math"
	"slices"
)

// guardBits is how much finer than the result the taps are first rounded. CPUs differ in the last
// bit of a float (fused multiply-add, math.Exp); after this rounding they see the same integers and
// so break ties alike.
const guardBits = 16

// Quantize turns taps into integers with frac fraction bits, each within about one unit of its tap.
// Their sum is the taps' sum, rounded, so a smoother keeps a constant and a derivative removes it.
// Zeros stay zero, and taps that mirror each other still do. Every result must fit in an int32.
func Quantize(taps []float64, frac int) []int32 {
	fine, out := make([]int64, len(taps)), make([]int32, len(taps))
	var total float64
	var sum int64
	for i, tap := range taps {
		fine[i] = int64(math.Round(math.Ldexp(tap, frac+guardBits)))
		out[i] = int32(roundAway(fine[i]))
		total += tap
		sum += int64(out[i])
	}
	missing := roundAway(int64(math.Round(math.Ldexp(total, frac+guardBits)))) - sum
	if missing == 0 {
		return out
	}
	unit := int64(cmp.Compare(missing, 0))

	// The taps that rounding moved furthest the wrong way take up the difference.
	var order []int
	for i, f := range fine {
		if f != 0 {
			order = append(order, i)
		}
	}
	loss := func(i int) int64 { return unit * (fine[i] - int64(out[i])<<guardBits) }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(loss(b), loss(a)) })

	last := len(taps) - 1
	adjust := func(i int) { out[i] += int32(unit); missing -= unit }
	inPairs := mirrored(fine)
	if inPairs && missing%2 != 0 {
		if inPairs = last%2 == 0 && fine[last/2] != 0; inPairs {
			adjust(last / 2)
		}
	}
	for _, i := range order {
		switch {
		case missing == 0:
			return out
		case !inPairs:
			adjust(i)
		case i < last-i:
			adjust(i)
			adjust(last - i)
		}
	}
	return out
}

// roundAway drops the guard bits alike for both signs, which keeps odd kernels odd.
func roundAway(fine int64) int64 {
	if fine < 0 {
		return -Round(-fine, guardBits)
	}
	return Round(fine, guardBits)
}

func mirrored(taps []int64) bool {
	for i, tap := range taps {
		if tap != taps[len(taps)-1-i] {
			return false
		}
	}
	return true
}
