// Package pattern makes test pictures at any size: a moving scene, and a contrast chart.
//
// Both are drawn a row at a time, in memory that does not depend on height, and in integers alone,
// so every CPU gives the same pixels. Neither waits between frames: each frame carries its rate, and
// the caller keeps the pace.
package pattern

import (
	"context"
	"fmt"
	"io"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/stream"
)

// Options describe a pattern's frames.
type Options struct {
	// Width and Height are 640 and 480 if both are 0.
	Width, Height int
	// Color asks for RGB24 where the pattern has colour. Otherwise rows are Gray.
	Color bool
	// Rate is 30 frames a second if zero. Things move at the same speed at any rate.
	Rate stream.Rate
	// Frames is how many frames there are, or 0 for no end.
	Frames int
}

// painter draws a pattern.
type painter interface {
	begin(millis int64)
	row(y int) []byte
}

type source struct {
	painter painter
	frame   stream.Frame // the next one
	frames  uint64       // or 0
	micros  int64        // the time of the next frame
	y       int
}

func newSource(o Options) (*source, error) {
	if o.Width == 0 && o.Height == 0 {
		o.Width, o.Height = 640, 480
	}
	if err := input.CheckSize(int64(o.Width), int64(o.Height)); err != nil {
		return nil, fmt.Errorf("pattern: %w", err)
	}
	if o.Frames < 0 {
		return nil, fmt.Errorf("pattern: %d frames are too few; 0 means no end", o.Frames)
	}
	if o.Rate.PerSecond() == 0 {
		o.Rate = stream.Rate{Num: 30, Den: 1}
	}
	s := &source{frames: uint64(o.Frames)}
	s.frame = stream.Frame{Width: o.Width, Height: o.Height, Rate: o.Rate, Rows: s}
	return s, nil
}

// clockWrap, about 35 years, keeps the products of time and speed within int64.
const clockWrap = 1 << 50

func (s *source) Next(ctx context.Context) (stream.Frame, error) {
	if err := ctx.Err(); err != nil {
		return stream.Frame{}, err
	}
	frame := s.frame
	if s.frames > 0 && frame.Sequence == s.frames {
		return stream.Frame{}, io.EOF
	}
	s.painter.begin(s.micros / 1000)
	s.micros = (s.micros + 1e6*int64(frame.Rate.Den)/int64(frame.Rate.Num)) % clockWrap
	s.frame.Sequence++
	s.y = 0
	return frame, nil
}

func (s *source) ReadRow() ([]byte, error) {
	if s.y == s.frame.Height {
		return nil, input.ErrNoRow
	}
	s.y++
	return s.painter.row(s.y - 1), nil
}

// Whole tells a sink that the frame cannot break off.
func (s *source) Whole() bool { return true }

func (s *source) Close() error { return nil }
