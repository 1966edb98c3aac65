// Package planes reads YCbCr pictures wherever their samples lie, and brings frames into memory.
package planes

import (
	"image"
	"math"
	"slices"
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
	Matrix Matrix
}

// Matrix is a standard's choice of the weights in luma.
type Matrix uint8

// The matrices that cameras use.
const (
	BT601 Matrix = iota
	BT709
	BT2020
)

const fractionBits = 16

// gains are the factors of the inverse matrix, in fixed point.
type gains struct{ black, y, redCr, greenCb, greenCr, blueCb int32 }

func (e Encoding) gains() gains {
	weights := [...][2]float64{BT601: {0.299, 0.114}, BT709: {0.2126, 0.0722}, BT2020: {0.2627, 0.0593}}[e.Matrix]
	red, blue := weights[0], weights[1]
	green := 1 - red - blue
	black, luma, chroma := int32(16), 255.0/219, 2*255.0/224
	if e.Full {
		black, luma, chroma = 0, 1, 2
	}
	fix := func(v float64) int32 { return int32(math.Round(v * (1 << fractionBits))) }
	return gains{
		black:   black,
		y:       fix(luma),
		redCr:   fix(chroma * (1 - red)),
		greenCb: fix(chroma * (1 - blue) * blue / green),
		greenCr: fix(chroma * (1 - red) * red / green),
		blueCb:  fix(chroma * (1 - blue)),
	}
}

// RGB converts the picture to unpadded rows of R, G, B, in buf if that is large enough. The standard
// library converts only full-range BT.601.
func (p *YCbCr) RGB(buf []byte, e Encoding) []byte {
	g := e.gains()
	buf = Resize(buf, 3*p.Width*p.Height)
	for y := range p.Height {
		out := buf[3*p.Width*y:][:3*p.Width]
		ys := p.Y.Pix[y*p.Y.Stride:]
		cbs, crs := p.Cb.Pix[y>>p.ShiftY*p.Cb.Stride:], p.Cr.Pix[y>>p.ShiftY*p.Cr.Stride:]
		for x, c := 0, 0; x < p.Width; c++ {
			cb, cr := int32(cbs[c*p.Cb.Step])-128, int32(crs[c*p.Cr.Step])-128
			red, green, blue := g.redCr*cr, -g.greenCb*cb-g.greenCr*cr, g.blueCb*cb
			for end := min(x+1<<p.ShiftX, p.Width); x < end; x++ {
				luma := (int32(ys[x*p.Y.Step])-g.black)*g.y + 1<<(fractionBits-1)
				rgb := out[3*x:][:3]
				rgb[0], rgb[1], rgb[2] = level(luma+red), level(luma+green), level(luma+blue)
			}
		}
	}
	return buf
}

func level(v int32) byte { return byte(min(max(v>>fractionBits, 0), 255)) }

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
