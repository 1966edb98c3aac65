package fit

import (
	"context"
	"errors"
	"fmt"
	"image"
	"runtime"

	"github.com/edgerow/edgerow/stream"
)

// mostSamples bounds the memory and the search. A larger picture gives every second pixel, or fewer.
const mostSamples = 1 << 19

// survey holds how far each pillbox is from the blurred picture, pixel by pixel.
type survey struct {
	Options
	// cells has, for each point, the pixels from it up to the next points to the right and below.
	cells [][]sample
	// spacing is the width and height of a cell, in the units of a sample's position.
	spacing image.Point
	known   map[cellBlur]int64
}

type sample struct {
	// across and down place the pixel in its cell, and pixel in the picture.
	across, down, pixel int
	// offs[d-1] is the size of the difference after pillbox=d.
	offs []uint8
}

type cellBlur struct {
	cell    int
	corners [4]uint8
}

func newSurvey(ctx context.Context, sharp, blurred *image.Gray, o Options) (*survey, error) {
	frame := stream.ImageFrame(sharp, false)
	s := &survey{o, make([][]sample, o.Rows*o.Columns), image.Pt(max(frame.Width-1, 1), max(frame.Height-1, 1)), map[cellBlur]int64{}}
	stride := 1
	for ((frame.Width-1)/stride+1)*((frame.Height-1)/stride+1) > mostSamples {
		stride++
	}
	locate := func(pixel, points, spacing int) (cell, within int) {
		at := int64(pixel) * int64(points-1)
		return int(at / int64(spacing)), int(at % int64(spacing))
	}
	for y := 0; y < frame.Height; y += stride {
		row, down := locate(y, o.Rows, s.spacing.Y)
		for x := 0; x < frame.Width; x += stride {
			column, across := locate(x, o.Columns, s.spacing.X)
			cell := &s.cells[row*o.Columns+column]
			*cell = append(*cell, sample{across, down, y*frame.Width + x, make([]uint8, o.Largest)})
		}
	}

	trial := make([]byte, frame.Width*frame.Height)
	config := stream.Config{Width: frame.Width, Height: frame.Height, Border: o.Border, Threads: min(runtime.GOMAXPROCS(0), 4)}
	for d := 1; d <= o.Largest; d++ {
		pipeline, err := stream.Build(fmt.Sprint("pillbox=", d), config)
		if err == nil {
			err = errors.Join(ctx.Err(), pipeline.FilterInto(trial, frame))
		}
		if err != nil {
			return nil, err
		}
		for _, samples := range s.cells {
			for _, p := range samples {
				a, b := trial[p.pixel], blurred.Pix[p.pixel]
				p.offs[d-1] = max(a, b) - min(a, b)
			}
		}
	}
	return s, nil
}

// corners returns a cell's points: top left, top right, bottom left, bottom right.
func (s *survey) corners(cell int) [4]int {
	right, below := min(1, s.Columns-1-cell%s.Columns), s.Columns*min(1, s.Rows-1-cell/s.Columns)
	return [4]int{cell, cell + right, cell + below, cell + right + below}
}

// misfit returns the squared difference in a cell, with each pixel blurred as defocus would.
func (s *survey) misfit(diameters []int, cell int) int64 {
	key, d := cellBlur{cell: cell}, [4]int64{}
	for i, point := range s.corners(cell) {
		key.corners[i], d[i] = uint8(diameters[point]), int64(diameters[point])
	}
	misfit, found := s.known[key]
	if found {
		return misfit
	}
	width, height := int64(s.spacing.X), int64(s.spacing.Y)
	for _, p := range s.cells[cell] {
		x, y := int64(p.across), int64(p.down)
		total := (d[0]*(width-x)+d[1]*x)*(height-y) + (d[2]*(width-x)+d[3]*x)*y
		off := int64(p.offs[(2*total+width*height)/(2*width*height)-1])
		misfit += off * off
	}
	s.known[key] = misfit
	return misfit
}
