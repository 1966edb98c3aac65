package pattern

import "math"

// pixel is one pixel in the raster's coordinates, and full coverage.
const pixel = 256

// edge is a side of a polygon, from its top down.
type edge struct {
	top, bottom int64
	x, slope    int64 // x at the top; the slope has 16 fraction bits
	winding     int32
}

// shape is a set of polygons under one paint. Those that wind the other way cut holes.
type shape struct {
	first, end  int // its edges
	top, bottom int64
	paint       paint
}

// raster fills shapes a row at a time, anti-aliased by the exact area that they cover.
// x/image/vector would do so for a whole frame at once.
type raster struct {
	width, channels int
	edges           []edge
	shapes          []shape // from the back to the front
	steps           []int32 // how coverage changes from each pixel to the next, in 1/pixel²
	pixels          []byte
}

func newRaster(width, channels int) raster {
	return raster{width: width, channels: channels, steps: make([]int32, width+2), pixels: make([]byte, width*channels)}
}

func (r *raster) clear() { r.edges, r.shapes = r.edges[:0], r.shapes[:0] }

func (r *raster) addEdge(from, to point) {
	winding := int32(1)
	if from.y > to.y {
		from, to, winding = to, from, -1
	}
	if from.y < to.y {
		r.edges = append(r.edges, edge{from.y, to.y, from.x, (to.x - from.x) << 16 / (to.y - from.y), winding})
	}
}

// addShape makes a shape of the edges added since the last one.
func (r *raster) addShape(p paint) {
	s := shape{end: len(r.edges), top: math.MaxInt64, bottom: math.MinInt64, paint: p}
	if len(r.shapes) > 0 {
		s.first = r.shapes[len(r.shapes)-1].end
	}
	for _, e := range r.edges[s.first:] {
		s.top, s.bottom = min(s.top, e.top), max(s.bottom, e.bottom)
	}
	r.shapes = append(r.shapes, s)
}

func (r *raster) row(y int) []byte {
	top := int64(y) * pixel
	for i := range r.shapes {
		if s := &r.shapes[i]; s.top < top+pixel && s.bottom > top {
			left, right := r.trace(r.edges[s.first:s.end], top)
			r.sweep(&s.paint, top+pixel/2, left, right)
		}
	}
	return r.pixels
}

// trace enters the edges that cross a row into steps, and returns the range that it touched.
func (r *raster) trace(edges []edge, top int64) (left, right int) {
	left, limit := r.width, int64(r.width)*pixel
	for i := range edges {
		e := &edges[i]
		if e.top >= top+pixel || e.bottom <= top {
			continue
		}
		from, to := max(e.top, top), min(e.bottom, top+pixel)
		a, b := e.x+(from-e.top)*e.slope>>16, e.x+(to-e.top)*e.slope>>16
		a, b = min(a, b), max(a, b)
		// Whatever lies off the left covers from the first pixel, and off the right covers nothing.
		x, end, done := min(max(a, 0), limit), min(max(b, 0), limit), int64(0)
		if a < 0 && b > 0 {
			done = (to - from) * -a / (b - a)
			r.steps[0] += int32(done) * e.winding * pixel
		}
		left, right = min(left, int(x/pixel)), max(right, int(end/pixel)+2)
		for done < to-from {
			column := x / pixel
			next, reached := min((column+1)*pixel, end), to-from
			if next < b && next > x {
				reached = reached * (next - a) / (b - a)
			}
			height, middle := int32(reached-done)*e.winding, int32((x+next)/2-column*pixel)
			r.steps[column] += height * (pixel - middle)
			r.steps[column+1] += height * middle
			x, done = next, reached
		}
	}
	return left, right
}

// sweep paints each run of equal coverage, and leaves steps at zero.
func (r *raster) sweep(p *paint, y int64, left, right int) {
	var sum int32
	for x := left; x < right; {
		sum += r.steps[x]
		r.steps[x] = 0
		start := x
		for x++; x < right && r.steps[x] == 0; {
			x++
		}
		if coverage := min((max(sum, -sum)+pixel/2)/pixel, pixel); coverage > 0 && start < r.width {
			p.lay(r.pixels[start*r.channels:min(x, r.width)*r.channels], r.channels, start, y, coverage)
		}
	}
}
