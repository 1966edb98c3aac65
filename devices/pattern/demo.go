package pattern

import "github.com/edgerow/edgerow/stream"

// Demo returns a small factory at work: meshing gears, and a conveyor that carries parts under a
// camera. It has edges at every angle and curvature, and soft shading that has none.
func Demo(o Options) (stream.Source, error) {
	s, err := newSource(o)
	if err != nil {
		return nil, err
	}
	if o.Color {
		s.frame.Pixels = stream.RGB24
	}
	width, height := int64(s.frame.Width)*pixel, int64(s.frame.Height)*pixel
	d := &demo{size: point{width, height}}
	d.raster = newRaster(s.frame.Width, s.frame.Pixels.RowBytes(1))
	d.scale = min(width<<16/stageWidth, height<<16/stageHeight)
	// A side that lies just between two pixels gives them equal gradients, and its edge wavers.
	const offGrid = 3 * pixel / 8
	d.corner = point{width/2 + offGrid, (height-stageHeight*d.scale>>16)/2 + offGrid}
	d.reach = min(width<<15/d.scale/unit, farthest)
	s.painter = d
	return s, nil
}

// farthest is how many units to each side things repeat, which bounds memory in very wide frames.
const farthest = 1200

// Whatever should show as an edge differs from what is behind it by 70 grey levels or more, and
// shading and shadows by under 20.
const (
	ink    rgba = 0x0d1220ff
	shadow rgba = 0x00000058
	paper  rgba = 0xf6f3eaff
)

type demo struct {
	pen
	size   point // of the raster
	reach  int64 // units from the middle to the side of the frame
	millis int64
}

func (d *demo) begin(millis int64) {
	d.millis = millis
	d.clear()
	d.room()
	d.title()
	d.gears()
	d.gauge(pt(268, 156))
	d.conveyor()
	d.camera(pt(170, 176))
}

// spin returns the angle of something that turns once in the given milliseconds.
func (d *demo) spin(period int64) angle { return angle(d.millis) * turn / angle(period) }

// band outlines the frame's whole width between two heights of the raster.
func (d *demo) band(top, bottom int64) {
	for _, q := range [...]point{{0, top}, {d.size.x, top}, {d.size.x, bottom}, {0, bottom}} {
		d.toRaster(q)
	}
	d.close()
}

func (d *demo) level(y int64) int64 { return d.project(pt(0, y)).y }

func (d *demo) room() {
	d.place(point{}, 0)
	d.band(0, d.size.y)
	d.fill(glow{0x2c4468ff, 0x111a2eff, point{-20, 210}, 470, 330})
}

// title spells the name in strokes and circles.
func (d *demo) title() {
	const radius, stroke = 21, 12
	d.shaded(pt(-272, 64), 0, glow{0xffffffff, 0xa8dcffff, point{0, -36}, 0, 84}, func() {
		bowl := func(x int64) {
			d.disc(pt(x, 0), radius+stroke/2)
			d.hole(pt(x, 0), radius-stroke/2)
		}
		e := func(x int64) {
			d.bend(pt(x, 0), radius, stroke, degrees(48), turn)
			d.line(pt(x-radius, 1), pt(x+radius, 1), stroke-2)
		}
		e(0)
		bowl(62) // d
		d.line(pt(62+radius, -42), pt(62+radius, radius), stroke)
		bowl(125) // g
		d.line(pt(125+radius, -radius), pt(125+radius, 23), stroke)
		d.bend(pt(125, 23), radius, stroke, 0, degrees(135))
		e(188)
		d.line(pt(230, -radius), pt(230, radius), stroke) // r
		d.bend(pt(230+radius, 0), radius, stroke, turn/2, degrees(278))
		bowl(292)                 // o
		for i := range int64(4) { // w
			y := radius * (i%2*2 - 1)
			d.line(pt(329+16*i, y), pt(345+16*i, -y), stroke)
		}
	})
}

// shaded draws an outline twice: as a shadow on the wall, and as itself.
func (d *demo) shaded(at point, a angle, g glow, outline func()) {
	d.place(at.plus(pt(5, 7)), a)
	outline()
	d.fill(flat(shadow))
	d.place(at, a)
	outline()
	d.fill(g)
}

// metal is lit from the upper left of something with the given radius.
func metal(light, dark rgba, radius int64) glow {
	return glow{light, dark, point{-radius / 2, -radius / 2}, 7 * radius / 4, 7 * radius / 4}
}

func (d *demo) gauge(at point) {
	d.shaded(at, 0, metal(0xffffffff, 0xc4c8ccff, 36), func() { d.disc(point{}, 36) })
	for i := range int64(7) {
		d.place(at, degrees(150+40*i))
		d.box(22, -2, 30, 2, 1)
	}
	d.fill(flat(ink))
	d.place(at, turn*3/4+angle(d.spin(5200).sin()*15000>>30+d.spin(900).sin()*1500>>30))
	d.polygon(-7, -4, 21, 0, -7, 4)
	d.disc(point{}, 5)
	d.fill(flat(0xc82818ff))
}

func (d *demo) camera(at point) {
	d.place(at, 0)
	d.polygon(-12, 48, 12, 48, 62, beltTop-at.y/unit, -62, beltTop-at.y/unit)
	d.fill(glow{0xfff0b026, 0xfff0b00a, point{0, 48}, 0, 190})

	mast := d.project(at.plus(pt(-6, -30)))
	other := d.project(at.plus(pt(6, -30)))
	for _, q := range [...]point{{mast.x, 0}, {other.x, 0}, other, mast} {
		d.toRaster(q)
	}
	d.close()
	d.fill(glow{0xdde4ecff, 0x8f9bacff, point{-2, 0}, 9, 0})
	d.polygon(-14, 22, 14, 22, 14, 32, 22, 50, -22, 50, -14, 32)
	d.fill(glow{0xd8e0e8ff, 0x8490a0ff, point{-6, 0}, 30, 0})
	d.shaded(at, 0, metal(0x8cf0a8ff, 0x38b070ff, 38), func() { d.box(-38, -36, 38, 22, 9) })
	for i := range int64(3) {
		d.box(-27, -24+13*i, 4, -18+13*i, 3)
	}
	d.disc(pt(21, -17), 9)
	d.fill(flat(ink))
	if d.millis%1000 < 600 {
		d.disc(pt(21, -17), 5)
		d.fill(flat(0xff8870ff))
	}
}
