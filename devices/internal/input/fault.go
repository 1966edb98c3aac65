package input

import (
	"errors"
	"fmt"
)

var (
	// ErrCut says that the input ended where more had to follow. It is not io.EOF, so that no
	// caller takes it for a proper end.
	ErrCut = errors.New("the data is cut short")
	// ErrNoRow answers a request for a row below the last.
	ErrNoRow = errors.New("the frame has no more rows")
)

// ConvertAdvice ends a message about a variant of a picture format that is not read. ImageMagick
// reads more of them than ffmpeg does.
const ConvertAdvice = "convert it with ImageMagick: convert FILE out.png"

// RowError is a fault whose row is known. Rows count from 0.
type RowError struct {
	Row int
	Err error
}

func (e *RowError) Error() string { return fmt.Sprintf("row %d: %v", e.Row, e.Err) }

func (e *RowError) Unwrap() error { return e.Err }

// AtRow returns err with its row.
func AtRow(row int, err error) error { return &RowError{Row: row, Err: Cut(err)} }

// FrameError is a fault whose frame is known. Frames count from 0.
type FrameError struct {
	Frame uint64
	Err   error
}

func (e *FrameError) Error() string {
	if _, ok := errors.AsType[*RowError](e.Err); ok {
		return fmt.Sprintf("frame %d, %v", e.Frame, e.Err)
	}
	return fmt.Sprintf("frame %d: %v", e.Frame, e.Err)
}

func (e *FrameError) Unwrap() error { return e.Err }
