package netpbm

import (
	"fmt"
	"io"

	"github.com/edgerow/edgerow/devices/internal/raw"
	"github.com/edgerow/edgerow/stream"
)

// Writer is a [stream.Sink] that writes each 8-bit view as an image: P5 for grey, P6 for colour.
type Writer struct {
	raw.Writer
	header []byte
	format stream.Format
}

// NewWriter returns a writer to w. With alwaysRGB, grey is written as P6 too.
func NewWriter(w io.Writer, alwaysRGB bool) *Writer {
	return &Writer{Writer: raw.Writer{To: w, AlwaysRGB: alwaysRGB}}
}

// BeginFrame implements [stream.Sink].
func (w *Writer) BeginFrame(source stream.Frame, f stream.Format) error {
	if err := w.Writer.BeginFrame(source, f); err != nil {
		return err
	}
	if f != w.format {
		kind := 5
		if f.Color || w.AlwaysRGB {
			kind = 6
		}
		w.format, w.header = f, fmt.Appendf(w.header[:0], "P%d\n%d %d\n255\n", kind, f.Width, f.Height)
	}
	_, err := w.To.Write(w.header)
	return err
}
