package still

import (
	"io"

	"golang.org/x/image/bmp"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/stream"
)

// BMP is an [input.Decoder] of a Windows bitmap.
type BMP struct{ In *input.Reader }

// Begin implements [input.Decoder].
func (d BMP) Begin(frames uint64) (stream.Frame, error) {
	data, err := readOnly(d.In, frames)
	if err != nil {
		return stream.Frame{}, err
	}
	img, err := codec{bmp.DecodeConfig, bmp.Decode, 8}.decode(data)
	if err != nil {
		return stream.Frame{}, err
	}
	return picture.FromImage(img, true), nil
}

// readOnly returns the data of a format that holds one frame, and io.EOF after it.
func readOnly(in *input.Reader, frames uint64) ([]byte, error) {
	if frames > 0 {
		return nil, io.EOF
	}
	return readAll(in)
}
