// Package design turns a linear filter's real taps into integer sums, and bounds their error.
//
// Its floats come out the same on every CPU, so the decisions that rest on them do too. That takes
// two rules, which also bind whoever designs taps for it: use [Exp] and [SinCos] in place of package
// math's, and wrap in float64() each product that is then added, which stops Arm from fusing the two.
package design

import (
	"math"
	"slices"
)

// Kernel holds rows of taps as they lie on the picture.
type Kernel [][]float64

// Filter gives one or more channels from each plane of its input.
type Filter struct {
	// Down has the taps of each vertical pass, all of one length. A filter in one pass has none.
	Down [][]float64
	// Channels have kernels of one size. Row k applies to the result of Down[k], or where there is no
	// Down, to row k of the window.
	Channels []Kernel
	// Left and Top count the taps before the one that lies on the pixel.
	Left, Top int

	// given is the kernel that [Fastest] split, from which the passes may differ a little.
	given Kernel
}

// Dense returns a filter in one pass, anchored at half its size, rounded down.
func Dense(channels ...Kernel) Filter {
	return Filter{Channels: channels, Left: len(channels[0][0]) / 2, Top: len(channels[0]) / 2}
}

// Separable returns a filter in two passes. Shorter taps are centred among the longer, nil stands for
// zeros, and passes that add nothing are left out.
func Separable(down [][]float64, channels ...Kernel) Filter {
	width, height := longest(slices.Concat(channels...)), longest(down)
	f := Filter{Channels: make([]Kernel, len(channels)), Left: width / 2, Top: height / 2}
	for k, taps := range down {
		used := slices.ContainsFunc(channels, func(c Kernel) bool { return sumAbs(c[k]) > 0 })
		if !used || sumAbs(taps) == 0 {
			continue
		}
		f.Down = append(f.Down, centred(taps, height))
		for c, channel := range channels {
			f.Channels[c] = append(f.Channels[c], centred(channel[k], width))
		}
	}
	return f
}

func longest(rows [][]float64) (n int) {
	for _, row := range rows {
		n = max(n, len(row))
	}
	return n
}

func centred(taps []float64, n int) []float64 {
	out := make([]float64, n)
	copy(out[(n-len(taps))/2:], taps)
	return out
}

// Size returns the width and height of the window.
func (f Filter) Size() (width, height int) {
	if f.Down == nil {
		return len(f.Channels[0][0]), len(f.Channels[0])
	}
	return len(f.Channels[0][0]), len(f.Down[0])
}

// Kernel returns what one channel does, all passes taken together.
func (f Filter) Kernel(channel int) Kernel {
	switch {
	case f.Down == nil:
		return f.Channels[channel]
	case f.given != nil:
		return f.given
	}
	k := blank(f.Size())
	for pass, across := range f.Channels[channel] {
		for j, tap := range f.Down[pass] {
			addScaled(k[j], across, tap)
		}
	}
	return k
}

func blank(width, height int) Kernel {
	return slices.Collect(slices.Chunk(make([]float64, width*height), width))
}

func (k Kernel) flat() []float64 { return slices.Concat(k...) }

// Sum adds up the taps.
func (k Kernel) Sum() float64 { return sum(k.flat()) }

// Divided returns the kernel with each tap divided by a number.
func (k Kernel) Divided(divisor float64) Kernel {
	return slices.Collect(slices.Chunk(divided(k.flat(), divisor), len(k[0])))
}

// Flipped returns the kernel turned by 180°.
func (k Kernel) Flipped() Kernel {
	taps := k.flat()
	slices.Reverse(taps)
	return slices.Collect(slices.Chunk(taps, len(k[0])))
}

// Balanced reports whether the taps sum to zero, but for the rounding of floats.
func (k Kernel) Balanced() bool { return math.Abs(k.Sum()) <= 1e-12*sumAbs(k.flat()) }
