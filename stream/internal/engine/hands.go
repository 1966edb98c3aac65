package engine

import "sync/atomic"

// hand is one thread of a crew. The first is the caller's. The others are goroutines that start when
// there is work and end when there is none, so a pipeline has nothing to close.
type hand struct {
	line   *line
	source [1][]byte
	// A running hand is busy while it may touch the frame.
	running, busy atomic.Bool
	// work is made once, because a go statement with arguments would allocate.
	work func()
	_    [apart]byte
}

// spins is how often a thread looks again before it sleeps or ends. A strip can take less time than
// waking a thread does.
const spins = 10_000

func soon(ready func() bool) bool {
	for range spins {
		if ready() {
			return true
		}
	}
	return false
}

// rouse starts idle threads for the open strips. Missing one that is just ending costs only time, as
// the caller takes whatever is left.
func (c *crew) rouse() {
	wanted, started := c.limit()-c.claimed.Load(), false
	for i := 1; i < len(c.hands) && wanted > 0; i++ {
		if h := &c.hands[i]; h.running.CompareAndSwap(false, true) {
			go h.work()
			wanted, started = wanted-1, true
		}
	}
	if started {
		// Idle processors hesitate to take the goroutine that was started last, so let that be an empty one.
		go func() {}()
	}
}

func (c *crew) help(h *hand) {
	for soon(c.open) {
		h.busy.Store(true)
		c.take(h)
		h.busy.Store(false)
		c.report()
	}
	h.running.Store(false)
}

// dismiss closes the frame, and waits for the strips that the other threads have taken.
func (c *crew) dismiss() {
	c.offered.Store(0)
	for i := range c.hands {
		c.await(func() bool { return !c.hands[i].busy.Load() })
	}
}

func (c *crew) report() {
	select {
	case c.progress <- struct{}{}:
	default:
	}
}

// await is for the calling thread alone.
func (c *crew) await(ready func() bool) {
	if soon(ready) {
		return
	}
	for !ready() {
		<-c.progress
	}
}

// limit returns the end of the strips that have both their rows and somewhere to go.
func (c *crew) limit() int64 { return min(c.offered.Load(), c.passed.Load()+c.window.Load()) }

func (c *crew) open() bool { return c.claimed.Load() < c.limit() }

// take claims and computes the next strip, if it is open.
func (c *crew) take(h *hand) bool {
	claim := c.claimed.Load()
	if claim >= c.limit() || !c.claimed.CompareAndSwap(claim, claim+1) {
		return false
	}
	buffer := c.buffer(int(claim))
	from, to := c.bounds(int(claim))
	dst, width := buffer.pix, c.head[0].In.RowBytes()
	if c.frame != nil {
		dst = c.frame[from*c.out.RowBytes():]
	}
	from, to = h.line.begin(from, to, dst, nil)
	for y, at := from, from%c.heldRows; y < to; y, at = y+1, at+1 {
		if at == c.heldRows {
			at = 0
		}
		h.source[0] = c.pix[at*c.stride:][:width]
		_ = h.line.push(y, h.source[:], true) // only emit fails, and this line writes to memory
	}
	buffer.holds.Store(claim + 1)
	return true
}
