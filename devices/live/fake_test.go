package live

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/edgerow/edgerow/stream"
)

// fake is a source whose n-th frame comes from a function.
type fake struct {
	next    func(ctx context.Context, n uint64) (stream.Frame, error)
	onClose func()
	n       uint64
	closed  atomic.Int32
}

func (f *fake) Next(ctx context.Context) (stream.Frame, error) {
	f.n++
	return f.next(ctx, f.n-1)
}

func (f *fake) Close() error {
	f.closed.Add(1)
	if f.onClose != nil {
		f.onClose()
	}
	return nil
}

func pixel(sequence uint64) stream.Frame {
	return stream.Frame{Width: 1, Height: 1, Pix: []byte{byte(sequence)}, Stride: 1, Sequence: sequence}
}

// failing gives some frames a period apart, and then fails with err or, if that is nil, stalls.
func failing(frames uint64, period time.Duration, err error) *fake {
	return &fake{next: func(ctx context.Context, n uint64) (stream.Frame, error) {
		switch {
		case n < frames:
			time.Sleep(period)
			return pixel(n), nil
		case err != nil:
			return stream.Frame{}, err
		}
		<-ctx.Done()
		return stream.Frame{}, ctx.Err()
	}}
}

type rowFunc func() ([]byte, error)

func (f rowFunc) ReadRow() ([]byte, error) { return f() }
