package display

import (
	"image"

	"periph.io/x/conn/v3/display"

	"github.com/edgerow/edgerow/stream"
)

// stripRows is how many of the panel's rows are drawn at a time.
const stripRows = 16

// canvas scales the rows of an 8-bit view onto a panel, a strip at a time.
type canvas struct {
	panel   display.Drawer
	source  image.Point
	binary  bool            // the background is then black, however many edges there are
	area    image.Rectangle // of the panel
	columns []span
	planes  []*shrinker // one for grey, three for colour
	strip   *image.RGBA

	made, drawn int // rows of area
}

func newCanvas(panel display.Drawer, view stream.Format) *canvas {
	c := &canvas{panel: panel, source: image.Pt(view.Width, view.Height), binary: view.Binary}
	c.area = fit(c.source, panel.Bounds())
	c.strip = image.NewRGBA(image.Rect(0, 0, c.area.Dx(), stripRows))
	for i := range c.strip.Pix {
		c.strip.Pix[i] = 0xFF // for the alpha
	}
	c.columns = make([]span, c.area.Dx())
	for x := range c.columns {
		c.columns[x] = spanOf(x, view.Width, len(c.columns))
	}
	for range view.Planes() {
		c.planes = append(c.planes, newShrinker(view.Width))
	}
	return c
}

func (c *canvas) rewind() { c.made, c.drawn = 0, 0 }

// WriteRow draws a strip as soon as it is full.
func (c *canvas) WriteRow(row stream.Row) error {
	for i, plane := range c.planes {
		if !c.binary {
			plane.survey(row.Planes[i], row.Y)
		}
		if row.Y == c.nextBand().start {
			plane.startBand(row.Planes[i])
		} else {
			plane.addToBand(row.Planes[i])
		}
	}
	for c.made < c.area.Dy() && c.nextBand().end == row.Y+1 {
		c.makeRow()
		if c.made-c.drawn < stripRows && c.made < c.area.Dy() {
			continue
		}
		rows := image.Rect(0, c.drawn, c.area.Dx(), c.made).Add(c.area.Min)
		c.drawn = c.made
		if err := c.panel.Draw(rows, c.strip, image.Point{}); err != nil {
			return err
		}
	}
	return nil
}

// nextBand returns the source rows behind the panel's next row.
func (c *canvas) nextBand() span { return spanOf(c.made, c.source.Y, c.area.Dy()) }

func (c *canvas) makeRow() {
	pixels := c.strip.Pix[(c.made-c.drawn)*c.strip.Stride:]
	for x, columns := range c.columns {
		var level uint8
		for channel := range 3 {
			if channel < len(c.planes) {
				level = c.planes[channel].strongest(columns)
			}
			pixels[4*x+channel] = level
		}
	}
	c.made++
}
