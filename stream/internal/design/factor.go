package design

import (
	"math"
	"slices"
)

// Fastest returns a filter that runs a kernel in two passes if it is a column times a row and that
// saves work, and otherwise in one.
func Fastest(k Kernel) Filter {
	down, across, ok := k.factors()
	if !ok || nonZero(k.flat()) <= nonZero(down)+nonZero(across) {
		return Dense(k)
	}
	f := Separable([][]float64{down}, Kernel{across})
	f.given = k
	return f
}

// IsSeparable reports whether the kernel is a column times a row.
func (k Kernel) IsSeparable() bool {
	_, _, ok := k.factors()
	return ok
}

func nonZero[T int32 | float64](taps []T) (n int) {
	for _, tap := range taps {
		if tap != 0 {
			n++
		}
	}
	return n
}

// factors splits a kernel of exact taps exactly. Any other may differ from its factors as much as
// printing it with six decimals would make it, but not in its sum.
func (k Kernel) factors() (down, across []float64, ok bool) {
	taps := k.flat()
	size, peak := sumAbs(taps), maxAbs(taps)
	if size == 0 {
		return make([]float64, len(k)), k[0], true
	}
	at := slices.IndexFunc(taps, func(tap float64) bool { return math.Abs(tap) == peak })
	across, down = k[at/len(k[0])], make([]float64, len(k))
	bits, exact := exactBits(taps)
	switch {
	case exact:
		// With no common divisor left in the row, the column needs no more bits than the kernel.
		across = divided(across, math.Ldexp(commonDivisor(Times(across, math.Ldexp(1, bits))), -bits))
		fallthrough
	case math.Abs(sum(taps)) < size/4:
		for j, row := range k {
			down[j] = row[at%len(row)] / across[at%len(row)]
		}
	default:
		// The sums of the rows and of the columns keep a smoother's total.
		across = make([]float64, len(across))
		for j, row := range k {
			down[j] = sum(row) / sum(taps)
			addScaled(across, row, 1)
		}
	}
	residue := k.minus(Filter{Down: [][]float64{down}, Channels: []Kernel{{across}}}.Kernel(0))
	if exact {
		_, exact = exactBits(down)
		return down, across, exact && sumAbs(residue) == 0
	}
	return down, across, sumAbs(residue) <= 2e-4*math.Sqrt(dot(taps, taps)) && math.Abs(sum(residue)) <= 1e-12*size
}

func (k Kernel) minus(other Kernel) []float64 {
	difference := k.flat()
	addScaled(difference, other.flat(), -1)
	return difference
}

func commonDivisor(whole []float64) (divisor float64) {
	for _, n := range whole {
		for n != 0 {
			divisor, n = n, math.Mod(divisor, n)
		}
	}
	return math.Abs(divisor)
}

// exactBits returns the fewest fraction bits that hold all the taps exactly, if a sum can take them.
func exactBits(taps []float64) (bits int, ok bool) {
	const most = 16
	for _, tap := range taps {
		for math.Ldexp(tap, bits) != math.Trunc(math.Ldexp(tap, bits)) {
			if bits++; bits > most {
				return 0, false
			}
		}
	}
	return bits, math.Ldexp(sumAbs(taps), bits) <= math.MaxInt32
}
