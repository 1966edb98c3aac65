package job

import (
	"context"
	"errors"
	"time"
)

var (
	errInterrupted = errors.New("interrupted; any output that existed is as it was")
	errStuckOutput = errors.New("interrupted while nothing was reading the output")
)

// grace is how long work may go on after a signal, where it must end within 2 s.
const grace = 1800 * time.Millisecond

// abandonAfter runs work, but once ctx has ended waits no longer than grace, and then returns late. A
// write to a pipe that nobody reads cannot be interrupted, only left behind as the process exits.
func abandonAfter(ctx context.Context, late error, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return late
	}
}
