package capture

import (
	"fmt"

	"github.com/edgerow/edgerow/devices/internal/planes"
	"github.com/edgerow/edgerow/stream"
)

// Format is a camera's pixel format, named as on the command line.
type Format string

// The formats that can be read.
const (
	Gray   Format = "gray"
	YUV420 Format = "yuv420"
	NV12   Format = "nv12"
	YUYV   Format = "yuyv"
	UYVY   Format = "uyvy"
	RGB24  Format = "rgb24"
	BGR24  Format = "bgr24"
	MJPEG  Format = "mjpeg"
)

// Formats lists them all, starting with those that give luma for the least work.
var Formats = []Format{Gray, YUV420, NV12, YUYV, UYVY, RGB24, BGR24, MJPEG}

// Pixels returns how a pipeline reads the first plane of an uncompressed format.
func (f Format) Pixels() stream.PixelFormat {
	switch f {
	case YUYV:
		return stream.YUYV
	case UYVY:
		return stream.UYVY
	case RGB24:
		return stream.RGB24
	case BGR24:
		return stream.BGR24
	}
	return stream.Gray
}

// Layout is the arrangement of a buffer, as the camera granted it.
type Layout struct {
	Format        Format
	Width, Height int
	Stride        int // of the first plane
	Encoding      planes.Encoding
}

// maxPadding keeps a buffer's length within 31 bits, together with the limits on size.
const maxPadding = 1 << 14

// Check refuses a layout that cannot be read.
func (l Layout) Check() error {
	if err := planes.CheckSize(l.Width, l.Height); err != nil || l.Format == MJPEG {
		return err
	}
	least := l.Format.Pixels().RowBytes(l.Width)
	if l.Format == YUV420 || l.Format == NV12 {
		least += least & 1 // room for the last chroma sample
	}
	if l.Stride < least || l.Stride > least+maxPadding || l.Height > stream.MaxWidth {
		return fmt.Errorf("%s at %dx%d cannot have rows of %d bytes", l.Format, l.Width, l.Height, l.Stride)
	}
	return nil
}

// Bytes returns the least length of a whole picture.
func (l Layout) Bytes() int {
	switch l.Format {
	case MJPEG:
		return 1
	case YUV420, NV12:
		return l.Stride * (l.Height + (l.Height+1)/2)
	}
	return l.Stride*(l.Height-1) + l.Format.Pixels().RowBytes(l.Width)
}

// YCbCr locates the samples in a buffer, if the format has luma and chroma.
func (l Layout) YCbCr(data []byte) (p planes.YCbCr, ok bool) {
	at := func(offset, stride, step int) planes.Plane {
		return planes.Plane{Pix: data[offset:], Stride: stride, Step: step}
	}
	p = planes.YCbCr{Width: l.Width, Height: l.Height, ShiftX: 1}
	stride, chroma := l.Stride, l.Stride*l.Height
	switch l.Format {
	case YUYV:
		p.Y, p.Cb, p.Cr = at(0, stride, 2), at(1, stride, 4), at(3, stride, 4)
	case UYVY:
		p.Y, p.Cb, p.Cr = at(1, stride, 2), at(0, stride, 4), at(2, stride, 4)
	case NV12:
		p.Y, p.Cb, p.Cr, p.ShiftY = at(0, stride, 1), at(chroma, stride, 2), at(chroma+1, stride, 2), 1
	case YUV420:
		half := stride / 2
		p.Y, p.Cb, p.Cr, p.ShiftY = at(0, stride, 1), at(chroma, half, 1), at(chroma+half*((l.Height+1)/2), half, 1), 1
	default:
		return p, false
	}
	return p, true
}
