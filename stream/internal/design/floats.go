package design

import "math"

// Exp is math.Exp to 13 digits, for x from -700 to 700.
func Exp(x float64) float64 {
	twos := math.Round(x / math.Ln2)
	x -= float64(twos * math.Ln2)
	series := 1.0
	for n := 14.0; n > 0; n-- {
		series = 1 + series*x/n
	}
	return math.Ldexp(series, int(twos))
}

// SinCos returns the sine and cosine of an angle in degrees. They are exact on the axes.
func SinCos(degrees float64) (sin, cos float64) {
	degrees = math.Mod(degrees, 360)
	quarters := math.Round(degrees / 90)
	x := (degrees - float64(90*quarters)) * (math.Pi / 180)
	sin, cos = 1, 1
	for n := 18.0; n > 0; n -= 2 {
		sin, cos = 1-sin*x*x/(n*(n+1)), 1-cos*x*x/(n*(n-1))
	}
	sin = float64(sin * x)
	for range int(quarters) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}

// Times returns the taps multiplied by a factor.
func Times(taps []float64, factor float64) []float64 {
	out := make([]float64, len(taps))
	addScaled(out, taps, factor)
	return out
}

// Plus adds two sets of taps, the second centred on the first and no longer than it.
func Plus(a, b []float64) []float64 {
	out := centred(b, len(a))
	addScaled(out, a, 1)
	return out
}

func addScaled(dst, taps []float64, factor float64) {
	for i, tap := range taps {
		dst[i] += float64(factor * tap)
	}
}

func divided(taps []float64, divisor float64) []float64 {
	out := make([]float64, len(taps))
	for i, tap := range taps {
		out[i] = tap / divisor
	}
	return out
}

func sum[T int32 | float64](taps []T) (total float64) {
	for _, tap := range taps {
		total += float64(tap)
	}
	return total
}

func sumAbs[T int32 | float64](taps []T) (total float64) {
	for _, tap := range taps {
		total += math.Abs(float64(tap))
	}
	return total
}

func maxAbs(taps []float64) (peak float64) {
	for _, tap := range taps {
		peak = max(peak, math.Abs(tap))
	}
	return peak
}

func dot(a, b []float64) (total float64) {
	for i := range a {
		total += float64(a[i] * b[i])
	}
	return total
}

// floorLog2 returns the largest n for which 2ⁿ is at most v.
func floorLog2(v float64) int {
	_, exponent := math.Frexp(v)
	return exponent - 1
}
