package y4m

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/planar"
	"github.com/edgerow/edgerow/stream"
)

// ErrTorn is what a frame's rows give when a pipe ends within that frame, after a whole one. The
// warning has been given, and Next then returns io.EOF.
var ErrTorn = errors.New("the last frame is torn")

// Options say how to read a stream.
type Options struct {
	// Name stands in front of each message.
	Name string
	// Color asks for RGB24 where the stream has chroma. Otherwise rows are its luma.
	Color bool
	// Warn, if set, is told of a torn last frame.
	Warn func(string)
}

type source struct {
	in      *input.Reader
	options Options
	place   input.Place
	size    input.Size
	rate    stream.Rate
	rows    *planar.Reader
	frames  uint64 // begun so far
	err     error  // what ended the stream
}

// NewSource reads the header from r, and returns the frames that follow. Closing the source leaves
// r open.
func NewSource(r io.Reader, o Options) (stream.Source, error) {
	in, ok := r.(*input.Reader)
	if !ok {
		in = input.NewReader(r)
	}
	s := &source{in: in, options: o, place: input.Place{Name: o.Name}}
	if magic, err := in.Peek(len(Magic)); string(magic) != Magic {
		if err == nil || errors.Is(err, io.EOF) {
			err = errors.New("not a Y4M stream: it does not start with " + Magic)
		}
		return nil, fmt.Errorf("%s: %w", o.Name, err)
	}
	if err := s.readHeader(); err != nil {
		return nil, fmt.Errorf("%s: header: %w", o.Name, err)
	}
	return s, nil
}

func (s *source) readHeader() error {
	line, err := s.readLine()
	if err != nil {
		return err
	}
	layout, rate, err := parseHeader(string(line[len(Magic):]))
	if err != nil {
		return err
	}
	if err := s.size.Keep(layout.Width, layout.Height); err != nil {
		return err
	}
	s.rate = rate
	s.rows, err = planar.NewReader(s.in, layout, s.options.Color, s.fault)
	return err
}

func (s *source) readLine() ([]byte, error) {
	for seen := 0; seen < input.MaxHeader; {
		if _, err := s.in.Peek(seen + 1); err != nil {
			return nil, input.Cut(err)
		}
		data := s.in.Buffered()
		data = data[:min(len(data), input.MaxHeader)]
		if i := bytes.IndexByte(data[seen:], '\n'); i >= 0 {
			return s.in.Take(seen + i + 1)
		}
		seen = len(data)
	}
	return nil, fmt.Errorf("the line is over the limit of %d bytes", input.MaxHeader)
}

// fault words an error, and turns a cut that follows a whole frame into a warning.
func (s *source) fault(row int, err error) error {
	if s.place.Frame == 0 || !errors.Is(err, input.ErrCut) {
		return s.place.RowFault(row, err)
	}
	torn := s.place.RowFault(row, ErrTorn)
	if s.options.Warn != nil {
		s.options.Warn(torn.Error() + ", and is left out")
	}
	return torn
}

func (s *source) Next(ctx context.Context) (stream.Frame, error) {
	if err := s.in.Watch(ctx); err != nil {
		return stream.Frame{}, err
	}
	if s.err != nil {
		return stream.Frame{}, s.err
	}
	frame, err := s.next()
	if errors.Is(err, ErrTorn) {
		err = io.EOF
	}
	if s.err = err; err != nil {
		return stream.Frame{}, err
	}
	frame.Sequence, frame.Rate = s.frames, s.rate
	s.frames++
	return frame, nil
}

func (s *source) next() (stream.Frame, error) {
	if err := s.rows.Finish(); err != nil {
		return stream.Frame{}, err
	}
	s.place.Frame = s.frames
	if _, err := s.in.Peek(1); errors.Is(err, io.EOF) {
		if s.frames == 0 {
			return stream.Frame{}, s.place.RowFault(0, errors.New("no frame follows the header"))
		}
		return stream.Frame{}, io.EOF
	}
	if err := s.readFrameLine(); err != nil {
		return stream.Frame{}, s.fault(0, err)
	}
	return s.rows.Begin()
}

// readFrameLine passes the FRAME line, and the header before it where streams were joined by cat.
func (s *source) readFrameLine() error {
	for {
		start, err := s.in.Peek(len(frameMagic) + 1)
		switch {
		case string(start) == frameMagic+"\n" || string(start) == frameMagic+" " || string(start) == frameMagic+"\r":
			_, err := s.readLine()
			return err
		case string(start) == Magic[:len(frameMagic)+1]:
			if start, err = s.in.Peek(len(Magic)); string(start) != Magic {
				break
			}
			if err := s.readHeader(); err != nil {
				return err
			}
			continue
		case len(start) > 0 && start[0] == 0 && s.endsInZeros():
			return input.ErrCut
		}
		if err != nil && (!errors.Is(err, io.EOF) || begins(frameMagic, start) || begins(Magic, start)) {
			return input.Cut(err)
		}
		return errors.New("no FRAME line where the frame should start; the data is damaged, " +
			"or the header gives the wrong size or colour space")
	}
}

func begins(magic string, start []byte) bool { return bytes.HasPrefix([]byte(magic), start) }

// endsInZeros reports whether the rest of a regular file is zeros, which is what some file systems
// show for the part of a recording that a power cut kept from the disk.
func (s *source) endsInZeros() bool {
	for s.in.Regular() {
		if _, err := s.in.Peek(1); err != nil {
			return errors.Is(err, io.EOF)
		}
		data := s.in.Buffered()
		if bytes.Count(data, []byte{0}) < len(data) {
			break
		}
		s.in.Discard(len(data))
	}
	return false
}

func (s *source) Close() error { return nil }
