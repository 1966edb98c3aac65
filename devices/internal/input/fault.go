package input

import (
	"errors"
	"fmt"
)

// ErrCut says that the input ended where more had to follow. It is not io.EOF, so that no caller
// takes it for a proper end.
var ErrCut = errors.New("the data is cut short")

// Place is where a reader is in its input. Frames and rows count from 0.
type Place struct {
	Name  string
	Frame uint64
}

// Fault names the file and the frame in front of err.
func (p Place) Fault(err error) error {
	return fmt.Errorf("%s: frame %d: %w", p.Name, p.Frame, Cut(err))
}

// RowFault names the file, the frame and the row in front of err.
func (p Place) RowFault(row int, err error) error {
	return fmt.Errorf("%s: frame %d, row %d: %w", p.Name, p.Frame, row, Cut(err))
}

// Size is the size that all frames of one file share. The zero Size is that of no frame yet.
type Size struct{ Width, Height int }

// Keep notes the size of the first frame, and refuses any other after it.
func (s *Size) Keep(width, height int) error {
	if *s != (Size{}) && *s != (Size{width, height}) {
		return fmt.Errorf("the size changes from %dx%d to %dx%d; split the input there, or scale it to one size",
			s.Width, s.Height, width, height)
	}
	*s = Size{width, height}
	return nil
}

// ErrNoRow answers a request for a row below the last.
var ErrNoRow = errors.New("the frame has no more rows")
