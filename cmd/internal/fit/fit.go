// Package fit measures how far out of focus a picture is, from a sharp picture of the same scene.
package fit

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/edgerow/edgerow/stream"
)

// Options say what to measure.
type Options struct {
	// Rows and Columns count the grid's points, whose corners lie on the picture's.
	Rows, Columns int
	// Largest is the largest diameter to try.
	Largest int
	Border  stream.Border
	// Warn is told of points that are in doubt.
	Warn func(message string)
}

// grid returns, for each point, the whole pillbox diameter with the least squared difference in the
// window around it, which reaches halfway to the next points.
//
// Where the blur changes within a window, that diameter belongs to wherever the window has most detail.
// So it goes on to adjust the diameters with the blur varying between the points as defocus has it,
// and returns those instead if they leave less difference.
func grid(ctx context.Context, sharp, blurred *image.Gray, o Options) ([][]int, error) {
	size := sharp.Rect.Size()
	switch other := blurred.Rect.Size(); {
	case size != other:
		return nil, fmt.Errorf("the sharp picture is %dx%d and the blurred one %dx%d; give two of the same size", size.X, size.Y, other.X, other.Y)
	case o.Rows > size.Y || o.Columns > size.X:
		return nil, fmt.Errorf("%d rows of %d points do not fit on a %dx%d picture; use a smaller grid", o.Rows, o.Columns, size.X, size.Y)
	}
	s, err := newSurvey(ctx, sharp, blurred, o)
	if err != nil {
		return nil, err
	}
	diameters, misfit, flat := s.byWindows()
	switch {
	case flat == len(diameters):
		return nil, errors.New("the sharp picture has too little detail to tell one blur from another; use a scene with more texture")
	case flat > 0:
		o.Warn(fmt.Sprintf("%d of the points have too little detail around them to be sure of; use a coarser grid, or a scene with more texture", flat))
	}
	if varying := slices.Clone(diameters); s.adjust(varying) < misfit {
		diameters = varying
	}
	if slices.Contains(diameters, o.Largest) {
		o.Warn(fmt.Sprintf("some points fit the largest diameter tried, %d, and may be larger; see --max-diameter", o.Largest))
	}
	return slices.Collect(slices.Chunk(diameters, o.Columns)), nil
}

// byWindows fits one diameter to each window. It counts as flat those that several fit equally well.
func (s *survey) byWindows() (diameters []int, misfit int64, flat int) {
	windows := slices.Collect(slices.Chunk(make([]int64, len(s.cells)*s.Largest), s.Largest))
	for cell, samples := range s.cells {
		corners := s.corners(cell)
		for _, p := range samples {
			nearest := corners[2*p.across/(s.spacing.X+1)+2*(2*p.down/(s.spacing.Y+1))]
			for d, off := range p.offs {
				windows[nearest][d] += int64(off) * int64(off)
			}
		}
	}
	for _, misfits := range windows {
		least := slices.Min(misfits)
		at := slices.Index(misfits, least)
		diameters, misfit = append(diameters, at+1), misfit+least
		// Two may tie by chance, with the truth between them.
		if slices.Contains(misfits[min(at+2, len(misfits)):], least) || slices.Max(misfits) == least {
			flat++
		}
	}
	return diameters, misfit, flat
}

// adjust changes diameters for as long as that lessens the misfit of the varying blur, and returns it.
func (s *survey) adjust(diameters []int) (misfit int64) {
	for improved := true; improved; {
		improved = false
		for point := range diameters {
			for _, step := range []int{-8, -4, -2, -1, 1, 2, 4, 8} {
				improved = s.try(diameters, move{point, step}) || improved
			}
		}
		// Neighbours can be wrong in ways that offset each other, so that neither gains by moving alone.
		for point := 0; point < len(diameters) && !improved; point++ {
			for _, other := range s.corners(point) {
				for _, steps := range [][2]int{{1, -1}, {-1, 1}, {1, 1}, {-1, -1}, {2, -1}, {-2, 1}, {1, -2}, {-1, 2}} {
					improved = s.try(diameters, move{point, steps[0]}, move{other, steps[1]}) || improved
				}
			}
		}
		for cell := 0; cell < len(diameters) && !improved; cell++ {
			improved = s.tryCorners(diameters, cell)
		}
	}
	for cell := range s.cells {
		misfit += s.misfit(diameters, cell)
	}
	return misfit
}

// tryCorners moves all the corners of a cell by up to 1 at once, as when its blur is twisted.
func (s *survey) tryCorners(diameters []int, cell int) (improved bool) {
	for combination := range 3 * 3 * 3 * 3 {
		var moves [4]move
		for i, point := range s.corners(cell) {
			moves[i], combination = move{point, combination%3 - 1}, combination/3
		}
		improved = s.try(diameters, moves[:]...) || improved
	}
	return improved
}

type move struct{ point, step int }

// try moves points, the first of them furthest up and left and the last furthest down and right, and
// keeps the moves if they are a gain.
func (s *survey) try(diameters []int, moves ...move) bool {
	a, b := moves[0].point, moves[len(moves)-1].point
	nearby := func() (misfit int64) {
		for row := max(a/s.Columns-1, 0); row <= b/s.Columns; row++ {
			for column := max(a%s.Columns-1, 0); column <= b%s.Columns; column++ {
				misfit += s.misfit(diameters, row*s.Columns+column)
			}
		}
		return misfit
	}
	apply := func(sign int) {
		for _, m := range moves {
			diameters[m.point] += sign * m.step
		}
	}
	before := nearby()
	apply(1)
	outside := func(m move) bool { return diameters[m.point] < 1 || diameters[m.point] > s.Largest }
	if !slices.ContainsFunc(moves, outside) && nearby() < before {
		return true
	}
	apply(-1)
	return false
}
