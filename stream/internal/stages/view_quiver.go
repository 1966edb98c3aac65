package stages

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() { views["quiver"] = view{plan: planQuiverView, adaptive: true} }

// planQuiverView draws an arrow in each cell of a grid, for the strongest pixel in it, over a dim
// picture of the strengths. An orientation gets a line with no head, and an angle is read at the
// middle of its cell. It holds one row of cells.
func planQuiverView(b *Builder) error {
	field, err := b.toPolar()
	if err != nil {
		return err
	}
	out := b.In.As(engine.Scalar, 1, fixedpoint.Byte())
	out.Color = false
	cell := min(max(out.Width/60, 16), 32)
	rows := min(cell, out.Height)
	b.Add(engine.Step{Out: out, Plain: true, Cost: field.cost() + 20, Delay: &engine.Delay{
		Rows: rows - 1, Bytes: int64(rows) * int64(out.Width),
		Start: func(m *engine.Memory) engine.Delayer {
			return &quiver{
				compass: field.start(m), axial: field.axial, cell: cell, height: out.Height,
				dim:    m.Sum(scaled(fixedpoint.Byte(), 3, 3, fixedpoint.Uint8)),
				canvas: m.Rows(rows, out.Width, fixedpoint.Uint8),
				arrows: engine.Make[arrow](m, (out.Width+cell-1)/cell),
				sines:  newSineTable(m),
			}
		},
	}})
	return nil
}

// arrow is the strongest pixel so far of a cell.
type arrow struct {
	length   int32
	angle    int16
	strength uint8
}

type quiver struct {
	*compass
	axial        bool
	cell, height int
	dim          *kernels.Sum
	dimmed       [1][]byte
	// canvas has row y at y%cell. A row of cells is drawn when its last row is in, and none of it has left.
	canvas [][]byte
	arrows []arrow
	sines  sineTable
}

func (q *quiver) Absorb(src [][]byte, y int) {
	q.read(src, y)
	row, rows := y%q.cell, min(q.cell, q.height-y/q.cell*q.cell)
	if row == 0 {
		clear(q.arrows)
	}
	if q.length != nil {
		q.dimmed[0] = q.strength
		q.dim.Apply(q.canvas[row], q.dimmed[:])
	} else {
		clear(q.canvas[row])
	}
	for i := range q.arrows {
		from, to := i*q.cell, min((i+1)*q.cell, len(q.angle))
		switch a := &q.arrows[i]; {
		case q.length != nil:
			for x, length := range q.length[from:to] {
				if length > a.length {
					*a = arrow{length, q.angle[from+x], q.strength[from+x]}
				}
			}
		case row == rows/2:
			*a = arrow{angle: q.angle[(from+to)/2], strength: 255}
		}
		if row == rows-1 {
			q.draw(q.arrows[i], from, to, rows)
		}
	}
}

func (q *quiver) Emit(dst [][]byte, y int) { copy(dst[0], q.canvas[y%q.cell]) }

// faintest is the least strength that gets an arrow, a 16th of the peak.
const faintest = 16

// Arrows are measured in pixels with penFrac fraction bits, and sines have as many.
const (
	penFrac  = 10
	penPixel = 1 << penFrac
)

// draw shades each pixel of a cell by its distance from the arrow's outline. A cell that the edge of
// the picture cuts short gets a smaller arrow.
func (q *quiver) draw(a arrow, from, to, rows int) {
	room := min(to-from, rows)
	// Length grows with the root of the strength, so that weak arrows can still be read.
	half := (room - 2) * penPixel / 2 * int(fixedpoint.Sqrt(255*int64(a.strength))) / 255
	if a.strength < faintest || half < penPixel {
		return
	}
	degree := int(a.angle)
	if q.axial {
		degree /= 2
	}
	cos, sin := q.sines.at((degree + 1<<fixedpoint.DegreeFrac/2) >> fixedpoint.DegreeFrac)
	shaft, shaftEnd := penPixel/2+room*penPixel/160, half
	head := min(half, room*penPixel*3/10)
	if !q.axial {
		shaftEnd -= head / 2
	}
	// The outline stays within this distance of the middle.
	reach := half>>penFrac + 2
	middle := (from + to) / 2
	for y := max(rows/2-reach, 0); y < min(rows/2+reach+1, rows); y++ {
		line := q.canvas[y]
		for x := max(middle-reach, from); x < min(middle+reach+1, to); x++ {
			dx, dy := x-middle, y-rows/2
			along, aside := dx*cos+dy*sin, dy*cos-dx*sin
			aside = max(aside, -aside)
			outside := max(aside-shaft, -half-along, along-shaftEnd)
			if !q.axial {
				// The head's sides make about 25° with the shaft.
				outside = min(outside, max((aside*29-(half-along)*14)/32, half-head-along))
			}
			if cover := min(penPixel/2-outside, penPixel); cover > 0 {
				line[x] += uint8(int(255-line[x]) * cover >> penFrac)
			}
		}
	}
}

// sineTable has an entry for each degree of a turn and a quarter.
type sineTable []int16

func newSineTable(m *engine.Memory) sineTable {
	table := engine.Make[int16](m, 451)
	for degree := range table {
		// None lies near a half, so the float's last bit does not matter.
		table[degree] = int16(math.Round(penPixel * math.Sin(float64(degree)*math.Pi/180)))
	}
	return table
}

func (t sineTable) at(degree int) (cos, sin int) {
	degree = (degree%360 + 360) % 360
	return int(t[degree+90]), int(t[degree])
}
