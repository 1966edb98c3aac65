package stream

import (
	"cmp"
	"image"
	"image/color"
)

// FilterImage runs stages over an image and returns the 8-bit view: an [*image.Gray], or an
// [*image.RGBA] for colour. The size and pixel format in config come from the image, and the view
// defaults to Plain. For exact values, give [ImageFrame] to [Pipeline.Filter].
func FilterImage(img image.Image, config Config, list ...Stage) (image.Image, error) {
	frame := ImageFrame(img, config.Color)
	config.Width, config.Height, config.Pixels, config.View = frame.Width, frame.Height, frame.Pixels, cmp.Or(config.View, Plain)
	p, err := New(config, list...)
	if err != nil {
		return nil, err
	}
	bounds := image.Rect(0, 0, p.output.Width, p.output.Height)
	if !p.output.Color {
		gray := image.NewGray(bounds)
		return gray, p.FilterInto(gray.Pix, frame)
	}
	rgba := image.NewRGBA(bounds)
	return rgba, p.Filter(frame, RowFunc(func(row Row) error {
		pix := rgba.Pix[row.Y*rgba.Stride:]
		for x, red := range row.Planes[0] {
			*(*[4]byte)(pix[4*x:]) = [4]byte{red, row.Planes[1][x], row.Planes[2][x], 255}
		}
		return nil
	}))
}

// ImageFrame presents an image as a frame in memory. A grey image is shared, not copied, and so is
// the Y plane of a YCbCr one unless colour is wanted. Others become RGB24, with alpha ignored and
// 16-bit values rounded.
func ImageFrame(img image.Image, wantColor bool) Frame {
	bounds := img.Bounds()
	frame := Frame{Width: bounds.Dx(), Height: bounds.Dy()}
	if bounds.Empty() {
		return frame
	}
	if withAlpha, ok := img.(*image.NYCbCrA); ok {
		img = &withAlpha.YCbCr
	}
	switch img := img.(type) {
	case *image.Gray:
		frame.Pix, frame.Stride = img.Pix[img.PixOffset(bounds.Min.X, bounds.Min.Y):], img.Stride
		return frame
	case *image.YCbCr:
		if !wantColor {
			frame.Pix, frame.Stride = img.Y[img.YOffset(bounds.Min.X, bounds.Min.Y):], img.YStride
			return frame
		}
	}
	frame.Pixels, frame.Stride = RGB24, 3*frame.Width
	frame.Pix = make([]byte, 0, frame.Stride*frame.Height)
	read := rgbReader(img)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			r, g, b := read(x, y)
			frame.Pix = append(frame.Pix, r, g, b)
		}
	}
	return frame
}

// rgbReader avoids Image.At for the common types, where it would allocate for every pixel.
func rgbReader(img image.Image) func(x, y int) (r, g, b uint8) {
	switch img := img.(type) {
	case *image.NRGBA:
		return func(x, y int) (r, g, b uint8) { c := img.NRGBAAt(x, y); return c.R, c.G, c.B }
	case *image.YCbCr:
		return func(x, y int) (r, g, b uint8) { c := img.YCbCrAt(x, y); return color.YCbCrToRGB(c.Y, c.Cb, c.Cr) }
	case *image.RGBA:
		return func(x, y int) (r, g, b uint8) {
			if c := img.RGBAAt(x, y); c.A == 255 {
				return c.R, c.G, c.B
			}
			return straightRGB(img.At(x, y))
		}
	}
	return func(x, y int) (r, g, b uint8) { return straightRGB(img.At(x, y)) }
}

func straightRGB(c color.Color) (r, g, b uint8) {
	if c, ok := c.(color.NRGBA); ok {
		return c.R, c.G, c.B
	}
	wide := color.NRGBA64Model.Convert(c).(color.NRGBA64)
	narrow := func(v uint16) uint8 { return uint8((uint32(v) + 128) / 257) }
	return narrow(wide.R), narrow(wide.G), narrow(wide.B)
}
