package feed

import (
	"context"
	"errors"
	"io"
	"sync"
	"testing"
	"time"

	"github.com/edgerow/edgerow/devices/live"
	"github.com/edgerow/edgerow/devices/pattern"
	"github.com/edgerow/edgerow/stream"
)

// scene returns a chequered frame that moves with n, with edges of several strengths.
func scene(width, height int, n uint64) stream.Frame {
	frame := stream.Frame{Width: width, Height: height, Stride: width, Pix: make([]byte, width*height), Sequence: n}
	for i := range frame.Pix {
		column, row := (i%width+int(n%64))/16, i/width/16
		if (column+row)%2 == 0 {
			frame.Pix[i] = byte(40 + 50*(row%5))
		}
	}
	return frame
}

// colorScene returns a frame whose three colours each have their own edges.
func colorScene(width, height int) stream.Frame {
	frame := stream.Frame{Width: width, Height: height, Pixels: stream.RGB24, Stride: 3*width + 5}
	frame.Pix = make([]byte, frame.Stride*height)
	for c := range 3 {
		for i, v := range scene(width, height, uint64(5*c)).Pix {
			frame.Pix[i/width*frame.Stride+i%width*3+c] = v
		}
	}
	return frame
}

// sourceFunc is a source with nothing to close.
type sourceFunc func(context.Context) (stream.Frame, error)

func (f sourceFunc) Next(ctx context.Context) (stream.Frame, error) { return f(ctx) }
func (sourceFunc) Close() error                                     { return nil }

// manual is a source that gives what the test hands it, and ends when closed.
type manual chan step

type step struct {
	frame stream.Frame
	err   error
}

func newManual(frames ...stream.Frame) manual {
	m := make(manual, 16)
	for _, frame := range frames {
		m.give(frame)
	}
	return m
}

func (m manual) give(frame stream.Frame) { m <- step{frame: frame} }
func (m manual) fail(err error)          { m <- step{err: err} }

func (m manual) Next(ctx context.Context) (stream.Frame, error) {
	select {
	case s, more := <-m:
		if !more {
			return stream.Frame{}, io.EOF
		}
		return s.frame, s.err
	case <-ctx.Done():
		return stream.Frame{}, ctx.Err()
	}
}

func (m manual) Close() error {
	close(m)
	return nil
}

// cycle plays frames round and round, numbering them as it goes.
func cycle(frames ...stream.Frame) stream.Source {
	var n uint64
	return sourceFunc(func(ctx context.Context) (stream.Frame, error) {
		frame := frames[n%uint64(len(frames))]
		frame.Sequence = n
		n++
		return frame, ctx.Err()
	})
}

func paced(source stream.Source, fps int) stream.Source {
	return live.Pace(source, stream.Rate{Num: fps, Den: 1})
}

// moving returns a scene that moves at 30 frames a second.
func moving(width, height int) stream.Source {
	var frames []stream.Frame
	for n := range uint64(32) {
		frames = append(frames, scene(width, height, n))
	}
	return paced(cycle(frames...), 30)
}

func demo(t testing.TB, o pattern.Options) stream.Source {
	t.Helper()
	source, err := pattern.Demo(o)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

// breaksOff returns a frame that gives its first rows and then an error.
func breaksOff(frame stream.Frame, err error) stream.Frame {
	frame.Rows, frame.Pix = &shortRows{row: frame.Pix[:frame.Width], left: frame.Height / 2, err: err}, nil
	return frame
}

type shortRows struct {
	row  []byte
	left int
	err  error
}

func (r *shortRows) ReadRow() ([]byte, error) {
	if r.left--; r.left < 0 {
		return nil, r.err
	}
	return r.row, nil
}

// journal is a list that a hook writes and a test reads.
type journal[T any] struct {
	mu      sync.Mutex
	entries []T
}

func (j *journal[T]) add(entry T) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.entries = append(j.entries, entry)
}

func (j *journal[T]) all() []T {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.entries[:len(j.entries):len(j.entries)]
}

var errDiskFull = errors.New("no space left on device")

// collector is a sink that keeps its frames. With room set, it fails once it has that many.
type collector struct {
	journal[[]byte]
	room  int
	delay time.Duration
	frame []byte
}

func (c *collector) BeginFrame(stream.Frame, stream.Format) error {
	c.frame = nil
	return nil
}

func (c *collector) WriteRow(row stream.Row) error {
	if c.room > 0 && len(c.all()) == c.room {
		return errDiskFull
	}
	for _, plane := range row.Planes {
		c.frame = append(c.frame, plane...)
	}
	return nil
}

func (c *collector) EndFrame() error {
	time.Sleep(c.delay)
	c.add(c.frame)
	return nil
}
