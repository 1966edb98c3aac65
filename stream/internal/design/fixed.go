package design

import (
	"math"
	"slices"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
)

// Fixed is a filter in integers.
type Fixed struct {
	Real Filter
	// Middle covers the rows that the horizontal passes read. In a filter of one pass it is In.
	In, Middle, Out fixedpoint.Format

	down []downPass
	// channels[c][k] are the weights of row k of Real.Channels[c]. Their totals have bits more fraction
	// bits than In.
	channels [][][]int32
	bits     int
}

// downPass is a vertical pass. Each has a scale of its own, so that each fills the lane.
type downPass struct {
	// weights are the real taps times scale.
	weights []int32
	scale   float64
	shift   int
	// result is the range after the shift. Taking centre from it lets a blur use the lane's lower half.
	result fixedpoint.Format
	centre int64
}

// addDown quantises the next vertical pass.
func (x *Fixed) addDown(scale float64, shift int, centre bool) {
	weights := fixedpoint.Quantize(Times(x.Real.Down[len(x.down)], scale), 0)
	pass := downPass{weights: weights, scale: scale, shift: shift, result: x.In.Weighted(weights, 0).Rounded(shift)}
	if centre {
		pass.centre = (pass.result.Min + pass.result.Max) / 2
	}
	if len(x.down) == 0 {
		x.Middle = fixedpoint.Format{}
	}
	x.Middle.Min, x.Middle.Max = min(x.Middle.Min, pass.result.Min-pass.centre), max(x.Middle.Max, pass.result.Max-pass.centre)
	x.down = append(x.down, pass)
}

// row describes what row k of a channel's weights applies to.
func (x *Fixed) row(k int) downPass {
	if x.down == nil {
		return downPass{scale: 1, result: x.In}
	}
	return x.down[k]
}

// gain returns how many times larger than its true value a pass's result is.
func (p downPass) gain() float64 { return math.Ldexp(p.scale, -p.shift) }

// setChannels quantises the horizontal passes. A dense kernel keeps its sum, and each row of a
// separable one its own.
func (x *Fixed) setChannels(bits int) {
	x.bits, x.channels = bits, make([][][]int32, len(x.Real.Channels))
	for c, kernel := range x.Real.Channels {
		if x.down == nil {
			x.channels[c] = slices.Collect(slices.Chunk(fixedpoint.Quantize(kernel.flat(), bits), len(kernel[0])))
			continue
		}
		for k, taps := range kernel {
			x.channels[c] = append(x.channels[c], fixedpoint.Quantize(divided(taps, x.down[k].gain()), bits))
		}
	}
}

// total returns the format of the horizontal sums, before they are rounded.
func (x *Fixed) total() fixedpoint.Format {
	total := fixedpoint.Format{Frac: x.In.Frac + x.bits}
	for _, rows := range x.channels {
		var low, high int64
		for k, weights := range rows {
			part := x.row(k).result.Weighted(weights, 0)
			low, high = low+part.Min, high+part.Max
		}
		total.Min, total.Max = min(total.Min, low), max(total.Max, high)
	}
	return total
}

func (x *Fixed) outShift() int { return x.In.Frac + x.bits - x.Out.Frac }

// Sums returns the vertical sums, for a window whose rows have the given number of planes, and each
// channel's sum over their results. A filter of one pass has only the latter, over the window.
func (x *Fixed) Sums(planes int) (down, channels []kernels.SumSpec) {
	for _, pass := range x.down {
		spec := kernels.SumSpec{In: x.In, Bias: 1<<pass.shift>>1 - pass.centre<<pass.shift, Shift: pass.shift, Out: x.Middle.Lane()}
		spec.Terms = terms(slices.Collect(slices.Chunk(pass.weights, 1)), planes)
		down = append(down, spec)
	}
	if down != nil {
		planes = 1
	}
	for _, rows := range x.channels {
		spec := kernels.SumSpec{Terms: terms(rows, planes), In: x.Middle, Bias: 1 << x.outShift() >> 1, Shift: x.outShift(), Out: x.Out.Lane()}
		for k, pass := range x.down {
			spec.Bias += pass.centre * int64(sum(rows[k]))
		}
		channels = append(channels, spec)
	}
	return down, channels
}

func terms(rows [][]int32, planes int) []kernels.Term {
	all := make([]kernels.Term, 0, nonZero(slices.Concat(rows...)))
	for k, weights := range rows {
		for i, weight := range weights {
			if weight != 0 {
				all = append(all, kernels.Term{Row: k * planes, X: i, Weight: weight})
			}
		}
	}
	return all
}
