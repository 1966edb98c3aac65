package stream

import (
	"errors"

	"github.com/edgerow/edgerow/fixedpoint"
)

// Kernel describes a linear stage as it runs on an 8-bit picture. Taps are given in rows, as they lie
// on the picture: that is, for correlation.
type Kernel struct {
	// Taps has the real kernel of each channel of the result, with all passes taken together.
	Taps [][][]float64
	// Left and Top count the taps before the one that lies on the pixel.
	Left, Top int
	// Separable is set when each channel's kernel is a column times a row.
	Separable bool
	// Passes are the sums that run, the vertical ones first.
	Passes []KernelPass
	Result fixedpoint.Format
	// MaxError bounds how far a result is from the unrounded true one, on any picture.
	MaxError float64
}

// KernelPass is a set of taps with its fixed-point form.
type KernelPass struct {
	// Channel is that of the result to which the pass adds, or -1 for a vertical pass.
	Channel int
	// Column numbers a vertical pass, or is the one whose result this pass reads. It is -1 for a pass
	// that reads the picture itself.
	Column int
	// Fixed, divided by Divisor, stands for Real. A vertical pass has them in one row.
	Real    [][]float64
	Fixed   [][]int32
	Divisor float64
}

// Kernel describes a stage that is one linear filter, such as gaussian, gabor or correlate. For any
// other it gives a [*StageError] that lists those.
func (s Stage) Kernel() (Kernel, error) {
	if s.call.Definition == nil {
		return Kernel{}, &StageError{Err: errors.New("the Stage is empty; get one from Parse")}
	}
	report, err := s.call.Report()
	if err != nil {
		return Kernel{}, &StageError{Stage: s.String(), Err: err}
	}
	k := Kernel{Left: report.Real.Left, Top: report.Real.Top, Separable: true, Result: report.Out, MaxError: report.MaxError}
	for c := range report.Real.Channels {
		taps := report.Real.Kernel(c)
		k.Taps, k.Separable = append(k.Taps, taps), k.Separable && taps.IsSeparable()
	}
	for _, pass := range report.Passes {
		k.Passes = append(k.Passes, KernelPass(pass))
	}
	return k, nil
}
