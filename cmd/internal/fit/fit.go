// Package fit measures how far out of focus a picture is, from a sharp picture of the same scene.
package fit

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"runtime"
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
}

// Each point has windows that reach 1/2, 1/4 and so on of the way to its neighbours.
const (
	windowSizes = 7
	// leastReach keeps enough pixels in a window to tell blurs apart.
	leastReach = 2
)

type point struct {
	windows [windowSizes]image.Rectangle
	// misfits[size][d-1] is the squared difference in that window after pillbox=d.
	misfits [windowSizes][]int64
}

// Grid returns, for each point, the whole pillbox diameter with the least squared difference in the
// window around it. The window shrinks where the diameter changes quickly, and grows over flat ground.
func Grid(ctx context.Context, sharp, blurred *image.Gray, o Options) ([][]int, error) {
	size := sharp.Rect.Size()
	switch other := blurred.Rect.Size(); {
	case size != other:
		return nil, fmt.Errorf("the sharp picture is %dx%d and the blurred one %dx%d; give two of the same size", size.X, size.Y, other.X, other.Y)
	case o.Rows > size.Y || o.Columns > size.X:
		return nil, fmt.Errorf("%d rows of %d points do not fit on a %dx%d picture; use a smaller grid", o.Rows, o.Columns, size.X, size.Y)
	}
	points := make([]point, o.Rows*o.Columns)
	for i := range points {
		for w := range windowSizes {
			left, right := span(i%o.Columns, o.Columns, size.X, w)
			top, bottom := span(i/o.Columns, o.Rows, size.Y, w)
			points[i].windows[w] = image.Rect(left, top, right, bottom)
		}
	}
	if err := tryDiameters(ctx, sharp, blurred, points, o); err != nil {
		return nil, err
	}
	// The first grid tells how steep the true one is. Each round may then narrow a window, never widen it.
	chosen := slices.Repeat([]int{1}, len(points))
	grid := slices.Collect(slices.Chunk(make([]int, len(points)), o.Columns))
	for narrowed := true; narrowed; {
		for i, p := range points {
			var err error
			if grid[i/o.Columns][i%o.Columns], err = p.best(chosen[i]); err != nil {
				return nil, fmt.Errorf("around the point in row %d, column %d, %w", i/o.Columns+1, i%o.Columns+1, err)
			}
		}
		narrowed = false
		for i := range points {
			if w := evenWindow(grid, i/o.Columns, i%o.Columns); w > chosen[i] {
				chosen[i], narrowed = w, true
			}
		}
	}
	return grid, nil
}

// span returns the extent of a point's window along one axis. A single point stands for all of it.
func span(index, points, pixels, window int) (from, to int) {
	if points == 1 {
		return 0, pixels
	}
	spacing := float64(pixels-1) / float64(points-1)
	centre, reach := float64(index)*spacing, max(math.Ldexp(spacing, -1-window), leastReach)
	return max(int(math.Ceil(centre-reach)), 0), min(int(centre+reach)+1, pixels)
}

func tryDiameters(ctx context.Context, sharp, blurred *image.Gray, points []point, o Options) error {
	frame := stream.ImageFrame(sharp, false)
	trial := make([]byte, frame.Width*frame.Height)
	for d := 1; d <= o.Largest; d++ {
		pipeline, err := stream.Build(fmt.Sprint("pillbox=", d), stream.Config{Width: frame.Width, Height: frame.Height, Border: o.Border, Threads: min(runtime.GOMAXPROCS(0), 4)})
		if err == nil {
			err = errors.Join(ctx.Err(), pipeline.FilterInto(trial, frame))
		}
		if err != nil {
			return err
		}
		for i := range points {
			for w, window := range points[i].windows {
				var misfit int64
				for y := window.Min.Y; y < window.Max.Y; y++ {
					for x, v := range blurred.Pix[y*blurred.Stride+window.Min.X:][:window.Dx()] {
						difference := int64(v) - int64(trial[y*frame.Width+window.Min.X+x])
						misfit += difference * difference
					}
				}
				points[i].misfits[w] = append(points[i].misfits[w], misfit)
			}
		}
	}
	return nil
}

// best returns the diameter that fits a window best, or where several do, a larger window.
func (p *point) best(window int) (int, error) {
	for ; window >= 0; window-- {
		misfits := p.misfits[window]
		least := slices.Min(misfits)
		if at := slices.Index(misfits, least); !slices.Contains(misfits[at+1:], least) {
			return at + 1, nil
		}
	}
	return 0, errors.New("the picture has too little detail to tell one blur from another; use a coarser grid, or a scene with more texture")
}

// evenWindow returns the largest window in which the grid stays within a half of a point's diameter.
func evenWindow(grid [][]int, row, column int) int {
	rise := func(down, across int) int {
		j, i := min(max(row+down, 0), len(grid)-1), min(max(column+across, 0), len(grid[0])-1)
		return max(grid[j][i]-grid[row][column], grid[row][column]-grid[j][i])
	}
	steepest := max(rise(0, -1), rise(0, 1)) + max(rise(-1, 0), rise(1, 0))
	window := 0
	for 1<<window < steepest && window < windowSizes-1 {
		window++
	}
	return window
}
