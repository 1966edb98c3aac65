package file

import (
	"errors"
	"os"
	"sync/atomic"
	"syscall"
	"time"
)

// syncer sends a recording to the disk in the background. An SD card can take seconds over that,
// and capture must not wait.
type syncer struct {
	sync       func() error
	dirty      atomic.Bool
	failure    atomic.Pointer[error]
	quit, done chan struct{}
}

func startSyncer(sync func() error, folder string, every time.Duration) *syncer {
	s := &syncer{sync: sync, quit: make(chan struct{}), done: make(chan struct{})}
	go func() {
		defer close(s.done)
		if dir, err := os.Open(folder); err == nil { // so that the file's name survives too
			_ = dir.Sync() // not all file systems can
			dir.Close()
		}
		ticker := time.NewTicker(every)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				s.flush()
			case <-s.quit:
				s.flush()
				return
			}
		}
	}()
	return s
}

func (s *syncer) flush() {
	if !s.dirty.Swap(false) {
		return
	}
	if err := s.sync(); err != nil && !errors.Is(err, syscall.EINVAL) && !errors.Is(err, errors.ErrUnsupported) {
		s.failure.CompareAndSwap(nil, &err)
	}
}

// wrote notes that there is more to sync, and returns any failure so far.
func (s *syncer) wrote() error {
	s.dirty.Store(true)
	return s.err()
}

// stop syncs what is left.
func (s *syncer) stop() error {
	close(s.quit)
	<-s.done
	return s.err()
}

func (s *syncer) err() error {
	if err := s.failure.Load(); err != nil {
		return *err
	}
	return nil
}
