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

// The tags that matter here, each with the values that do.
const (
	subfileTag, thumbnail             = 254, 1
	compressionTag, fax3, fax4        = 259, 3, 4
	photometricTag, blackIsZero       = 262, 1
	fillOrderTag, lowBitFirst         = 266, 2
	samplesTag                        = 277
	arrangementTag, planesAreSeparate = 284, 2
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
		d.data, err = appendRest(nil, d.In)
	} else {
		err = d.turnPage()
	}
	if err != nil {
		return frame, err
	}
	page := exif.Parse(d.data)
	if page.Number(arrangementTag) == planesAreSeparate && page.Number(samplesTag) > 1 { // the decoder would misread it
		return frame, errors.New("TIFF with separate colour planes is not read; " + input.ConvertAdvice)
	}
	fax := page.Number(compressionTag) == fax3 || page.Number(compressionTag) == fax4
	if page.Number(fillOrderTag) == lowBitFirst && !fax { // likewise
		return frame, errors.New("TIFF with its bits in reverse order is not read; " + input.ConvertAdvice)
	}
	img, err := codec{config: tiff.DecodeConfig, pixels: tiff.Decode}.decode(d.data)
	if err != nil {
		return frame, err
	}
	frame = picture.FromImage(img, true)
	if fax && page.Number(photometricTag) == blackIsZero {
		for i := range frame.Pix { // the decoder takes every fax for black on white; Pillow's are not
			frame.Pix[i] ^= 0xff
		}
	}
	return page.Orientation().Apply(frame), nil
}

// turnPage points the header at the next page that is no thumbnail: the decoder reads only the first.
func (d *TIFF) turnPage() error {
	for page := exif.Parse(d.data); page.Next != 0; {
		if d.seen[page.Next] {
			return errors.New("the TIFF is damaged: its pages run in a ring")
		}
		d.seen[page.Next] = true
		page.Order.PutUint32(d.data[4:], page.Next)
		if page = exif.Parse(d.data); page.Number(subfileTag)&thumbnail == 0 {
			return nil
		}
	}
	return io.EOF
}
