// Package latest hands the newest frame from a device's goroutine to a consumer that may be slower.
package latest

import (
	"context"
	"errors"
	"sync"
	"time"
)

// ErrTimeout is returned by [Slot.Take] when nothing arrives in time.
var ErrTimeout = errors.New("timed out")

// Slot is a triple buffer: the producer fills one T, one waits here, and the consumer reads a third.
// They change places and are never copied or queued. There is one producer and one consumer.
type Slot[T any] struct {
	wake  chan struct{}
	timer *time.Timer // the consumer's, reused so that waiting allocates nothing

	mu            sync.Mutex
	waiting, held T
	fresh         bool
	err           error
}

// New returns an empty slot.
func New[T any]() *Slot[T] {
	return &Slot[T]{wake: make(chan struct{}, 1), timer: time.NewTimer(time.Hour)}
}

// Put offers v, and returns a value that the consumer skipped or has finished with, for reuse. Until
// three are in circulation, that may be the zero T.
func (s *Slot[T]) Put(v T) (spare T) {
	s.mu.Lock()
	spare, s.waiting, s.fresh = s.waiting, v, true
	s.mu.Unlock()
	s.signal()
	return spare
}

// End makes Take return err once it has given out the waiting value. The first error stands.
func (s *Slot[T]) End(err error) {
	s.mu.Lock()
	if s.err == nil {
		s.err = err
	}
	s.mu.Unlock()
	s.signal()
}

func (s *Slot[T]) signal() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Take waits for a value newer than the last, which stays the consumer's until the next call.
func (s *Slot[T]) Take(ctx context.Context, timeout time.Duration) (T, error) {
	var none T
	s.timer.Reset(timeout)
	defer s.timer.Stop()
	for expired := false; ctx.Err() == nil; {
		s.mu.Lock()
		fresh, err := s.fresh, s.err
		if fresh {
			s.held, s.waiting, s.fresh = s.waiting, s.held, false
		}
		s.mu.Unlock()
		switch {
		case fresh:
			return s.held, nil
		case err != nil:
			return none, err
		case expired:
			return none, ErrTimeout
		}
		select {
		case <-s.wake:
		case <-s.timer.C:
			expired = true
		case <-ctx.Done():
		}
	}
	return none, ctx.Err()
}
