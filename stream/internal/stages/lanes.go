package stages

import (
	"math"
	"unsafe"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// A row function works in one lane, while a row's lane follows from its range. These adapters
// bridge the two, and cost nothing where they already agree.

// laneReader presents rows in another lane.
type laneReader struct {
	convert *kernels.Sum
	scratch []byte
	source  [1][]byte
}

// readAs prepares to read one plane of the format in a lane at least as wide, shifted left.
func readAs(m *engine.Memory, f engine.Format, lane fixedpoint.Lane, shift int) *laneReader {
	r := &engine.Make[laneReader](m, 1)[0]
	if f.Lane() != lane || shift != 0 {
		r.convert, r.scratch = m.Sum(scaled(f.Samples, 1<<shift, 0, lane)), m.Row(f.Width, lane)
	}
	return r
}

// row returns the converted plane, which is valid until the next call.
func (r *laneReader) row(src []byte) []byte {
	if r.convert == nil {
		return src
	}
	r.source[0] = src
	r.convert.Apply(r.scratch, r.source[:])
	r.source[0] = nil
	return r.scratch
}

// laneWriter takes rows in another lane.
type laneWriter struct {
	convert *kernels.Sum
	scratch [1][]byte
}

// writeAs prepares to write planes of the format in any lane that holds their values.
func writeAs(m *engine.Memory, f engine.Format, lane fixedpoint.Lane) *laneWriter {
	w := &engine.Make[laneWriter](m, 1)[0]
	if f.Lane() != lane {
		w.convert, w.scratch[0] = m.Sum(scaled(wholeLane(lane), 1, 0, f.Lane())), m.Row(f.Width, lane)
	}
	return w
}

// row returns where to write what is meant for dst.
func (w *laneWriter) row(dst []byte) []byte {
	if w.convert == nil {
		return dst
	}
	return w.scratch[0]
}

// finish moves what was written into dst.
func (w *laneWriter) finish(dst []byte) {
	if w.convert != nil {
		w.convert.Apply(dst, w.scratch[:])
	}
}

// wholeLane returns the format of all that a lane can hold.
func wholeLane(lane fixedpoint.Lane) fixedpoint.Format {
	switch lane {
	case fixedpoint.Uint8:
		return fixedpoint.Byte()
	case fixedpoint.Int16:
		return fixedpoint.Format{Min: math.MinInt16, Max: math.MaxInt16}
	}
	return fixedpoint.Format{Min: math.MinInt32, Max: math.MaxInt32}
}

func int16s(row []byte) []int16 { return fixedpoint.As[int16](row) }
func int32s(row []byte) []int32 { return fixedpoint.As[int32](row) }

// bitMask views a row that holds one bit for each pixel.
func bitMask(row []byte) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(row))), len(row)/8)
}
