package pattern

// rgba is 0xRRGGBBAA, not premultiplied.
type rgba uint32

// glow is a soft fade from one colour at a centre to another on an ellipse around it. A radius of 0
// is endless, which makes the bands of a cylinder.
type glow struct {
	inner, outer rgba
	centre       point
	rx, ry       int64
}

func flat(c rgba) glow { return glow{inner: c, outer: c} }

// paint is a glow in the raster's terms.
type paint struct {
	inner, change [4]int32 // R, G, B, A; or luma, then A last
	centre        point
	perX, perY    int64 // reciprocals of the radii, with 32 fraction bits
}

func (c rgba) channels(count int) [4]int32 {
	v := [4]int32{int32(c >> 24), int32(c >> 16 & 255), int32(c >> 8 & 255), int32(c&255 + c&255>>7)}
	if count == 1 {
		v[0] = (299*v[0] + 587*v[1] + 114*v[2] + 500) / 1000
	}
	return v
}

// newPaint takes a glow whose centre and radii are in the raster's coordinates.
func newPaint(g glow, channels int) paint {
	p := paint{inner: g.inner.channels(channels), centre: g.centre}
	for i, v := range g.outer.channels(channels) {
		p.change[i] = v - p.inner[i]
	}
	if g.rx > 0 {
		p.perX = 1 << 32 / g.rx
	}
	if g.ry > 0 {
		p.perY = 1 << 32 / g.ry
	}
	return p
}

// fade returns a distance's share of the way to the outer colour, with 12 fraction bits.
func fade(distance int64) int32 {
	d := int32(min(max(distance>>20, -1<<12), 1<<12))
	return d * d >> 12
}

// lay blends the paint over a run of pixels that starts at column x.
func (p *paint) lay(run []byte, channels, x int, y int64, coverage int32) {
	down := fade((y - p.centre.y) * p.perY)
	across, step := (int64(x)*pixel+pixel/2-p.centre.x)*p.perX, pixel*p.perX
	opaque := coverage == pixel && p.inner[3] == pixel && p.change[3] == 0
	switch {
	case opaque && step == 0:
		for c := range channels {
			run[c] = byte(p.at(c, down))
		}
		for done := channels; done < len(run); done *= 2 {
			copy(run[done:], run[:done])
		}
	case opaque && channels == 1:
		for i := range run {
			run[i] = byte(p.at(0, min(down+fade(across), 1<<12)))
			across += step
		}
	default:
		for i := 0; i < len(run); i += channels {
			t := min(down+fade(across), 1<<12)
			alpha := p.at(3, t) * coverage
			run[i] = blend(run[i], p.at(0, t), alpha)
			if channels == 3 {
				run[i+1], run[i+2] = blend(run[i+1], p.at(1, t), alpha), blend(run[i+2], p.at(2, t), alpha)
			}
			across += step
		}
	}
}

func (p *paint) at(channel int, t int32) int32 { return p.inner[channel] + p.change[channel]*t>>12 }

func blend(under byte, over, alpha int32) byte {
	return under + byte(((over-int32(under))*alpha+1<<15)>>16)
}
