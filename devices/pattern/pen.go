package pattern

// The scene is drawn on a stage of 640 by 480 units, with x = 0 in the middle and y = 0 at the top.
// The stage is scaled to fit the frame, and the scene runs on beyond it.
const (
	unit        = 256
	stageWidth  = 640 * unit
	stageHeight = 480 * unit
)

type point struct{ x, y int64 }

// pt takes whole units.
func pt(x, y int64) point { return point{x * unit, y * unit} }

func (p point) plus(q point) point { return point{p.x + q.x, p.y + q.y} }

func polar(radius int64, a angle) point { return point{radius * a.cos() >> 30, radius * a.sin() >> 30} }

// pen draws outlines on the stage. Clockwise outlines add to a shape, and others cut from it.
type pen struct {
	raster
	scale  int64 // from the stage to the raster, with 16 fraction bits
	corner point // where the raster has the stage's origin

	origin      point // of what is being drawn
	cos, sin    int64 // of its angle
	start, last point // of the open outline, in the raster
	open        bool
}

// place moves and turns what is drawn next.
func (p *pen) place(origin point, a angle) { p.origin, p.cos, p.sin = origin, a.cos(), a.sin() }

func (p *pen) project(q point) point {
	return point{p.corner.x + q.x*p.scale>>16, p.corner.y + q.y*p.scale>>16}
}

// to extends the open outline, or starts one.
func (p *pen) to(q point) {
	p.toRaster(p.project(p.origin.plus(point{(q.x*p.cos - q.y*p.sin) >> 30, (q.x*p.sin + q.y*p.cos) >> 30})))
}

func (p *pen) toRaster(q point) {
	if p.open {
		p.addEdge(p.last, q)
	} else {
		p.start, p.open = q, true
	}
	p.last = q
}

func (p *pen) close() {
	p.addEdge(p.last, p.start)
	p.open = false
}

// polygon takes x and y in turn, in whole units.
func (p *pen) polygon(xy ...int64) {
	for i := 0; i < len(xy); i += 2 {
		p.to(pt(xy[i], xy[i+1]))
	}
	p.close()
}

// arc extends the outline, in pieces that stray from the circle by about a tenth of a pixel.
func (p *pen) arc(centre point, radius int64, from, to angle) {
	perTurn := 8 + angle(root(radius*p.scale>>16)*7/16)
	pieces := 1 + max(to-from, from-to)*min(perTurn, 256)/turn
	for i := range pieces + 1 {
		p.to(centre.plus(polar(radius, from+(to-from)*i/pieces)))
	}
}

func (p *pen) disc(centre point, radius int64) {
	p.arc(centre, radius*unit, 0, turn)
	p.close()
}

func (p *pen) hole(centre point, radius int64) {
	p.arc(centre, radius*unit, turn, 0)
	p.close()
}

// box takes whole units.
func (p *pen) box(left, top, right, bottom, corner int64) {
	for i, centre := range [...]point{
		pt(right-corner, bottom-corner), pt(left+corner, bottom-corner), pt(left+corner, top+corner), pt(right-corner, top+corner),
	} {
		p.arc(centre, corner*unit, angle(i)*turn/4, angle(i+1)*turn/4)
	}
	p.close()
}

// line is a straight stroke with round ends.
func (p *pen) line(a, b point, width int64) {
	dx, dy := b.x-a.x, b.y-a.y
	length := root(dx*dx + dy*dy)
	x, y := dy*width*unit/2/length, -dx*width*unit/2/length
	for _, q := range [...]point{{a.x + x, a.y + y}, {b.x + x, b.y + y}, {b.x - x, b.y - y}, {a.x - x, a.y - y}} {
		p.to(q)
	}
	p.close()
	p.disc(a, width/2)
	p.disc(b, width/2)
}

// bend is a clockwise stroke along a circle, with round ends.
func (p *pen) bend(centre point, radius, width int64, from, to angle) {
	radius, half := radius*unit, width*unit/2
	p.arc(centre, radius+half, from, to)
	p.arc(centre.plus(polar(radius, to)), half, to, to+turn/2)
	p.arc(centre, radius-half, to, from)
	p.arc(centre.plus(polar(radius, from)), half, from+turn/2, from+turn)
	p.close()
}

// fill paints the outlines drawn since the last fill. The glow's centre and radii are in whole
// units from the origin, and do not turn with the shape: the light stays where it is.
func (p *pen) fill(g glow) {
	g.centre = p.project(p.origin.plus(pt(g.centre.x, g.centre.y)))
	g.rx, g.ry = g.rx*unit*p.scale>>16, g.ry*unit*p.scale>>16
	p.addShape(newPaint(g, p.channels))
}
