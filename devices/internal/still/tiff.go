package still

import (
	"errors"
	"io"

	"golang.org/x/image/tiff"

	"github.com/edgerow/edgerow/devices/internal/exif"
	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/picture"
	"github.com/edgerow/edgerow/stream"
)

const (
	subfileTag      = 254
	subfileReduced  = 1
	planarTag       = 284
	planarSeparate  = 2
	samplesPerPixel = 277
)

// TIFF is an [input.Decoder] of the pages of a TIFF file.
type TIFF struct {
	In   *input.Reader
	data []byte
	seen map[uint32]bool // the offsets of pages, which a damaged file may chain in a ring
}

// Begin implements [input.Decoder].
func (d *TIFF) Begin(frames uint64) (frame stream.Frame, err error) {
	if frames == 0 {
		d.seen = map[uint32]bool{}
		d.data, err = readAll(d.In)
	} else {
		err = d.turnPage()
	}
	if err != nil {
		return frame, err
	}
	page := exif.Parse(d.data)
	if page.Number(planarTag) == planarSeparate && page.Number(samplesPerPixel) > 1 { // the decoder would misread it
		return frame, errors.New("TIFF with separate colour planes is not read; " + input.ConvertAdvice)
	}
	img, err := codec{config: tiff.DecodeConfig, pixels: tiff.Decode}.decode(d.data)
	if err != nil {
		return frame, err
	}
	return page.Orientation().Apply(picture.FromImage(img, true)), nil
}

// turnPage points the header at the next page that is no thumbnail: the decoder reads only the first.
func (d *TIFF) turnPage() error {
	for page := exif.Parse(d.data); page.Next != 0; {
		if d.seen[page.Next] {
			return errors.New("the TIFF is damaged: its pages run in a ring")
		}
		d.seen[page.Next] = true
		page.Order.PutUint32(d.data[4:], page.Next)
		if page = exif.Parse(d.data); page.Number(subfileTag)&subfileReduced == 0 {
			return nil
		}
	}
	return io.EOF
}
