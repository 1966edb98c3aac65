package design

import (
	"math"
	"slices"

	"github.com/edgerow/edgerow/fixedpoint"
)

// Report is what `edgerow kernel` shows of a filter. stream.Kernel explains the fields.
type Report struct {
	Real     Filter
	Passes   []Pass
	Out      fixedpoint.Format
	MaxError float64
}

// Pass is one set of taps with its integer form. stream.KernelPass explains the fields.
type Pass struct {
	Channel, Column int
	Real            [][]float64
	Fixed           [][]int32
	Divisor         float64
}

// Report describes the filter.
func (x *Fixed) Report() Report {
	r := Report{Real: x.Real, Out: x.Out, MaxError: x.MaxError()}
	for k, pass := range x.down {
		r.Passes = append(r.Passes, Pass{-1, k, x.Real.Down[k : k+1], [][]int32{pass.weights}, pass.scale})
	}
	for c, rows := range x.channels {
		if x.down == nil {
			r.Passes = append(r.Passes, Pass{c, -1, x.Real.Channels[c], rows, math.Ldexp(1, x.bits)})
		}
		for k, pass := range x.down {
			if taps := x.Real.Channels[c][k]; nonZero(taps) > 0 {
				r.Passes = append(r.Passes, Pass{c, k, [][]float64{taps}, rows[k : k+1], math.Ldexp(1/pass.gain(), x.bits)})
			}
		}
	}
	return r
}

// BoxReport describes a mean that is worked out from whole sums, and rounded once.
func BoxReport(width, height int, out fixedpoint.Format) Report {
	pass := func(channel, n int) Pass {
		return Pass{channel, 0, [][]float64{slices.Repeat([]float64{1 / float64(n)}, n)}, [][]int32{slices.Repeat([]int32{1}, n)}, float64(n)}
	}
	down, across := pass(-1, height), pass(0, width)
	return Report{Real: Separable(down.Real, across.Real), Passes: []Pass{down, across}, Out: out, MaxError: 0.5}
}
