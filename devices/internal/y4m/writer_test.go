package y4m

import (
	"bytes"
	"io"
	"testing"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

func TestWrittenBytes(t *testing.T) {
	var out bytes.Buffer
	frame := stream.Frame{Width: 2, Height: 1, Pix: []byte("ab"), Stride: 2, Rate: stream.Rate{Num: 15, Den: 2}}
	ft.Must(t, ft.Write(NewWriter(&out), frame, frame))
	if want := "YUV4MPEG2 W2 H1 F15:2 Ip A1:1 Cmono XCOLORRANGE=FULL\nFRAME\nabFRAME\nab"; out.String() != want {
		t.Fatalf("got %q, want %q", out.String(), want)
	}
}

func TestColourRoundTrip(t *testing.T) {
	var out bytes.Buffer
	a, b := ft.Noise(33, 7, stream.RGB24, 1), ft.Noise(33, 7, stream.RGB24, 2)
	ft.Must(t, ft.Write(NewWriter(&out), a, b))
	ft.EachWay(t, out.Bytes(), func(t *testing.T, r io.Reader) {
		got, _, err := read(r, true)
		ft.Must(t, err)
		ft.Same(t, got, a, b)
	})
}

func TestWriterRefusals(t *testing.T) {
	w := NewWriter(io.Discard)
	ft.Must(t, ft.Write(w, ft.Noise(2, 2, stream.Gray, 1)))
	ft.Says(t, ft.Write(w, ft.Noise(3, 2, stream.Gray, 1)), "from 2x2 to 3x2")
	ft.Says(t, ft.Write(w, ft.Noise(2, 2, stream.RGB24, 1)), "grey and colour")
	signed := stream.Format{Width: 2, Height: 2, Channels: 1, Samples: fixedpoint.Format{Min: -1, Max: 1}}
	ft.Says(t, w.BeginFrame(stream.Frame{}, signed), "8-bit")
}
