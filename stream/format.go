package stream

import "github.com/edgerow/edgerow/fixedpoint"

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
