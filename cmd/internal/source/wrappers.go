package source

import (
	"context"
	"io"

	"github.com/edgerow/edgerow/stream"
)

// Limit ends src after a number of frames. 0 is no limit.
func Limit(src stream.Source, frames int) stream.Source {
	if frames == 0 {
		return src
	}
	return &limited{src, frames}
}

type limited struct {
	stream.Source
	left int
}

func (l *limited) Next(ctx context.Context) (stream.Frame, error) {
	if l.left == 0 {
		return stream.Frame{}, io.EOF
	}
	frame, err := l.Source.Next(ctx)
	if err == nil {
		l.left--
	}
	return frame, err
}

// Peek waits for src's next frame, and returns it with a source that begins with that frame.
func Peek(ctx context.Context, src stream.Source) (stream.Frame, stream.Source, error) {
	frame, err := src.Next(ctx)
	return frame, &peeked{Source: src, first: frame, err: err}, err
}

type peeked struct {
	stream.Source
	first stream.Frame
	err   error
	given bool
}

func (p *peeked) Next(ctx context.Context) (stream.Frame, error) {
	if p.given {
		return p.Source.Next(ctx)
	}
	first := p.first
	p.first, p.given = stream.Frame{}, true
	return first, p.err
}
