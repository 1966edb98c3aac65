package kernels

import "math"

// These row functions divide a signal by its local strength.
var (
	squares   = newTwins("squares", squaresGo)
	deviation = newTwins("deviation", deviationGo)
	quotient  = newTwins("quotient", quotientGo)
)

// Squares gives the high and the low byte of each pixel's square, so that they can share a ring and a
// [Sum] with the pixels.
func Squares(high, low, src []uint8) {
	squares.pick(len(high))(high, first(low, len(high)), first(src, len(high)))
}

// Deviation gives ⌊2^shift·√(count·squares − sums²)⌋, or 0 where the difference is negative. From the
// sums of count samples and of their squares, that is count·2^shift times their standard deviation.
// Both terms, and the square of the result, must be below 2⁵².
func Deviation(dst, squares, sums []int32, count int32, shift int) {
	deviation.pick(len(dst))(dst, first(squares, len(dst)), first(sums, len(dst)), count, 2*shift)
}

// Quotient gives scale·top/bottom with halves rounded up, clamped to ±limit, or 0 where bottom is not
// above 0. Neither scale nor limit may be negative.
func Quotient(dst []int16, top, bottom []int32, scale, limit int16) {
	quotient.pick(len(dst))(dst, first(top, len(dst)), first(bottom, len(dst)), int32(scale), int32(limit))
}

func squaresGo(high, low, src []uint8) {
	low, src = low[:len(high)], src[:len(high)]
	for x, v := range src {
		square := uint16(v) * uint16(v)
		high[x], low[x] = uint8(square>>8), uint8(square)
	}
}

// deviationGo is exact: a float64 holds every term, and below 2⁵² no root rounds up to a whole number.
func deviationGo(dst, squares, sums []int32, count int32, up int) {
	gain := math.Ldexp(1, up)
	squares, sums = squares[:len(dst)], sums[:len(dst)]
	for x := range dst {
		spread := float64(count)*float64(squares[x]) - float64(sums[x])*float64(sums[x])
		if spread < 0 {
			spread = 0
		}
		dst[x] = int32(math.Sqrt(spread * gain))
	}
}

// quotientLift makes a quotient positive, so that truncating rounds it down.
const quotientLift = 1 << 15

// quotientGo is exact: a quotient is a whole number and a half, which a float64 holds, or at least 2⁻³²
// from any, and the float's error is below 2⁻³⁶.
func quotientGo(dst []int16, top, bottom []int32, scale, limit int32) {
	top, bottom = top[:len(dst)], bottom[:len(dst)]
	for x := range dst {
		var q float64
		if bottom[x] > 0 {
			q = float64(scale) * float64(top[x]) / float64(bottom[x])
		}
		if math.Abs(q) > float64(limit) {
			q = math.Copysign(float64(limit), q)
		}
		dst[x] = int16(int32(q+(quotientLift+0.5)) - quotientLift)
	}
}
