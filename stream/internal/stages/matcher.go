package stages

import (
	"math/bits"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// matcher finds the best match of several copies. The sums of the pixels under a copy, and of their
// squares, run down the picture, and change by what crosses the copy's outline.
type matcher struct {
	planes int
	copies []matchCopy
	// addPixels and addSquares add changes to a running sum.
	addPixels, addSquares *kernels.Sum
	// changes has those of the low or only bytes, and of the high ones.
	changes      [2][]byte
	spare, score []byte
	sources      [3][]byte
	// entering is a window in which the picture is moving in from below, with blank rows above it.
	entering [][]byte
	blank    []byte
}

type matchCopy struct {
	correlate, outline *kernels.Sum
	pixels             int32
	// deviationFrac brings the window's deviation to the scale of the correlation.
	deviationFrac int
	// sums and squares have a row for each colour.
	sums, squares [][]byte
}

func newMatcher(m *engine.Memory, in engine.Format, window engine.Window, poses []weighedPose) *matcher {
	row, wide := func() []byte { return m.Row(in.Width, fixedpoint.Int32) }, wholeLane(fixedpoint.Int32)
	f := &engine.Make[matcher](m, 1)[0]
	*f = matcher{
		planes: in.Planes(), copies: engine.Make[matchCopy](m, len(poses)),
		addPixels:  m.Sum(roundedSum(termsDown([]int32{1, 1}, 1), wide, 0, fixedpoint.Int32)),
		addSquares: m.Sum(roundedSum(termsDown([]int32{1, 1, 256}, 1), wide, 0, fixedpoint.Int32)),
		changes:    [2][]byte{row(), row()}, spare: row(), score: m.Row(in.Width, fixedpoint.Int16),
		entering: engine.Make[[]byte](m, window.Rows*in.Planes()), blank: m.Row(window.Left+in.Width+window.Right, fixedpoint.Uint8),
	}
	term := func(at offset, weight int32) kernels.Term {
		return kernels.Term{Row: (at.y - window.Top) * in.Planes(), X: at.x + window.Left, Weight: weight}
	}
	for i, p := range poses {
		covers := make(map[offset]bool, len(p.covered))
		for _, at := range p.covered {
			covers[at] = true
		}
		var all, outline []kernels.Term
		for k, at := range p.covered {
			all = append(all, term(at, p.weights[k]))
			if !covers[offset{at.x, at.y + 1}] {
				outline = append(outline, term(at, 1))
			}
			if above := (offset{at.x, at.y - 1}); !covers[above] {
				outline = append(outline, term(above, -1))
			}
		}
		// A deviation is at most 127.5 times the pixels, and must stay below 2²⁶.
		frac := min(26-bits.Len(uint(128*len(p.covered))), p.frac)
		f.copies[i] = matchCopy{
			correlate: m.Sum(roundedSum(all, in.Samples, p.frac-frac, fixedpoint.Int32)),
			outline:   m.Sum(roundedSum(outline, in.Samples, 0, fixedpoint.Int32)),
			pixels:    int32(len(p.covered)), deviationFrac: frac,
			sums: m.Rows(in.Colors(), in.Width, fixedpoint.Int32), squares: m.Rows(in.Colors(), in.Width, fixedpoint.Int32),
		}
	}
	return f
}

func (f *matcher) row(dst, src [][]byte, at engine.Position) {
	if at.First {
		f.enter(src)
	}
	for i := range f.copies {
		c := &f.copies[i]
		f.moveDown(c, src)
		for color, best := range dst {
			top, bottom, score := f.changes[0], f.changes[1], f.score
			if i == 0 {
				score = best
			}
			c.correlate.Apply(top, src[color*momentPlanes+pixelPlane:])
			kernels.Deviation(int32s(bottom), int32s(c.squares[color]), int32s(c.sums[color]), c.pixels, c.deviationFrac)
			kernels.Quotient(int16s(score), int32s(top), int32s(bottom), 1<<unitFrac, 1<<unitFrac)
			if i > 0 {
				kernels.Max(best, score, fixedpoint.Int16)
			}
		}
	}
}

// enter starts the running sums on blank rows, and moves them down to one row above the window.
func (f *matcher) enter(window [][]byte) {
	for i := range f.copies {
		for color := range f.copies[i].sums {
			clear(f.copies[i].sums[color])
			clear(f.copies[i].squares[color])
		}
	}
	for blanks := len(window) - f.planes; blanks > 0; blanks -= f.planes {
		for k := range blanks {
			f.entering[k] = f.blank
		}
		copy(f.entering[blanks:], window)
		for i := range f.copies {
			f.moveDown(&f.copies[i], f.entering)
		}
	}
	clear(f.entering)
}

func (f *matcher) moveDown(c *matchCopy, window [][]byte) {
	for color := range c.sums {
		planes := window[color*momentPlanes:]
		c.outline.Apply(f.changes[0], planes[pixelPlane:])
		f.add(f.addPixels, &c.sums[color])
		c.outline.Apply(f.changes[0], planes[lowSquarePlane:])
		c.outline.Apply(f.changes[1], planes[highSquarePlane:])
		f.add(f.addSquares, &c.squares[color])
	}
}

// add writes to the spare row, and swaps that with the running sum.
func (f *matcher) add(sum *kernels.Sum, running *[]byte) {
	f.sources = [3][]byte{*running, f.changes[0], f.changes[1]}
	sum.Apply(f.spare, f.sources[:])
	*running, f.spare = f.spare, *running
}
