package design

type point struct{ x, y float64 }

func (p point) dot(q point) float64 { return float64(p.x*q.x) + float64(p.y*q.y) }

// polygon lists the corners of a convex shape, turning from +x toward +y.
type polygon []point

// within keeps the part that lies at most reach from the origin, either way along a unit vector.
func (p polygon) within(direction point, reach float64) polygon {
	return p.before(direction, reach).before(point{-direction.x, -direction.y}, reach)
}

func (p polygon) before(direction point, reach float64) (kept polygon) {
	for i, a := range p {
		b := p[(i+1)%len(p)]
		beyondA, beyondB := a.dot(direction)-reach, b.dot(direction)-reach
		if beyondA <= 0 {
			kept = append(kept, a)
		}
		if (beyondA <= 0) != (beyondB <= 0) {
			t := beyondA / (beyondA - beyondB)
			kept = append(kept, point{a.x + float64(t*(b.x-a.x)), a.y + float64(t*(b.y-a.y))})
		}
	}
	return kept
}

func (p polygon) area() (area float64) {
	for i, a := range p {
		b := p[(i+1)%len(p)]
		area += a.dot(point{b.y, -b.x})
	}
	return area / 2
}
