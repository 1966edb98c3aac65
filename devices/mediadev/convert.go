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
	c.rgb = planes.Locate(ycbcr).RGB(c.rgb, planes.Encoding{Full: !c.StudioRange})
	return stream.Frame{Width: width, Height: height, Pixels: stream.RGB24, Pix: c.rgb, Stride: 3 * width}, nil
}
