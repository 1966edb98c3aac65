package mediadev

import (
	"errors"
	"image"

	"github.com/edgerow/edgerow/devices/internal/planes"
	"github.com/edgerow/edgerow/stream"
)

// converter presents images as frames. To stream.ImageFrame it adds studio range, and a buffer that is
// reused for YCbCr in colour.
type converter struct {
	Options
	rgb []byte
}

func (c *converter) frame(img image.Image) (stream.Frame, error) {
	if img == nil {
		return stream.Frame{}, errors.New("the video reader gave no image")
	}
	width, height := img.Bounds().Dx(), img.Bounds().Dy()
	if err := planes.CheckSize(width, height); err != nil {
		return stream.Frame{}, err
	}
	ycbcr, ok := img.(*image.YCbCr)
	if !ok || !c.Color {
		return stream.ImageFrame(img, c.Color), nil
	}
	c.convertYCbCr(ycbcr)
	return stream.Frame{Width: width, Height: height, Pixels: stream.RGB24, Pix: c.rgb, Stride: 3 * width}, nil
}

func (c *converter) convertYCbCr(img *image.YCbCr) {
	b := img.Rect
	p := planes.YCbCr{
		Width: b.Dx(), Height: b.Dy(),
		Y:  planes.Plane{Pix: img.Y, Stride: img.YStride, Step: 1},
		Cb: planes.Plane{Pix: img.Cb, Stride: img.CStride, Step: 1},
		Cr: planes.Plane{Pix: img.Cr, Stride: img.CStride, Step: 1},
	}
	switch img.SubsampleRatio {
	case image.YCbCrSubsampleRatio422:
		p.ShiftX = 1
	case image.YCbCrSubsampleRatio420:
		p.ShiftX, p.ShiftY = 1, 1
	case image.YCbCrSubsampleRatio440:
		p.ShiftY = 1
	case image.YCbCrSubsampleRatio411:
		p.ShiftX = 2
	case image.YCbCrSubsampleRatio410:
		p.ShiftX, p.ShiftY = 2, 1
	}
	if b.Min != (image.Point{}) { // a crop may begin between two chroma samples, so give each pixel its own
		cb, cr := make([]byte, 0, p.Width*p.Height), make([]byte, 0, p.Width*p.Height)
		for y := b.Min.Y; y < b.Max.Y; y++ {
			for x := b.Min.X; x < b.Max.X; x++ {
				cb, cr = append(cb, img.Cb[img.COffset(x, y)]), append(cr, img.Cr[img.COffset(x, y)])
			}
		}
		p.Cb, p.Cr = planes.Plane{Pix: cb, Stride: p.Width, Step: 1}, planes.Plane{Pix: cr, Stride: p.Width, Step: 1}
		p.ShiftX, p.ShiftY = 0, 0
	}
	c.rgb = p.RGB(c.rgb, planes.Encoding{Full: !c.StudioRange})
}
