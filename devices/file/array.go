package file

import (
	"errors"
	"math"

	"github.com/edgerow/edgerow/devices/internal/npy"
	"github.com/edgerow/edgerow/stream"
)

// arrayWriter writes .npy. A file gets one array, whose header learns the number of frames at the
// end. A pipe cannot go back to its header, so it gets one whole array a frame.
type arrayWriter struct {
	out    *output
	format stream.Format
	header []byte
	frames int
	row    []byte
}

func (a *arrayWriter) BeginFrame(_ stream.Frame, f stream.Format) error {
	if a.frames == math.MaxInt32 {
		return errors.New("too many frames for one array")
	}
	if a.frames == 0 {
		a.format, a.header = f, npy.Header(f, 0)
	} else if a.out.seekable {
		return nil
	}
	_, err := a.out.Write(a.header)
	return err
}

func (a *arrayWriter) WriteRow(row stream.Row) error {
	a.row = npy.AppendRow(a.row[:0], a.format, row)
	_, err := a.out.Write(a.row)
	return err
}

func (a *arrayWriter) EndFrame() error {
	a.frames++
	return nil
}

func (a *arrayWriter) finish() error {
	if a.frames < 2 || !a.out.seekable {
		return nil
	}
	_, err := a.out.WriteAt(npy.Header(a.format, a.frames), 0)
	return err
}
