package taps

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/inconsolata"
	"golang.org/x/image/math/fixed"
)

// A plotting library would add megabytes to a binary that has to stay small, for three panels.

var (
	ink  = color.RGBA{0x22, 0x22, 0x22, 0xff}
	rule = color.RGBA{0xe2, 0xe2, 0xe2, 0xff}
)

const letterWidth, lineHeight = 8, 16

type canvas struct{ *image.RGBA }

func (c canvas) fill(r image.Rectangle, paint color.Color) {
	draw.Draw(c, r, image.NewUniform(paint), image.Point{}, draw.Src)
}

// text centres a line on y. Align says how much of it lies left of x: 0, a half, or 1.
func (c canvas) text(face font.Face, x, y int, align float64, text string) {
	x -= int(align * float64(font.MeasureString(face, text).Round()))
	(&font.Drawer{Dst: c, Src: image.NewUniform(ink), Face: face, Dot: fixed.P(x, y+4)}).DrawString(text)
}

func (c canvas) label(x, y int, align float64, text string) {
	c.text(inconsolata.Regular8x16, x, y, align, text)
}

// upright centres a line that reads upward.
func (c canvas) upright(x, y int, text string) {
	width := letterWidth * len(text)
	flat := canvas{image.NewRGBA(image.Rect(0, 0, width, lineHeight+2))}
	flat.fill(flat.Rect, color.White)
	flat.label(0, lineHeight/2, 0, text)
	for j := range flat.Rect.Dy() {
		for i := range width {
			c.Set(x-lineHeight/2+j, y+width/2-i, flat.At(i, j))
		}
	}
}

func (c canvas) frame(r image.Rectangle) {
	for _, edge := range []image.Rectangle{
		image.Rect(r.Min.X-1, r.Min.Y-1, r.Max.X+1, r.Min.Y), image.Rect(r.Min.X-1, r.Max.Y, r.Max.X+1, r.Max.Y+1),
		image.Rect(r.Min.X-1, r.Min.Y, r.Min.X, r.Max.Y), image.Rect(r.Max.X, r.Min.Y, r.Max.X+1, r.Max.Y),
	} {
		c.fill(edge, ink)
	}
}

// stroke draws a smooth line two pixels wide.
func (c canvas) stroke(x0, y0, x1, y1 float64, paint color.RGBA) {
	dx, dy := x1-x0, y1-y0
	for y := int(min(y0, y1)) - 2; y <= int(max(y0, y1))+2; y++ {
		for x := int(min(x0, x1)) - 2; x <= int(max(x0, x1))+2; x++ {
			px, py := float64(x)-x0, float64(y)-y0
			t := min(max((px*dx+py*dy)/(dx*dx+dy*dy), 0), 1)
			cover := min(max(1.3-math.Hypot(px-t*dx, py-t*dy), 0), 1)
			c.SetRGBA(x, y, palette{c.RGBAAt(x, y), paint}.at(cover))
		}
	}
}

// palette is colours at even steps from 0 to 1.
type palette []color.RGBA

func (p palette) at(share float64) color.RGBA {
	at := min(max(share, 0), 1) * float64(len(p)-1)
	i := min(int(at), len(p)-2)
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*(at-float64(i)) + 0.5) }
	return color.RGBA{mix(p[i].R, p[i+1].R), mix(p[i].G, p[i+1].G), mix(p[i].B, p[i+1].B), 0xff}
}

// axis runs from the left or top edge of a panel to the other.
type axis struct {
	label       string
	first, last float64
	// whole keeps the ticks on whole numbers.
	whole bool
}

// place returns how many pixels into the panel a value lies.
func (a axis) place(value float64) float64 {
	return (value - a.first) / (a.last - a.first) * (side - 1)
}

// eachTick visits round values.
func (a axis) eachTick(visit func(at int, text string)) {
	low, high := min(a.first, a.last), max(a.first, a.last)
	unit := math.Pow(10, math.Floor(math.Log10((high-low)/6)))
	step := 10 * unit
	for _, factor := range []float64{5, 2.5, 2, 1} {
		if (high-low)/(factor*unit) <= 6 && (!a.whole || factor != 2.5) {
			step = factor * unit
		}
	}
	if a.whole {
		step = max(step, 1)
	}
	for n := int(math.Ceil(low/step - 1e-9)); float64(n) <= high/step+1e-9; n++ {
		visit(int(math.Round(a.place(float64(n)*step))), fmt.Sprintf("%.4g", float64(n)*step))
	}
}

// axes frames a panel, and gives it a title, ticks and labels.
func (c canvas) axes(r image.Rectangle, title string, across, down axis) {
	c.frame(r)
	c.text(inconsolata.Bold8x16, r.Min.X+side/2, r.Min.Y-lineHeight, 0.5, title)
	across.eachTick(func(at int, text string) {
		c.fill(image.Rect(r.Min.X+at, r.Max.Y, r.Min.X+at+1, r.Max.Y+5), ink)
		c.label(r.Min.X+at, r.Max.Y+lineHeight, 0.5, text)
	})
	c.label(r.Min.X+side/2, r.Max.Y+2*lineHeight+6, 0.5, across.label)
	widest := 0
	down.eachTick(func(at int, text string) {
		c.fill(image.Rect(r.Min.X-5, r.Min.Y+at, r.Min.X, r.Min.Y+at+1), ink)
		c.label(r.Min.X-8, r.Min.Y+at, 1, text)
		widest = max(widest, len(text))
	})
	c.upright(r.Min.X-widest*letterWidth-22, r.Min.Y+side/2, down.label)
}

// heatMap paints value(x, y) over a panel, with a bar beside it that explains the colours.
func (c canvas) heatMap(r image.Rectangle, colours palette, low, high float64, value func(x, y int) float64) {
	bar := image.Rect(r.Max.X+10, r.Min.Y, r.Max.X+22, r.Max.Y)
	for y := range side {
		for x := range side {
			c.SetRGBA(r.Min.X+x, r.Min.Y+y, colours.at((value(x, y)-low)/(high-low)))
		}
		c.fill(image.Rect(bar.Min.X, r.Min.Y+y, bar.Max.X, r.Min.Y+y+1), colours.at(1-float64(y)/(side-1)))
	}
	c.frame(bar)
	axis{first: high, last: low}.eachTick(func(at int, text string) {
		c.fill(image.Rect(bar.Max.X, r.Min.Y+at, bar.Max.X+4, r.Min.Y+at+1), ink)
		c.label(bar.Max.X+7, r.Min.Y+at, 0, text)
	})
}
