package design

import "math"

// Sample returns f from -radius to radius.
func Sample(radius int, f func(k float64) float64) []float64 {
	taps := make([]float64, 2*radius+1)
	for i := range taps {
		taps[i] = f(float64(i - radius))
	}
	return taps
}

// Modulated multiplies each tap by f of its distance from the centre.
func Modulated(taps []float64, f func(k float64) float64) []float64 {
	radius := len(taps) / 2
	return Sample(radius, func(k float64) float64 { return taps[int(k)+radius] * f(k) })
}

// Gaussian returns the taps of a Gaussian's derivative: the Gaussian times the polynomial that makes
// them answer xⁿ/n! with 1 and lower powers with 0. The radius is ⌈3σ⌉, or ⌈4σ⌉ from order 2.
func Gaussian(sigma float64, order int) []float64 {
	radius := int(math.Ceil(3 * sigma))
	if order >= 2 {
		radius = int(math.Ceil(4 * sigma))
	}
	bell := Sample(radius, func(k float64) float64 { return Exp(-k * k / (2 * sigma * sigma)) })
	weighted := func(p []float64) []float64 {
		return Modulated(bell, func(k float64) float64 { return p[int(k)+radius] })
	}
	// That polynomial is the one of its degree that is orthogonal to all lower ones under the Gaussian,
	// and each of those follows from the two before it.
	var lower []float64
	p := Sample(radius, func(float64) float64 { return 1 })
	norm, lowerNorm, factorial := sum(bell), 1.0, 1.0
	for n := 1; n <= order; n++ {
		next := Modulated(p, func(k float64) float64 { return k })
		addScaled(next, lower, -norm/lowerNorm)
		lower, p, lowerNorm = p, next, norm
		norm, factorial = dot(weighted(p), p), factorial*float64(n)
	}
	return Times(weighted(p), factorial/norm)
}

// Disc weighs each pixel by its share of a disc's area.
func Disc(diameter float64) Kernel {
	radius := diameter / 2
	reach := int(math.Ceil(float64(radius) - 0.5))
	k := blank(2*reach+1, 2*reach+1)
	for y := range reach + 1 {
		for x := range y + 1 {
			area := discArea(float64(x), float64(y), radius)
			for _, at := range [][2]int{{x, y}, {-x, y}, {x, -y}, {-x, -y}} {
				k[reach+at[1]][reach+at[0]], k[reach+at[0]][reach+at[1]] = area, area
			}
		}
	}
	return k.Divided(k.Sum())
}

// discArea returns how much of the pixel at 0 ≤ x ≤ y a disc covers. The rim is flat there, so thin
// upright strips measure it well.
func discArea(x, y, radius float64) (area float64) {
	rim := func(x float64) float64 { return math.Sqrt(max(float64(radius*radius)-float64(x*x), 0)) }
	switch {
	case rim(x+0.5) >= y+0.5:
		return 1
	case rim(max(x-0.5, 0)) <= y-0.5:
		return 0
	}
	const strips = 256
	for i := range strips {
		height := rim(x - 0.5 + float64((float64(i)+0.5)/strips))
		area += max(min(height, y+0.5)-max(-height, y-0.5), 0)
	}
	return area / strips
}

// Line weighs each pixel by its share of the area of a stroke one pixel wide, at an angle in degrees.
func Line(length, angle float64) Kernel {
	sin, cos := SinCos(angle)
	along, aside := point{cos, sin}, point{-sin, cos}
	reach := func(a, b float64) int {
		// A stroke that ends on a pixel's edge must not take in the next.
		return int(math.Ceil(float64((float64(length*math.Abs(a))+math.Abs(b))/2) - 0.5 - 1e-9))
	}
	across, down := reach(cos, sin), reach(sin, cos)
	k := blank(2*across+1, 2*down+1)
	for j := range down + 1 {
		for i := range k[j] {
			x, y := float64(i-across), float64(j-down)
			if math.Abs(aside.dot(point{x, y})) > 1.25 {
				continue
			}
			pixel := polygon{{x - 0.5, y - 0.5}, {x + 0.5, y - 0.5}, {x + 0.5, y + 0.5}, {x - 0.5, y + 0.5}}
			if area := pixel.within(along, float64(length/2)).within(aside, 0.5).area(); area > 1e-9 {
				k[j][i], k[2*down-j][2*across-i] = area, area
			}
		}
	}
	return k.Divided(k.Sum())
}
