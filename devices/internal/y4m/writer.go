package y4m

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/devices/internal/yuv"
	"github.com/edgerow/edgerow/stream"
)

// defaultRate stands in for an unknown rate, which not all players take.
var defaultRate = stream.Rate{Num: 30, Den: 1}

var frameLine = []byte(frameMagic + "\n")

// Writer is a [stream.Sink] that writes 8-bit views without loss: grey as Cmono, and colour as
// C444p10, from which the reader recovers every R, G and B.
//
// It writes each row as it comes, so give it a buffered writer. Whoever owns that writer takes back
// a frame that breaks off, and with a first frame the header, which is then written again.
type Writer struct {
	w       io.Writer
	format  stream.Format
	started bool   // a whole frame has been written
	luma    []byte // a row of colour's Y plane
	chroma  []byte // colour's U and V planes, which must wait for the last row of Y
}

// NewWriter returns a writer to w. The first frame settles the size, colour and rate.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w} }

// BeginFrame implements [stream.Sink].
func (w *Writer) BeginFrame(source stream.Frame, f stream.Format) error {
	if err := picture.CheckView(f); err != nil {
		return err
	}
	if !w.started {
		if err := w.start(f, source.Rate); err != nil {
			return err
		}
	}
	if f.Width != w.format.Width || f.Height != w.format.Height {
		return fmt.Errorf("the size changes from %dx%d to %dx%d, and a Y4M stream has one size",
			w.format.Width, w.format.Height, f.Width, f.Height)
	}
	if f.Color != w.format.Color {
		return errors.New("grey and colour frames are mixed, and a Y4M stream has one kind")
	}
	_, err := w.w.Write(frameLine)
	return err
}

func (w *Writer) start(f stream.Format, rate stream.Rate) error {
	if rate.PerSecond() == 0 {
		rate = defaultRate
	}
	space := "mono"
	if f.Color {
		if int64(f.Width)*int64(f.Height) > input.MaxPixels {
			return fmt.Errorf("colour Y4M holds a frame, and %dx%d is over the limit of %d pixels; write PPM or PNG",
				f.Width, f.Height, input.MaxPixels)
		}
		space = "444p10 XYSCSS=444P10"
		w.luma, w.chroma = make([]byte, 2*f.Width), make([]byte, 4*f.Width*f.Height)
	}
	w.format = f
	_, err := fmt.Fprintf(w.w, "%s W%d H%d F%d:%d Ip A1:1 C%s XCOLORRANGE=FULL\n",
		Magic, f.Width, f.Height, rate.Num, rate.Den, space)
	return err
}

// WriteRow implements [stream.Sink].
func (w *Writer) WriteRow(row stream.Row) error {
	luma := row.Planes[0][:w.format.Width]
	if w.format.Color {
		us := w.chroma[row.Y*len(w.luma):]
		vs := us[len(w.chroma)/2:]
		green, blue := row.Planes[1], row.Planes[2]
		for x, red := range luma {
			y, u, v := yuv.Exact(red, green[x], blue[x])
			binary.LittleEndian.PutUint16(w.luma[2*x:], y)
			binary.LittleEndian.PutUint16(us[2*x:], u)
			binary.LittleEndian.PutUint16(vs[2*x:], v)
		}
		luma = w.luma
	}
	_, err := w.w.Write(luma)
	return err
}

// EndFrame implements [stream.Sink].
func (w *Writer) EndFrame() error {
	if w.format.Color {
		if _, err := w.w.Write(w.chroma); err != nil {
			return err
		}
	}
	w.started = true
	return nil
}
