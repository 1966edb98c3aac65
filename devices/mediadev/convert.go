package mediadev

import (
	"errors"
	"image"
	"image/color"

	"github.com/edgerow/edgerow/devices/internal/planes"
	"github.com/edgerow/edgerow/stream"
)

// converter presents images as frames: in place where a pipeline can read them, and otherwise as RGB24
// in a buffer that it reuses.
type converter struct {
	Options
	rgb []byte
}

func (c *converter) frame(img image.Image) (stream.Frame, error) {
	if img == nil {
		return stream.Frame{}, errors.New("the video reader gave no image")
	}
	bounds := img.Bounds()
	frame := stream.Frame{Width: bounds.Dx(), Height: bounds.Dy()}
	if err := planes.CheckSize(frame.Width, frame.Height); err != nil {
		return frame, err
	}
	switch img := img.(type) {
	case *image.Gray:
		frame.Pix, frame.Stride = img.Pix, img.Stride
		return frame, nil
	case *image.YCbCr:
		if !c.Color {
			frame.Pix, frame.Stride = img.Y, img.YStride
			return frame, nil
		}
		c.convertYCbCr(img)
	default:
		c.convertAny(img)
	}
	frame.Pixels, frame.Pix, frame.Stride = stream.RGB24, c.rgb, 3*frame.Width
	return frame, nil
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

// convertAny ignores alpha.
func (c *converter) convertAny(img image.Image) {
	b := img.Bounds()
	c.rgb = planes.Resize(c.rgb, 3*b.Dx()*b.Dy())[:0]
	for y := b.Min.Y; y < b.Max.Y; y++ {
		var rgba []byte
		switch img := img.(type) {
		case *image.RGBA:
			rgba = img.Pix[img.PixOffset(b.Min.X, y):]
		case *image.NRGBA:
			rgba = img.Pix[img.PixOffset(b.Min.X, y):]
		}
		for x := range b.Dx() {
			if rgba != nil {
				c.rgb = append(c.rgb, rgba[4*x], rgba[4*x+1], rgba[4*x+2])
				continue
			}
			deep := color.NRGBA64Model.Convert(img.At(b.Min.X+x, y)).(color.NRGBA64)
			c.rgb = append(c.rgb, to8(deep.R), to8(deep.G), to8(deep.B))
		}
	}
}

func to8(v uint16) byte { return byte((uint32(v) + 128) / 257) }
