package netcam

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"github.com/edgerow/edgerow/devices/internal/latest"
	"github.com/edgerow/edgerow/devices/internal/mjpeg"
	"github.com/edgerow/edgerow/devices/internal/planes"
	"github.com/edgerow/edgerow/devices/internal/y4m"
	"github.com/edgerow/edgerow/stream"
)

// maxDamaged is how many JPEGs in a row may fail to decode.
const maxDamaged = 30

// reader is one format of stream. Decoding is apart from reading, so a skipped frame costs little.
type reader interface {
	// read returns the next frame with its bytes, maybe still encoded, as Pix, in buf if they fit.
	read(ctx context.Context, buf []byte) (stream.Frame, error)
	decode(stream.Frame) (stream.Frame, error)
}

type y4mReader struct{ source stream.Source }

func (r *y4mReader) read(ctx context.Context, buf []byte) (stream.Frame, error) {
	frame, err := r.source.Next(ctx)
	if err != nil {
		return frame, err
	}
	frame.Time = time.Now()
	if frame, err = planes.Load(frame, buf); errors.Is(err, y4m.ErrTorn) {
		err = io.ErrUnexpectedEOF
	}
	return frame, err
}

func (*y4mReader) decode(frame stream.Frame) (stream.Frame, error) { return frame, nil }

type jpegReader struct {
	parts parts
	color bool
}

func (r *jpegReader) read(_ context.Context, buf []byte) (stream.Frame, error) {
	return r.parts.next(buf)
}

func (r *jpegReader) decode(part stream.Frame) (stream.Frame, error) {
	frame, err := mjpeg.Decode(part.Pix, r.color)
	frame.Sequence, frame.Time = part.Sequence, part.Time
	return frame, err
}

// source passes on the frames that a goroutine of its own receives.
type source struct {
	name    string
	options Options
	frames  reader
	newest  *latest.Slot[stream.Frame]
	taken   chan struct{}
	hangUp  context.CancelFunc
	done    chan struct{}
	damage  error // why the latest frame did not decode
	decoded bool  // whether any frame has
}

func newSource(name string, o Options, frames reader, hangUp context.CancelFunc) *source {
	return &source{
		name: name, options: o, frames: frames, hangUp: hangUp,
		newest: latest.New[stream.Frame](), taken: make(chan struct{}, 1), done: make(chan struct{}),
	}
}

func (s *source) receive(ctx context.Context, body io.Closer) {
	defer close(s.done)
	defer body.Close()
	var spare stream.Frame
	for ctx.Err() == nil {
		frame, err := s.frames.read(ctx, spare.Pix)
		if err != nil {
			if !errors.Is(err, io.EOF) {
				err = describe(s.name, err)
			}
			s.newest.End(err)
			return
		}
		spare = s.newest.Put(frame)
		if !s.options.SkipLate {
			select {
			case <-s.taken:
			case <-ctx.Done():
			}
		}
	}
}

func (s *source) Next(ctx context.Context) (stream.Frame, error) {
	for range maxDamaged {
		frame, err := s.newest.Take(ctx, s.options.Timeout)
		switch {
		case errors.Is(err, latest.ErrTimeout):
			return frame, fmt.Errorf("%s: no whole frame for %v; check the server and its camera", s.name, s.options.Timeout)
		case errors.Is(err, io.EOF) && !s.decoded && s.damage != nil:
			return frame, fmt.Errorf("%s: no frame could be decoded (%s)", s.name, s.damage.Error())
		case errors.Is(err, io.EOF) && !s.decoded:
			return frame, fmt.Errorf("%s: the stream ended without a frame", s.name)
		case err != nil:
			return frame, err
		}
		select {
		case s.taken <- struct{}{}:
		default:
		}
		if frame, s.damage = s.frames.decode(frame); s.damage == nil {
			s.decoded = true
			return frame, nil
		}
	}
	return stream.Frame{}, fmt.Errorf("%s: %d frames in a row are damaged (%s)", s.name, maxDamaged, s.damage.Error())
}

func (s *source) Close() error {
	s.newest.End(fs.ErrClosed)
	s.hangUp()
	<-s.done
	return nil
}
