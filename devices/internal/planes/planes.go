// Package planes reads YCbCr pictures wherever their samples lie, and brings frames into memory.
package planes

import (
	"image"
	"slices"

	"github.com/edgerow/edgerow/devices/internal/yuv"
)

// Plane locates samples: the one at (x, y) is Pix[y*Stride+x*Step].
type Plane struct {
	Pix          []byte
	Stride, Step int
}

// YCbCr is a planar, semi-planar or packed picture.
type YCbCr struct {
	Width, Height int
	Y, Cb, Cr     Plane
	// ShiftX and ShiftY turn a pixel's position into that of its chroma: both are 1 for 4:2:0.
	ShiftX, ShiftY uint
}

// Encoding says how YCbCr relates to RGB. The zero value is BT.601 in studio range.
type Encoding struct {
	// Full is set when black and white are 0 and 255, not 16 and 235.
	Full   bool
	Matrix yuv.Standard
}

// The matrices that cameras use.
const (
	BT601  = yuv.BT601
	BT709  = yuv.BT709
	BT2020 = yuv.BT2020
)

// Locate returns the planes of an image, in the image's memory unless it is cropped.
func Locate(img *image.YCbCr) *YCbCr {
	b := img.Rect
	p := &YCbCr{
		Width: b.Dx(), Height: b.Dy(),
		Y: Plane{img.Y, img.YStride, 1}, Cb: Plane{img.Cb, img.CStride, 1}, Cr: Plane{img.Cr, img.CStride, 1},
	}
	if b.Min != (image.Point{}) { // a crop may begin between two chroma samples, so give each pixel its own
		cb, cr := make([]byte, 0, p.Width*p.Height), make([]byte, 0, p.Width*p.Height)
		for y := b.Min.Y; y < b.Max.Y; y++ {
			for x := b.Min.X; x < b.Max.X; x++ {
				cb, cr = append(cb, img.Cb[img.COffset(x, y)]), append(cr, img.Cr[img.COffset(x, y)])
			}
		}
		p.Cb, p.Cr = Plane{cb, p.Width, 1}, Plane{cr, p.Width, 1}
		return p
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
	return p
}

// RGB converts the picture to unpadded rows of R, G, B, in buf if that is large enough.
func (p *YCbCr) RGB(buf []byte, e Encoding) []byte {
	matrix := yuv.NewMatrix(e.Matrix, 8, e.Full)
	buf = Resize(buf, 3*p.Width*p.Height)
	for y := range p.Height {
		out := buf[3*p.Width*y:][:3*p.Width]
		ys := p.Y.Pix[y*p.Y.Stride:]
		cbs, crs := p.Cb.Pix[y>>p.ShiftY*p.Cb.Stride:], p.Cr.Pix[y>>p.ShiftY*p.Cr.Stride:]
		for x, c := 0, 0; x < p.Width; c++ {
			tint := matrix.Tint(int32(cbs[c*p.Cb.Step]), int32(crs[c*p.Cr.Step]))
			for end := min(x+1<<p.ShiftX, p.Width); x < end; x++ {
				rgb := out[3*x:][:3]
				rgb[0], rgb[1], rgb[2] = matrix.RGB(int32(ys[x*p.Y.Step]), tint)
			}
		}
	}
	return buf
}

// Image copies a 4:2:0 or 4:2:2 picture.
func (p *YCbCr) Image() *image.YCbCr {
	ratio := image.YCbCrSubsampleRatio422
	if p.ShiftY == 1 {
		ratio = image.YCbCrSubsampleRatio420
	}
	img := image.NewYCbCr(image.Rect(0, 0, p.Width, p.Height), ratio)
	p.Y.gather(img.Y, img.YStride)
	p.Cb.gather(img.Cb, img.CStride)
	p.Cr.gather(img.Cr, img.CStride)
	return img
}

func (p Plane) gather(dst []byte, width int) {
	for y := range len(dst) / width {
		for x := range width {
			dst[y*width+x] = p.Pix[y*p.Stride+x*p.Step]
		}
	}
}

// Resize returns n bytes, in buf's memory if they fit.
func Resize(buf []byte, n int) []byte { return slices.Grow(buf[:0], n)[:n] }
