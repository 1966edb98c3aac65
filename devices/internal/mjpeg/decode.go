// Package mjpeg decodes JPEG pictures as cameras make them, and splits a file of them into frames.
package mjpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"sync"

	"github.com/edgerow/edgerow/devices/internal/exif"
	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/stream"
)

// The markers, each of which follows a byte of 0xff.
const (
	sof0  = 0xc0 // to sof15, but for dht, jpg and dac
	sof2  = 0xc2
	dht   = 0xc4
	jpg   = 0xc8
	dac   = 0xcc
	sof15 = 0xcf
	rst0  = 0xd0
	soi   = 0xd8
	eoi   = 0xd9
	sos   = 0xda
	app1  = 0xe1
	app2  = 0xe2
	app14 = 0xee
)

// header is what the segments before the first scan say.
type header struct {
	width, height int
	process       byte // the SOF marker
	precision     byte
	components    int
	exif          []byte
	hasTables     bool
	adobe         bool
	multiPicture  bool // previews or gain maps follow the picture, as phones write them
	scan          int  // the offset of the first scan's marker
}

// Decode returns a JPEG as an upright frame in memory that shares nothing with data. It is RGB24
// where color is set and the picture has colour, or where the picture stores no luma; otherwise Gray.
func Decode(data []byte, color bool) (stream.Frame, error) {
	h, err := parseHeader(data)
	if err != nil {
		return stream.Frame{}, err
	}
	return h.decode(data, color)
}

func (h header) decode(data []byte, color bool) (stream.Frame, error) {
	if err := input.CheckHeld(h.width, h.height); err != nil {
		return stream.Frame{}, err
	}
	if h.process > jpg {
		return stream.Frame{}, errors.New("arithmetic-coded JPEG is not read; " + input.ConvertAdvice)
	}
	if h.process > sof2 || h.precision > 8 { // which libjpeg, and so ImageMagick, is usually built without
		return stream.Frame{}, errors.New("lossless and 12-bit JPEG are not read; convert it with: ffmpeg -i FILE out.png")
	}
	if h.width*h.height/(64*8) > len(data) { // a block takes at least one bit
		return stream.Frame{}, fmt.Errorf("%w: %d bytes cannot hold a JPEG of %dx%d", input.ErrCut, len(data), h.width, h.height)
	}
	var missing []byte
	if !h.hasTables {
		missing = standardTables()
	}
	if h.components == 4 && !h.adobe {
		missing = append([]byte(adobeCMYK), missing...)
	}
	img, err := jpeg.Decode(io.MultiReader(bytes.NewReader(data[:h.scan]), bytes.NewReader(missing), bytes.NewReader(data[h.scan:])))
	if unsupported := jpeg.UnsupportedError(""); errors.As(err, &unsupported) {
		return stream.Frame{}, fmt.Errorf("%w; %s", err, input.ConvertAdvice)
	} else if err != nil {
		return stream.Frame{}, input.Cut(err)
	}
	return exif.Parse(h.exif).Orientation().Apply(picture.FromImage(img, color)), nil
}

// adobeCMYK is the segment without which image/jpeg refuses four components. libjpeg takes such a
// file for CMYK, and so does this.
const adobeCMYK = "\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00"

func parseHeader(data []byte) (h header, err error) {
	if len(data) < 2 || data[0] != 0xff || data[1] != soi {
		return h, errors.New("not a JPEG picture")
	}
	for at := 2; at+4 <= len(data); {
		marker := data[at+1]
		if data[at] != 0xff || !hasLength(marker) { // fill and stray bytes, which decoders pass over
			at++
			continue
		}
		end := at + 2 + int(binary.BigEndian.Uint16(data[at+2:]))
		if end > len(data) {
			break
		}
		if end < at+4 {
			return h, errors.New("the JPEG is damaged: a segment is shorter than its own length field")
		}
		if marker == sos {
			if h.scan = at; h.process == 0 {
				return h, errors.New("the JPEG is damaged: it gives no size")
			}
			return h, nil
		}
		h.note(marker, data[at+4:end])
		at = end
	}
	return h, input.ErrCut
}

func (h *header) note(marker byte, body []byte) {
	switch {
	case marker == dht:
		h.hasTables = true
	case marker >= sof0 && marker <= sof15 && marker != jpg && marker != dac && len(body) >= 6 && h.process == 0:
		h.height, h.width = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:]))
		h.process, h.precision, h.components = marker, body[0], int(body[5])
	case marker == app1 && h.exif == nil && bytes.HasPrefix(body, []byte(exif.Prefix)):
		h.exif = body
	case marker == app2 && bytes.HasPrefix(body, []byte("MPF\x00")):
		h.multiPicture = true
	case marker == app14 && bytes.HasPrefix(body, []byte("Adobe")):
		h.adobe = true
	}
}

// hasLength reports whether a byte after 0xff starts a segment.
func hasLength(marker byte) bool {
	return marker >= sof0 && marker != 0xff && (marker < rst0 || marker > eoi)
}

// standardTables returns the Huffman tables of the JPEG standard's annex K, which USB cameras use
// and leave out. image/jpeg writes the same ones, so they are taken from a picture that it encodes.
var standardTables = sync.OnceValue(func() []byte {
	var sample bytes.Buffer
	_ = jpeg.Encode(&sample, image.NewRGBA(image.Rect(0, 0, 1, 1)), nil) // cannot fail in memory
	data := sample.Bytes()
	return data[bytes.Index(data, []byte{0xff, dht}):bytes.Index(data, []byte{0xff, sos})]
})
