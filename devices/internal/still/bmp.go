package still

import (
	"bytes"
	"encoding/binary"
	"errors"

	"golang.org/x/image/bmp"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/stream"
)

// BMP is an [input.Decoder] of one Windows bitmap, or many back to back.
type BMP struct{ In *input.Reader }

// Begin implements [input.Decoder].
func (d BMP) Begin(uint64) (stream.Frame, error) {
	data, err := readCounted(d.In, "BM", 0)
	if err != nil {
		return stream.Frame{}, err
	}
	img, err := codec{bmp.DecodeConfig, bmp.Decode, 8}.decode(data)
	if errors.Is(err, input.ErrCut) {
		err = locateBMP(data, err)
	}
	if err != nil {
		return stream.Frame{}, err
	}
	return picture.FromImage(img, true), nil
}

// locateBMP adds the row in which the data ends. Rows are stored bottom up, unless the height is
// negative.
func locateBMP(data []byte, fault error) error {
	config, err := bmp.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return fault
	}
	rowBytes := (config.Width*int(data[28]) + 31) / 32 * 4
	row := (len(data) - int(binary.LittleEndian.Uint32(data[10:]))) / rowBytes
	if int32(binary.LittleEndian.Uint32(data[22:])) > 0 {
		row = config.Height - 1 - row
	}
	return input.AtRow(row, fault)
}
