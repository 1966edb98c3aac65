package still

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"image/png"
	"io"

	"github.com/edgerow/edgerow/devices/internal/exif"
	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/stream"
)

// PNGMagic is how a PNG starts.
const PNGMagic = "\x89PNG\r\n\x1a\n"

// PNG is an [input.Decoder] of one PNG, or many back to back.
type PNG struct {
	In   *input.Reader
	data []byte
}

// Begin implements [input.Decoder].
func (d *PNG) Begin(frames uint64) (stream.Frame, error) {
	magic, err := d.In.Peek(len(PNGMagic))
	switch {
	case err != nil && (len(magic) == 0 || !errors.Is(err, io.EOF)):
		return stream.Frame{}, err
	case bytes.HasPrefix([]byte(PNGMagic), magic):
	case frames == 1:
		return stream.Frame{}, io.EOF // viewers ignore what trails a picture
	default:
		return stream.Frame{}, errors.New("no PNG starts where the frame should; the data is damaged")
	}
	if err := d.readChunks(); err != nil {
		return stream.Frame{}, locate(d.data, err)
	}
	const density = 8 * 1032 // one bit a pixel, at deflate's best
	img, err := codec{png.DecodeConfig, png.Decode, density}.decode(d.data)
	if err != nil {
		return stream.Frame{}, locate(d.data, err)
	}
	return exif.Parse(chunks(d.data, "eXIf")).Orientation().Apply(picture.FromImage(img, true)), nil
}

// readChunks collects the bytes of one picture.
func (d *PNG) readChunks() (err error) {
	d.data, err = d.In.Append(d.data[:0], len(PNGMagic))
	for last := false; err == nil && !last; {
		if d.data, err = d.In.Append(d.data, 8); err != nil {
			break
		}
		head := d.data[len(d.data)-8:]
		length := int64(binary.BigEndian.Uint32(head)) + 4
		if int64(len(d.data))+length > input.MaxEncoded {
			return input.ErrTooLong
		}
		last = string(head[4:]) == "IEND"
		d.data, err = d.In.Append(d.data, int(length))
	}
	return err
}

// chunks joins what there is of the chunks of one kind.
func chunks(data []byte, kind string) (joined []byte) {
	for at := int64(len(PNGMagic)); at+8 <= int64(len(data)); {
		end := at + 8 + int64(binary.BigEndian.Uint32(data[at:]))
		if string(data[at+4:at+8]) == kind {
			joined = append(joined, data[at+8:min(end, int64(len(data)))]...)
		}
		at = end + 4
	}
	return joined
}

// locate adds the row at which the compressed data gives out, which image/png does not tell.
func locate(data []byte, fault error) error {
	header := chunks(data, "IHDR")
	if len(header) != 13 || header[12] != 0 || header[9] > 6 { // interlaced rows come in no order
		return fault
	}
	width, height := int64(binary.BigEndian.Uint32(header)), int64(binary.BigEndian.Uint32(header[4:]))
	rows, err := zlib.NewReader(bytes.NewReader(chunks(data, "IDAT")))
	if err != nil || input.CheckSize(width, height) != nil || width*height > input.MaxPixels {
		return fault
	}
	channels := [...]int64{0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[header[9]]
	rowBytes := 1 + (width*channels*int64(header[8])+7)/8
	if good, _ := io.CopyN(io.Discard, rows, rowBytes*height); good < rowBytes*height {
		return input.AtRow(int(good/rowBytes), fault)
	}
	return fault
}
