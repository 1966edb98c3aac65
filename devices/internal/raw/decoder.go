package raw

import (
	"errors"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/planar"
	"github.com/edgerow/edgerow/stream"
)

// Decoder reads headerless frames.
type Decoder struct {
	*planar.Reader
	in     *input.Reader
	spec   Spec
	origin int64
}

// NewDecoder returns an [input.Streamer] of the frames in in. A regular file of the wrong length is
// refused here, before any garbled frame comes out of it; a pipe is found out at its end.
func NewDecoder(in *input.Reader, spec Spec, color bool) (*Decoder, error) {
	l, err := spec.Layout()
	if err != nil {
		return nil, err
	}
	if length := in.Remaining(); in.Regular() && !spec.Fits(length) {
		return nil, &input.FrameError{
			Frame: uint64(length / l.FrameBytes()),
			Err:   input.AtRow(l.RowAt(length%l.FrameBytes()), spec.misfit(length)),
		}
	}
	rows, err := planar.NewReader(in, l, color)
	return &Decoder{Reader: rows, in: in, spec: spec, origin: in.Offset()}, err
}

// Begin implements [input.Decoder].
func (d *Decoder) Begin(uint64) (stream.Frame, error) {
	if _, err := d.in.Peek(1); err != nil {
		return stream.Frame{}, err
	}
	frame, err := d.Start()
	return frame, d.explain(err)
}

// Row implements [input.Streamer].
func (d *Decoder) Row(y int) ([]byte, error) {
	row, err := d.Reader.Row(y)
	return row, d.explain(err)
}

// Finish implements [input.Streamer].
func (d *Decoder) Finish(y int) error { return d.explain(d.Reader.Finish(y)) }

func (d *Decoder) explain(err error) error {
	if !errors.Is(err, input.ErrCut) || d.in.Regular() {
		return err
	}
	misfit := d.spec.misfit(d.in.Offset() + int64(len(d.in.Buffered())) - d.origin)
	if inRow, ok := errors.AsType[*input.RowError](err); ok {
		return input.AtRow(inRow.Row, misfit)
	}
	return misfit
}
