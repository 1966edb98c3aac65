package engine

import "sync/atomic"

// hand is one thread of a crew. The first is the caller's. The others are goroutines that start when
// there is work and end when there is none, so a pipeline has nothing to close.
type hand struct {
	line   *line
	source [1][]byte
	inbox  []byte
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
	dst := buffer.pix
	if c.frame != nil {
		dst = c.frame[from*c.out.RowBytes():]
	}
	if from, to = h.line.begin(from, to, dst, nil); c.store != nil {
		buffer.err = c.feedFromStore(h, from, to)
	} else {
		c.feedFromMemory(h, from, to)
	}
	buffer.holds.Store(claim + 1)
	return true
}

func (c *crew) feedFromMemory(h *hand, from, to int) {
	width := c.head[0].In.RowBytes()
	for y, at := from, from%c.heldRows; y < to; y, at = y+1, at+1 {
		if at == c.heldRows {
			at = 0
		}
		h.push(y, c.pix[at*c.stride:][:width], true)
	}
}

// feedFromStore takes one read, unless the first window is taller than a strip.
func (c *crew) feedFromStore(h *hand, from, to int) error {
	width := c.head[0].In.RowBytes()
	room := len(h.inbox) / width
	for y := from; y < to; {
		rows := h.inbox[:min(room, to-y)*width]
		if err := c.store.ReadRowsAt(rows, y); err != nil {
			return err
		}
		for ; len(rows) > 0; y, rows = y+1, rows[width:] {
			h.push(y, rows[:width], to-from <= room)
		}
	}
	return nil
}

func (h *hand) push(y int, row []byte, lasting bool) {
	h.source[0] = row
	_ = h.line.push(y, h.source[:], lasting) // only emit fails, and this line writes to memory
}
