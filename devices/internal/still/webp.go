package still

import (
	"cmp"
	"encoding/binary"
	"errors"
	"image"

	"golang.org/x/image/webp"

	"github.com/edgerow/edgerow/devices/internal/exif"
	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/stream"
)

// WebP is an [input.Decoder] of one still WebP picture, or many back to back.
type WebP struct{ In *input.Reader }

// Begin implements [input.Decoder].
func (d WebP) Begin(uint64) (frame stream.Frame, err error) {
	data, err := readCounted(d.In, "RIFF", 8)
	if err != nil {
		return frame, err
	}
	if riffChunk(data, "ANIM") != nil {
		return frame, errors.New("animated WebP is not read; ImageMagick turns it into a GIF: convert FILE -coalesce out.gif")
	}
	// The decoder allocates for the size in the picture's own chunk, which need not be the canvas's.
	if lossy := riffChunk(data, "VP8 "); len(lossy) >= 10 {
		size := binary.LittleEndian.Uint32(lossy[6:])
		width, height := int(size&0x3fff), int(size>>16&0x3fff)
		const density = 8 * 16 * 16 // a block's modes take over a bit
		err = cmp.Or(input.CheckHeld(width, height), checkDensity(width, height, len(data), density))
	}
	if lossless := riffChunk(data, "VP8L"); len(lossless) >= 5 && err == nil {
		size := binary.LittleEndian.Uint32(lossless[1:])
		err = input.CheckHeld(int(size&0x3fff)+1, int(size>>14&0x3fff)+1)
	}
	if err != nil {
		return frame, err
	}
	img, err := codec{config: webp.DecodeConfig, pixels: webp.Decode}.decode(data)
	if err != nil {
		return frame, err
	}
	// Lossy WebP is in studio range, which image.YCbCr would show washed out.
	switch m := img.(type) {
	case *image.YCbCr:
		frame = picture.FromYCbCr(m, false)
	case *image.NYCbCrA:
		frame = picture.FromYCbCr(&m.YCbCr, false)
	default:
		frame = picture.FromImage(img, true)
	}
	return exif.Parse(riffChunk(data, "EXIF")).Orientation().Apply(frame), nil
}

// riffChunk returns what there is of the first chunk of a kind, or nil.
func riffChunk(data []byte, kind string) []byte {
	for at := int64(12); at+8 <= int64(len(data)); {
		end := at + 8 + int64(binary.LittleEndian.Uint32(data[at+4:]))
		if string(data[at:at+4]) == kind {
			return data[at+8 : min(end, int64(len(data)))]
		}
		at = end + end%2
	}
	return nil
}
