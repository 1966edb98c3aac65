package taps

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"

	"golang.org/x/image/font/inconsolata"

	"github.com/edgerow/edgerow/stream"
)

// The layout, in pixels. A panel's side is odd, so that one pixel lies on frequency 0.
const (
	side                   = 301
	leftMargin, topMargin  = 80, 80
	panelPitch, rowPitch   = side + 175, side + 100
	plotWidth, plotPadding = leftMargin + 2*panelPitch + side + 30, 40
)

// Plot draws a row of panels for each channel: the kernel, its gain at every frequency, and cuts
// through that.
func Plot(stage string, k stream.Kernel) *image.RGBA {
	c := canvas{image.NewRGBA(image.Rect(0, 0, plotWidth, plotPadding+len(k.Taps)*rowPitch))}
	c.fill(c.Rect, color.White)
	c.text(inconsolata.Bold8x16, plotWidth/2, 22, 0.5, fmt.Sprintf("%.150s", stage))
	for channel, kernel := range k.Taps {
		panel := func(i int) image.Rectangle {
			return image.Rect(0, 0, side, side).Add(image.Pt(leftMargin+i*panelPitch, topMargin+channel*rowPitch))
		}
		name, s := channelLabel(k, channel), zoomedSpectrum(kernel)
		c.drawKernel(panel(0), name+"taps", kernel, k.Left, k.Top)
		c.drawSpectrum(panel(1), name+"frequency response", s)
		c.drawCuts(panel(2), name+"response by direction", kernel, s)
	}
	return c.RGBA
}

// drawKernel keeps the taps square, and greys what lies outside the kernel.
func (c canvas) drawKernel(r image.Rectangle, title string, kernel [][]float64, left, top int) {
	width, height := len(kernel[0]), len(kernel)
	n := max(width, height)
	padX, padY := (n-width)/2, (n-height)/2
	peak := cmp.Or(peakOf(kernel), 1)
	blueToRed := palette{{0x1c, 0x4e, 0x9c, 0xff}, {0x7f, 0xb2, 0xdc, 0xff}, {0xff, 0xff, 0xff, 0xff}, {0xf2, 0x9a, 0x76, 0xff}, {0xa8, 0x1c, 0x24, 0xff}}
	tapAt := func(x, y int) image.Point { return image.Pt(x*n/side-padX, y*n/side-padY) }
	inside := image.Rect(0, 0, width, height)
	c.heatMap(r, blueToRed, -peak, peak, func(x, y int) float64 {
		if at := tapAt(x, y); at.In(inside) {
			return kernel[at.Y][at.X]
		}
		return 0
	})
	for y := range side {
		for x := range side {
			if !tapAt(x, y).In(inside) {
				c.SetRGBA(r.Min.X+x, r.Min.Y+y, rule)
			}
		}
	}
	offsets := func(label string, before int) axis {
		return axis{label: label, first: -float64(before) - 0.5, last: float64(n-before) - 0.5, whole: true}
	}
	c.axes(r, title, offsets("x, pixels", left+padX), offsets("y, pixels", top+padY))
}

func (c canvas) drawSpectrum(r image.Rectangle, title string, s spectrum) {
	darkToLight := palette{{0x12, 0x10, 0x30, 0xff}, {0x2e, 0x4a, 0x8c, 0xff}, {0x24, 0x94, 0x90, 0xff}, {0x84, 0xd0, 0x5c, 0xff}, {0xff, 0xf0, 0x70, 0xff}}
	c.heatMap(r, darkToLight, 0, cmp.Or(peakOf(s.gains), 1), func(x, y int) float64 { return s.gains[y][x] })
	c.axes(r, title, axis{label: "along x, cycles per pixel", first: -s.reach, last: s.reach}, axis{label: "along y, cycles per pixel", first: -s.reach, last: s.reach})
}

// drawCuts follows the gain outward along both axes, and through its peak if that lies between them.
func (c canvas) drawCuts(r image.Rectangle, title string, kernel [][]float64, s spectrum) {
	across := axis{label: "frequency, cycles per pixel", last: s.reach}
	down := axis{label: "gain", first: 1.3 * cmp.Or(peakOf(s.gains), 1)}
	across.eachTick(func(at int, _ string) { c.fill(image.Rect(r.Min.X+at, r.Min.Y, r.Min.X+at+1, r.Max.Y), rule) })
	down.eachTick(func(at int, _ string) { c.fill(image.Rect(r.Min.X, r.Min.Y+at, r.Max.X, r.Min.Y+at+1), rule) })
	c.axes(r, title, across, down)

	type cut struct {
		name    string
		degrees int
		paint   color.RGBA
		// dashed lets a cut show over one that is the same.
		dashed bool
	}
	cuts := []cut{{"along x", 0, color.RGBA{0x1c, 0x62, 0xb8, 0xff}, false}, {"along y", 90, color.RGBA{0xe8, 0x7a, 0x14, 0xff}, true}}
	if degrees := s.strongest(); degrees != 0 {
		cuts = append(cuts, cut{fmt.Sprintf("at %d degrees", degrees), degrees, color.RGBA{0x1e, 0x8c, 0x4a, 0xff}, false})
	}
	for n, cut := range cuts {
		trace := func(left, steps int, y func(i int) float64) {
			from := y(0)
			for i := range steps {
				to := y(i + 1)
				if !cut.dashed || i%10 < 5 {
					c.stroke(float64(left+i), from, float64(left+i+1), to, cut.paint)
				}
				from = to
			}
		}
		sin, cos := math.Sincos(float64(cut.degrees) * math.Pi / 180)
		trace(r.Min.X, side-1, func(i int) float64 {
			frequency := s.reach * float64(i) / (side - 1)
			return float64(r.Min.Y) + down.place(gain(kernel, frequency*cos, frequency*sin))
		})
		legend := image.Pt(r.Max.X-160, r.Min.Y+14+n*lineHeight)
		c.fill(image.Rect(legend.X-4, legend.Y-lineHeight/2, r.Max.X-4, legend.Y+lineHeight/2), color.White)
		trace(legend.X, 25, func(int) float64 { return float64(legend.Y) })
		c.label(legend.X+34, legend.Y, 0, cut.name)
	}
}
