package design

import (
	"errors"
	"math"
	"slices"

	"github.com/edgerow/edgerow/fixedpoint"
)

// Goal says what is wanted of a filter's result.
type Goal struct {
	// Out, if set, is the result's format. It is then within one unit of the rounded true result, and
	// clamped to the lane. Otherwise [Fix] picks the format, and keeps within Tolerance.
	Out *fixedpoint.Format
	// Tolerance is the error allowed on a faint picture, in units of the input's last bit. Zero means
	// the filter's own [Filter.Tolerance].
	Tolerance float64
	// Finer, if above 1, divides the tolerance. A photograph has far less fine detail than noise of its
	// contrast, so a filter that answers nothing else has a lower peak.
	Finer float64
	// MaxFrac limits the result's fraction bits.
	MaxFrac int
	// Vector leaves a result of 16 bits room for its length.
	Vector bool
	// ZeroBorder says that the rows between the passes are padded with zeros.
	ZeroBorder bool
	// Precise rules out 16-bit arithmetic, unless it is exact.
	Precise bool
}

// The reasons for which [Fix] refuses a filter.
var (
	ErrOverflow  = errors.New("the result does not fit in 32 bits")
	ErrUnderflow = errors.New("the result is too small for its fraction bits")
)

// faintContrast returns the span of the faintest picture on which accuracy is promised: 16 grey
// levels, or where earlier stages have widened the range beyond what pictures use, 1/512 of it.
func faintContrast(in fixedpoint.Format) float64 {
	if in.Lane() == fixedpoint.Uint8 {
		return (span(in) + 1) / 16
	}
	return span(in) / 512
}

// Tolerance returns 0.5% of the filter's peak on a faint picture.
func (f Filter) Tolerance(in fixedpoint.Format) float64 { return f.measure(in).tolerance(in) }

func (m measures) tolerance(in fixedpoint.Format) float64 {
	return 0.005 * faintContrast(in) * m.response
}

// arithmetic is one way to run a filter.
type arithmetic struct {
	narrowDown, narrowOut bool
	// middlePeak bounds the integers between the passes. Within an int16 the second pass is narrow too.
	middlePeak float64
}

const (
	// widePeak leaves the sums and later stages some room in 32 bits.
	widePeak = 1 << 30
	// vectorPeak, times √2, still fits in an int16.
	vectorPeak = 23169
)

// arithmetics are in order of speed. Within half an int16, equal weights share a multiplication.
var arithmetics = []arithmetic{
	{narrowDown: true, middlePeak: math.MaxInt16 / 2, narrowOut: true},
	{narrowDown: true, middlePeak: math.MaxInt16, narrowOut: true},
	{narrowDown: true, middlePeak: math.MaxInt16 / 2},
	{narrowDown: true, middlePeak: math.MaxInt16},
	{narrowDown: true, middlePeak: widePeak},
	{middlePeak: widePeak},
}

// Fix quantises a filter: exactly if its taps allow that, or else with the fastest arithmetic whose
// error is provably small enough. The range of in must include 0.
func Fix(f Filter, in fixedpoint.Format, goal Goal) (*Fixed, error) {
	if in.Peak() == 0 {
		in.Max = 1
	}
	m := f.measure(in)
	peak := math.Ldexp(max(m.high, -m.low), -in.Frac)
	if !(peak <= math.MaxInt32) {
		return nil, ErrOverflow
	}
	if x := exactly(f, in); x != nil {
		return x, x.setOut(x.total(), math.MaxInt32, goal)
	}
	if goal.Out == nil && peak < math.Ldexp(1, 16-goal.MaxFrac) {
		return nil, ErrUnderflow
	}
	contrast, tolerance := faintContrast(in), goal.Tolerance
	if goal.Out != nil {
		contrast, tolerance = span(in), math.Ldexp(0.75, in.Frac-goal.Out.Frac)
	} else if tolerance == 0 {
		tolerance = m.tolerance(in) / max(goal.Finer, 1)
	}
	last := len(arithmetics) - 1
	for _, a := range arithmetics[:last] {
		// A filter of one pass has no middle, so one choice of it is enough.
		if goal.Precise || f.Down == nil && a.middlePeak != math.MaxInt16 {
			continue
		}
		if x, err := a.apply(f, in, m, goal); err == nil && x.errorAt(contrast) <= tolerance {
			return x, nil
		}
	}
	return arithmetics[last].apply(f, in, m, goal)
}

// exactly returns nil unless the filter can run with no error before its last rounding.
func exactly(f Filter, in fixedpoint.Format) *Fixed {
	downBits, ok := exactBits(slices.Concat(f.Down...))
	if !ok {
		return nil
	}
	bits, ok := exactBits(slices.Concat(slices.Concat(f.Channels...)...))
	if !ok {
		return nil
	}
	x := &Fixed{Real: f, In: in, Middle: in}
	for range f.Down {
		x.addDown(math.Ldexp(1, downBits), 0, false)
	}
	if !x.Middle.Fits() {
		return nil
	}
	x.setChannels(downBits + bits)
	return x
}

