package raw

import (
	"io"

	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/stream"
)

// Writer is a [stream.Sink] that writes 8-bit views as bare rows of gray or rgb24.
type Writer struct {
	To io.Writer
	// AlwaysRGB repeats grey in R, G and B.
	AlwaysRGB bool

	format stream.Format
	rgb    []byte
}

// BeginFrame implements [stream.Sink].
func (w *Writer) BeginFrame(_ stream.Frame, f stream.Format) error {
	w.format = f
	return picture.CheckView(f)
}

// WriteRow implements [stream.Sink].
func (w *Writer) WriteRow(row stream.Row) error {
	data := row.Planes[0][:w.format.Width]
	if w.format.Color || w.AlwaysRGB {
		w.rgb = picture.AppendRGB(w.rgb[:0], row.Planes, w.format.Width)
		data = w.rgb
	}
	_, err := w.To.Write(data)
	return err
}

// EndFrame implements [stream.Sink].
func (w *Writer) EndFrame() error { return nil }
