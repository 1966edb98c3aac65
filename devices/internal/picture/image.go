package picture

import (
	"image"
	"image/color"

	"github.com/edgerow/edgerow/devices/internal/planes"
	"github.com/edgerow/edgerow/stream"
)

// FromImage returns a decoded image as a Gray or RGB24 frame, ignoring alpha. Without inColor, a
// YCbCr image gives its Y plane as stored. The frame may share the image's memory.
func FromImage(img image.Image, inColor bool) stream.Frame {
	width, height := img.Bounds().Dx(), img.Bounds().Dy()
	switch m := img.(type) {
	case *image.Gray:
		return stream.Frame{Width: width, Height: height, Pix: m.Pix, Stride: m.Stride}
	case *image.YCbCr:
		if inColor {
			return FromYCbCr(m, true)
		}
		return stream.Frame{Width: width, Height: height, Pix: m.Y, Stride: m.YStride}
	case *image.Gray16:
		f := NewFrame(width, height, stream.Gray)
		for y := range height {
			for x := range width {
				f.Pix[y*f.Stride+x] = narrow(m.Gray16At(m.Rect.Min.X+x, m.Rect.Min.Y+y).Y)
			}
		}
		return f
	case *image.NRGBA:
		return dropAlpha(m.Pix, m.Stride, width, height)
	case *image.RGBA:
		if m.Opaque() {
			return dropAlpha(m.Pix, m.Stride, width, height)
		}
	}
	f, origin, at := NewFrame(width, height, stream.RGB24), img.Bounds().Min, straight(img)
	for y := range height {
		for x := range width {
			c, out := at(origin.X+x, origin.Y+y), f.Pix[y*f.Stride+3*x:][:3]
			out[0], out[1], out[2] = narrow(c.R), narrow(c.G), narrow(c.B)
		}
	}
	return f
}

// straight returns a reader of an image's colours as they are before alpha is multiplied in.
func straight(img image.Image) func(x, y int) color.NRGBA64 {
	switch m := img.(type) {
	case *image.NRGBA64:
		return m.NRGBA64At
	case *image.Paletted:
		var palette [256]color.NRGBA64
		for i, entry := range m.Palette[:min(len(m.Palette), len(palette))] {
			if c, ok := entry.(color.NRGBA); ok {
				entry = color.RGBA{R: c.R, G: c.G, B: c.B, A: 255}
			}
			palette[i] = divideAlpha(entry.RGBA())
		}
		return func(x, y int) color.NRGBA64 { return palette[m.ColorIndexAt(x, y)] }
	case image.RGBA64Image:
		return func(x, y int) color.NRGBA64 { return divideAlpha(m.RGBA64At(x, y).RGBA()) }
	}
	return func(x, y int) color.NRGBA64 { return divideAlpha(img.At(x, y).RGBA()) }
}

func divideAlpha(r, g, b, a uint32) color.NRGBA64 {
	if a != 0 && a != 0xffff {
		r, g, b = min(r, a)*0xffff/a, min(g, a)*0xffff/a, min(b, a)*0xffff/a
	}
	return color.NRGBA64{R: uint16(r), G: uint16(g), B: uint16(b)}
}

func narrow(v uint16) uint8 { return uint8((uint32(v) + 128) / 257) }

// dropAlpha packs four-byte pixels into three, in place.
func dropAlpha(pix []byte, stride, width, height int) stream.Frame {
	for y := range height {
		row := pix[y*stride:][:4*width]
		for x := range width {
			row[3*x], row[3*x+1], row[3*x+2] = row[4*x], row[4*x+1], row[4*x+2]
		}
	}
	return stream.Frame{Width: width, Height: height, Pixels: stream.RGB24, Pix: pix, Stride: stride}
}

// FromYCbCr converts an image in full range (JPEG) or studio range (WebP) to RGB24.
func FromYCbCr(m *image.YCbCr, fullRange bool) stream.Frame {
	p := planes.Locate(m)
	rgb := p.RGB(nil, planes.Encoding{Full: fullRange})
	return stream.Frame{Width: p.Width, Height: p.Height, Pixels: stream.RGB24, Pix: rgb, Stride: 3 * p.Width}
}

// NewFrame returns a black frame in memory.
func NewFrame(width, height int, pixels stream.PixelFormat) stream.Frame {
	stride := pixels.RowBytes(width)
	return stream.Frame{Width: width, Height: height, Pixels: pixels, Pix: make([]byte, stride*height), Stride: stride}
}
