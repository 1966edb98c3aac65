package hub

import "sync/atomic"

// Buffer is a block of bytes with several readers. The last to release it returns it to its pool.
// A nil Buffer may be retained and released.
type Buffer struct {
	Bytes []byte
	refs  atomic.Int32
	pool  *Pool
}

// Write appends to the buffer. Only its first owner may write, before sharing it.
func (b *Buffer) Write(p []byte) (int, error) {
	b.Bytes = append(b.Bytes, p...)
	return len(p), nil
}

// Retain adds a reader.
func (b *Buffer) Retain() {
	if b != nil {
		b.refs.Add(1)
	}
}

// Release removes a reader.
func (b *Buffer) Release() {
	if b == nil || b.refs.Add(-1) > 0 {
		return
	}
	select {
	case b.pool.free <- b:
	default:
	}
}

// Pool recycles buffers. Unlike sync.Pool it keeps a fixed few, however many cores there are,
// which matters when each holds a frame.
type Pool struct{ free chan *Buffer }

// NewPool returns an empty pool.
func NewPool() *Pool { return &Pool{free: make(chan *Buffer, 4)} }

// Get returns a buffer of the given length, with one reader and arbitrary contents.
func (p *Pool) Get(size int) *Buffer {
	var b *Buffer
	select {
	case b = <-p.free:
	default:
		b = &Buffer{pool: p}
	}
	if cap(b.Bytes) < size {
		b.Bytes = make([]byte, size)
	}
	b.Bytes = b.Bytes[:size]
	b.refs.Store(1)
	return b
}
