package stream

import (
	"fmt"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// Kind says what the channels of a pixel mean.
type Kind string

// The kinds of pixel.
const (
	Scalar Kind = "scalar" // one value
	Angle  Kind = "angle"  // one value, in degrees
	Vector Kind = "vector" // x, y
	Tensor Kind = "tensor" // xx, xy, yy
	Stack  Kind = "stack"  // any number of unrelated values
)

// Format describes the rows that leave a stage or a pipeline.
type Format struct {
	Width, Height int
	Kind          Kind
	// Channels counts the values that a pixel has in each colour.
	Channels int
	// Color is set when a row holds red's channels, then green's, then blue's.
	Color bool
	// Samples gives the range, fraction bits and lane that all channels share.
	Samples fixedpoint.Format
	// Binary is set when every sample is 0 or 255, as in an edge map.
	Binary bool
}

// Planes returns how many planes each [Row] has.
func (f Format) Planes() int {
	if f.Color {
		return 3 * f.Channels
	}
	return f.Channels
}

// RowBytes returns the length of all of a row's planes together.
func (f Format) RowBytes() int { return engineFormat(f).RowBytes() }

// check is for formats that a caller made.
func (f Format) check() error {
	channels, known := map[Kind]int{Scalar: 1, Angle: 1, Vector: 2, Tensor: 3, Stack: min(max(f.Channels, 1), maxChannels)}[f.Kind]
	switch {
	case !known:
		return fmt.Errorf("%q is not a Kind; use Scalar, Angle, Vector, Tensor or Stack", f.Kind)
	case f.Channels != channels:
		return fmt.Errorf("a %s cannot have %d Channels; use %d", f.Kind, f.Channels, channels)
	case f.Samples.Min > f.Samples.Max || !f.Samples.Fits() || f.Samples.Frac < 0 || f.Kind == Angle && f.Samples.Max < 1:
		return fmt.Errorf("the Samples %+v are no range of int32 values", f.Samples)
	}
	return checkSize(f.Width, f.Height)
}

func publicFormat(f engine.Format) Format {
	return Format{f.Width, f.Height, Kind(f.Kind), f.Channels, f.Color, f.Samples, f.Binary}
}

func engineFormat(f Format) engine.Format {
	return engine.Format{
		Width: f.Width, Height: f.Height, Kind: engine.Kind(f.Kind), Channels: f.Channels,
		Color: f.Color, Samples: f.Samples, Binary: f.Binary,
	}
}

// Row is one row of a result. Its memory belongs to the pipeline: read it during the call that
// delivers it, and copy what must last longer.
type Row struct {
	// Y counts from 0 at the top of each frame.
	Y int
	// Planes has one slice for each channel. Where the lane is uint8 these are the samples;
	// [Row.Int16] and [Row.Int32] read the wider lanes.
	Planes [][]byte
}

// Int16 returns a plane of a row whose lane is int16.
func (r Row) Int16(plane int) []int16 { return fixedpoint.As[int16](r.Planes[plane]) }

// Int32 returns a plane of a row whose lane is int32.
func (r Row) Int32(plane int) []int32 { return fixedpoint.As[int32](r.Planes[plane]) }
