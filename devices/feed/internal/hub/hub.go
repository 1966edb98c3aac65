// Package hub hands the newest picture to any number of readers. It has no queue: a reader that is
// busy skips pictures, and the publisher never waits.
package hub

import (
	"context"
	"io"
	"sync"
)

// Hub holds the newest picture. The zero Hub is ready.
type Hub struct {
	mu      sync.Mutex
	latest  Picture
	closed  bool
	readers map[*Reader]struct{}
}

// Publish makes p the newest picture, and takes over the caller's hold on its buffers.
func (h *Hub) Publish(p Picture) {
	h.mu.Lock()
	defer h.mu.Unlock()
	p.Serial = h.latest.Serial + 1
	h.latest.Release()
	h.latest = p
	h.wakeReaders()
}

// Close ends each reader once it has seen the last picture.
func (h *Hub) Close() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.closed = true
	h.wakeReaders()
}

func (h *Hub) wakeReaders() {
	for r := range h.readers {
		select {
		case r.wake <- struct{}{}:
		default:
		}
	}
}

// Reader follows a hub. It belongs to one goroutine.
type Reader struct {
	hub     *Hub
	wake    chan struct{}
	seen    uint64
	current Picture
}

// Follow returns a reader that starts at the newest picture.
func (h *Hub) Follow() *Reader {
	r := &Reader{hub: h, wake: make(chan struct{}, 1)}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.readers == nil {
		h.readers = map[*Reader]struct{}{}
	}
	h.readers[r] = struct{}{}
	return r
}

// Next waits for a picture newer than the last, and returns io.EOF once the hub is closed. Release
// the picture before the next call, and before any wait on a client.
func (r *Reader) Next(ctx context.Context) (*Picture, error) {
	for ctx.Err() == nil {
		fresh, closed := r.takeLatest()
		switch {
		case fresh:
			return &r.current, nil
		case closed:
			return nil, io.EOF
		}
		select {
		case <-r.wake:
		case <-ctx.Done():
		}
	}
	return nil, ctx.Err()
}

func (r *Reader) takeLatest() (fresh, closed bool) {
	h := r.hub
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.latest.Serial <= r.seen {
		return false, h.closed
	}
	r.current, r.seen = h.latest, h.latest.Serial
	r.current.Retain()
	return true, h.closed
}

// Close detaches the reader.
func (r *Reader) Close() {
	r.hub.mu.Lock()
	defer r.hub.mu.Unlock()
	delete(r.hub.readers, r)
}
