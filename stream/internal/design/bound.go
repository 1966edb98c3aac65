package design

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
)

// measures are facts about a filter's real kernels that do not depend on how it is quantised.
type measures struct {
	// low and high bound the true result, in units of the input's last bit.
	low, high float64
	// response is about the peak on a picture of contrast 1: the less of what noise gives, which is
	// the root of the taps' squares, and what the edges in a photograph give.
	response float64
}

func (f Filter) measure(in fixedpoint.Format) (m measures) {
	for c := range f.Channels {
		var positive, negative, squares float64
		for _, taps := range f.Kernel(c) {
			for _, tap := range taps {
				if tap > 0 {
					positive += tap
				} else {
					negative += tap
				}
			}
			squares += dot(taps, taps)
		}
		gains := []float64{positive, negative}
		m.low = min(m.low, dot(gains, []float64{float64(in.Min), float64(in.Max)}))
		m.high = max(m.high, dot(gains, []float64{float64(in.Max), float64(in.Min)}))
		m.response = max(m.response, min(math.Sqrt(squares), (positive-negative)/8))
	}
	return m
}

// drift bounds the error of the horizontal sums on a picture whose values span at most contrast. Both
// are in units of the input's last bit.
func (x *Fixed) drift(contrast float64) (worst float64) {
	var residue float64
	if f := x.Real; f.given != nil {
		residue = sumAbs(f.given.minus(Filter{Down: f.Down, Channels: f.Channels}.Kernel(0)))
	}
	for c, rows := range x.channels {
		// The kernel that runs differs from the true one by taps whose sizes add up to spread, and whose
		// sum is offset. The first meets only the picture's contrast, but the second all its brightness.
		spread, offset, rounding := residue, 0.0, 0.0
		for k, weights := range rows {
			pass, across := x.row(k), x.Real.Channels[c][k]
			unit := math.Ldexp(pass.gain(), -x.bits)
			down, downWeights := []float64{1}, []int32{1}
			if x.down != nil {
				down, downWeights = x.Real.Down[k], pass.weights
			}
			spread += float64(sumAbs(down)*distance(weights, unit, across)) + float64(distance(downWeights, 1/pass.scale, down)*sumAbs(weights)*unit)
			offset += sum(downWeights)*sum(weights)*unit/pass.scale - float64(sum(down)*sum(across))
			if pass.shift > 0 {
				rounding += math.Ldexp(sumAbs(weights), -x.bits-1)
			}
		}
		worst = max(worst, float64(spread*contrast/2)+float64(math.Abs(offset)*float64(x.In.Peak()))+rounding)
	}
	return worst
}

// distance adds up how far each weight, times unit, is from its tap.
func distance(weights []int32, unit float64, taps []float64) (total float64) {
	for i, weight := range weights {
		total += math.Abs(float64(float64(weight)*unit) - taps[i])
	}
	return total
}

// errorAt is drift with the last rounding added.
func (x *Fixed) errorAt(contrast float64) float64 {
	if x.outShift() == 0 {
		return x.drift(contrast)
	}
	return x.drift(contrast) + math.Ldexp(0.5, x.In.Frac-x.Out.Frac)
}

func span(f fixedpoint.Format) float64 { return float64(f.Max - f.Min) }

// MaxError bounds, for any picture, how far a result is from the unrounded true one, in true units.
func (x *Fixed) MaxError() float64 { return math.Ldexp(x.errorAt(span(x.In)), -x.In.Frac) }

// tightTotal is [Fixed.total], narrowed by the true range and the error. That matters where a channel
// has several passes, which cannot all be at their extremes together.
func (x *Fixed) tightTotal(m measures) fixedpoint.Format {
	total := x.total()
	slack := x.drift(span(x.In)) + float64(1e-9*(m.high-m.low))
	total.Min = max(total.Min, int64(math.Floor(math.Ldexp(m.low-slack, x.bits))))
	total.Max = min(total.Max, int64(math.Ceil(math.Ldexp(m.high+slack, x.bits))))
	return total
}
