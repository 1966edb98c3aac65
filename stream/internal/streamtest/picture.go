// Package streamtest helps to test pipelines: it makes pictures, runs pipelines on them, and has the
// slow and obvious whole-frame operations from which tests build their references.
package streamtest

import (
	"math"
	"math/rand/v2"

	"github.com/edgerow/edgerow/stream"
)

// Picture is a whole frame of values in true units, one plane for each channel.
type Picture struct {
	Width, Height int
	Planes        [][]float64
}

// Draw returns a picture of one plane whose values f gives.
func Draw(width, height int, f func(x, y int) float64) Picture {
	plane := make([]float64, width*height)
	for i := range plane {
		plane[i] = f(i%width, i/width)
	}
	return Picture{width, height, [][]float64{plane}}
}

// Noise returns uniform noise in 0..255.
func Noise(rng *rand.Rand, width, height int) Picture {
	return Draw(width, height, func(int, int) float64 { return float64(rng.IntN(256)) })
}

// Extremes returns a random mix of 0 and 255, which finds overflows.
func Extremes(rng *rand.Rand, width, height int) Picture {
	return Draw(width, height, func(int, int) float64 { return float64(255 * rng.IntN(2)) })
}

// Scene stands in for a photograph: discs of any contrast on a shaded ground, with a little noise.
func Scene(rng *rand.Rand, width, height int) Picture {
	type disc struct{ x, y, radius, step float64 }
	discs := make([]disc, 12)
	w, h := float64(width), float64(height)
	for i := range discs {
		discs[i] = disc{w * rng.Float64(), h * rng.Float64(), 2 + (w+h)/6*rng.Float64(), 160*rng.Float64() - 80}
	}
	return Draw(width, height, func(column, row int) float64 {
		x, y := float64(column), float64(row)
		v := 128 + 30*math.Sin(x/23+y/41) + 3*rng.NormFloat64()
		for _, d := range discs {
			v += d.step * min(max(d.radius-math.Hypot(x-d.x, y-d.y), 0), 1) * (0.7 + 0.3*math.Sin(y/7))
		}
		return Byte(v)
	})
}

// Byte rounds halves up and clamps to 0..255.
func Byte(v float64) float64 { return min(max(HalfUp(v), 0), 255) }

// HalfUp rounds halves up.
func HalfUp(v float64) float64 { return math.Floor(v + 0.5) }

// Join puts the planes of pictures of one size together.
func Join(pictures ...Picture) Picture {
	joined := Picture{Width: pictures[0].Width, Height: pictures[0].Height}
	for _, p := range pictures {
		joined.Planes = append(joined.Planes, p.Planes...)
	}
	return joined
}

// Plane returns one plane as a picture.
func (p Picture) Plane(plane int) Picture {
	return Picture{p.Width, p.Height, p.Planes[plane : plane+1]}
}

// At returns a value of the first plane.
func (p Picture) At(x, y int) float64 { return p.Planes[0][y*p.Width+x] }

// EachPlane applies f to each plane alone, and joins the results.
func (p Picture) EachPlane(f func(Picture) Picture) Picture {
	results := make([]Picture, len(p.Planes))
	for i := range results {
		results[i] = f(p.Plane(i))
	}
	return Join(results...)
}

// Map applies f to every value.
func (p Picture) Map(f func(float64) float64) Picture {
	return p.EachPlane(func(p Picture) Picture {
		return Draw(p.Width, p.Height, func(x, y int) float64 { return f(p.At(x, y)) })
	})
}

// Reduce makes one plane by applying f to the channels of each pixel.
func (p Picture) Reduce(f func(channels []float64) float64) Picture {
	channels := make([]float64, len(p.Planes))
	return Draw(p.Width, p.Height, func(x, y int) float64 {
		for c, plane := range p.Planes {
			channels[c] = plane[y*p.Width+x]
		}
		return f(channels)
	})
}

// Peak returns the largest absolute value.
func (p Picture) Peak() (peak float64) {
	for _, plane := range p.Planes {
		for _, v := range plane {
			peak = max(peak, math.Abs(v))
		}
	}
	return peak
}

// Frame rounds the picture to bytes: Gray from one plane, or RGB24 from three.
func (p Picture) Frame() stream.Frame {
	frame := stream.Frame{Width: p.Width, Height: p.Height, Stride: p.Width * len(p.Planes)}
	if len(p.Planes) == 3 {
		frame.Pixels = stream.RGB24
	}
	for i := range p.Width * p.Height {
		for _, plane := range p.Planes {
			frame.Pix = append(frame.Pix, uint8(Byte(plane[i])))
		}
	}
	return frame
}