func (a arithmetic) apply(f Filter, in fixedpoint.Format, m measures, goal Goal) (*Fixed, error) {
	x := &Fixed{Real: f, In: in, Middle: in}
	narrow := a.middlePeak <= math.MaxInt16
	centre := narrow && !goal.ZeroBorder
	for _, taps := range f.Down {
		scale, shift := a.downScale(taps, in, centre)
		x.addDown(scale, shift, centre)
	}
	scale := math.Inf(1)
	for _, kernel := range f.Channels {
		var weights []float64
		var bias float64
		for k, taps := range kernel {
			row := divided(taps, x.row(k).gain())
			weights, bias = append(weights, row...), bias+float64(sum(row)*float64(x.row(k).centre))
		}
		scale = min(scale, largestScale(weights, x.Middle, bias, narrow))
	}
	x.setChannels(floorLog2(scale))

	peak := int64(widePeak)
	if a.narrowOut {
		peak = math.MaxInt16
		if goal.Vector {
			peak = vectorPeak
		}
	}
	return x, x.setOut(x.tightTotal(m), peak, goal)
}

// largestScale returns what taps may be multiplied by for a narrow sum, or a wide one, to take them.
// It leaves a little for rounding.
func largestScale(taps []float64, in fixedpoint.Format, bias float64, narrow bool) float64 {
	if !narrow {
		return 1.001 * widePeak / sumAbs(taps)
	}
	total := float64(sumAbs(taps)*float64(in.Peak())) + math.Abs(bias)
	return min((math.MaxInt16-2)/maxAbs(taps), 0.997*math.MaxInt32/total)
}

// downScale stretches a vertical pass so that its result just fills the lane.
func (a arithmetic) downScale(taps []float64, in fixedpoint.Format, centre bool) (scale float64, shift int) {
	m := Dense(Kernel{taps}).measure(in)
	reach := max(m.high, -m.low)
	if centre {
		reach = (m.high - m.low) / 2
	}
	largest := largestScale(taps, in, reach, a.narrowDown)
	gain := min(0.997*a.middlePeak/reach, largest)
	if math.Abs(sum(taps)-1) < 1e-9 {
		// A smoother keeps a constant only if its scale is a power of two.
		gain = math.Ldexp(1, floorLog2(gain))
	}
	shift = floorLog2(largest / gain)
	return math.Ldexp(gain, shift), shift
}

// setOut drops as few fraction bits from the total as it takes to meet peak, but no whole ones.
func (x *Fixed) setOut(total fixedpoint.Format, peak int64, goal Goal) error {
	shift := min(max(total.ShiftToFit(peak), total.Frac-goal.MaxFrac), total.Frac)
	if goal.Out != nil {
		shift = total.Frac - goal.Out.Frac
	}
	if shift < 0 || !x.Middle.Fits() || total.Rounded(shift).Peak() > math.MaxInt32 {
		return ErrOverflow
	}
	if x.Out = total.Rounded(shift); goal.Out != nil {
		x.Out = *goal.Out
	}
	return nil
}

// Given returns a filter of one vertical pass that was quantised elsewhere: the taps of both passes
// to frac fraction bits, with shift bits dropped between them.
func Given(f Filter, in, out fixedpoint.Format, frac, shift int) *Fixed {
	x := &Fixed{Real: f, In: in, Out: out}
	x.addDown(math.Ldexp(1, frac), shift, false)
	x.setChannels(2*frac - shift)
	return x
}

// Align gives vector filters one format, which leaves room for their length, and returns it. It is
// int16 only if all of theirs were, and otherwise as fine as the coarsest of their sums.
func Align(filters []*Fixed) fixedpoint.Format {
	narrow := !slices.ContainsFunc(filters, func(x *Fixed) bool { return x.Out.Peak() > vectorPeak })
	frac := math.MaxInt
	for _, x := range filters {
		if !narrow && x.Out.Peak() <= vectorPeak {
			frac = min(frac, x.Out.Frac+min(x.outShift(), 15))
		} else {
			frac = min(frac, x.Out.Frac)
		}
	}
	// A range with both signs keeps the lane from being uint8.
	common := fixedpoint.Format{Min: -1, Frac: frac}
	for _, x := range filters {
		peak := int64(math.Ceil(math.Ldexp(float64(x.Out.Peak())+0.5, frac-x.Out.Frac)))
		if frac <= x.Out.Frac {
			peak = min(peak, x.Out.Peak())
		}
		common.Min, common.Max = min(common.Min, -peak), max(common.Max, peak)
	}
	if !narrow {
		common.Max = max(common.Max, math.MaxInt16+1)
	}
	for _, x := range filters {
		x.Out = common
	}
	return common
}
