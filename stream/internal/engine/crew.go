package engine

import (
	"slices"
	"sync"
	"sync/atomic"
)

// crew splits a frame into strips of rows. Each thread runs the head of the pipeline on whole strips
// with a line of its own, computing again the few rows that strips share. The calling thread is one
// of them, and also passes the finished strips on in order, through the tail: the steps from the
// first one that must see the rows in order. Memory depends on the strips, never on the frame.
type crew struct {
	head    []Step
	hands   []hand
	tail    *line
	out     Format
	rows    int // in a strip
	strips  int // in a frame
	buffers []stripBuffer
	planes  [][]byte

	// Source row y is at y%heldRows*stride in pix, which is either the caller's frame or inbox.
	pix, inbox                  []byte
	stride, heldRows, inboxRows int
	// frame is set when strips go straight to the caller's output.
	frame []byte
	emit  Emit

	// The strips before passed have left, those before claimed have been taken, and the current
	// round of work stops at end.
	passed, claimed, end atomic.Int64
	working              sync.WaitGroup
	lock                 sync.Mutex
	changed              sync.Cond
}

type hand struct {
	line   *line
	source [1][]byte
	// work is made once, because a go statement with arguments would allocate.
	work func()
}

type stripBuffer struct {
	pix []byte
	// holds is 1 + the number of the finished strip in pix.
	holds atomic.Int64
}

const (
	minStripRows = 32
	// Two strips each keep the threads busy while the caller passes one on.
	stripsPerThread = 2
	// spins is how often a thread looks again before it sleeps. A strip can take less time than
	// waking a thread does.
	spins = 20_000
)

// reach returns an upper bound on the source rows that n output rows of the steps depend on.
func reach(steps []Step, n int) int {
	for i := len(steps) - 1; i >= 0; i-- {
		n = (n-1)*(1+steps[i].Window.Skip) + steps[i].Window.Rows
		n = min(n, steps[i].In.Height)
	}
	return n
}

// stripRows keeps the rows that are computed twice to a small share. The first step's window costs
// nothing, as it reads the source.
func stripRows(head []Step) int { return max(minStripRows, 8*(reach(head[1:], 1)-1)) }

func newCrew(head, tail []Step, threads int, m *Memory, usage []int64) (*crew, error) {
	last := &head[len(head)-1]
	c := &crew{head: head, hands: make([]hand, threads), out: last.Out, rows: stripRows(head)}
	c.strips, c.changed.L = (c.out.Height-1)/c.rows+1, &c.lock
	c.inboxRows = reach(head, c.rows*stripsPerThread*threads)
	inbox, strip := int64(c.inboxRows)*int64(head[0].In.RowBytes()), int64(c.rows)*int64(c.out.RowBytes())
	if err := m.afford(last, inbox+strip*int64(stripsPerThread*threads)); err != nil {
		return nil, err
	}
	before := m.used
	c.inbox, c.planes = m.aligned(0, int(inbox)), Make[[]byte](m, c.out.Planes())
	c.buffers = Make[stripBuffer](m, stripsPerThread*threads)
	for i := range c.buffers {
		c.buffers[i].pix = m.aligned(0, int(strip))
	}
	m.Count(stepAllowance * len(head))
	usage[0] += m.used - before

	var err error
	for i := range c.hands {
		h := &c.hands[i]
		if h.line, err = newLine(head, m, usage); err != nil {
			return nil, err
		}
		h.work = func() { c.help(h) }
	}
	c.head = slices.Clone(head)
	for i := range c.head {
		c.head[i].Start = nil
	}
	if len(tail) > 0 {
		c.tail, err = newLine(tail, m, usage[len(head):])
	}
	return c, err
}

func (c *crew) begin(frame []byte, emit Emit) {
	c.frame, c.emit = frame, emit
	if c.tail != nil {
		c.frame = nil
		c.tail.begin(0, c.tail.out.Height, frame, emit)
	}
	c.passed.Store(0)
	for i := range c.buffers {
		c.buffers[i].holds.Store(0)
	}
}

func (c *crew) release() {
	c.pix, c.frame, c.emit = nil, nil, nil
	for i := range c.hands {
		c.hands[i].line.release()
		c.hands[i].source[0] = nil
	}
	if c.tail != nil {
		c.tail.release()
	}
}

// filter runs a frame that is in memory.
func (c *crew) filter(pix []byte, stride int) error {
	c.pix, c.stride, c.heldRows = pix, stride, c.head[0].In.Height
	return c.round(c.strips)
}

// push gathers source rows until there is a strip for every buffer.
func (c *crew) push(y int, row []byte) error {
	c.pix, c.stride, c.heldRows = c.inbox, len(row), c.inboxRows
	copy(c.inbox[y%c.inboxRows*len(row):], row)
	for passed := int(c.passed.Load()); passed < c.strips; passed = int(c.passed.Load()) {
		end := min(passed+len(c.buffers), c.strips)
		if y+1 < c.rowsBeforeStrip(end) {
			return nil
		}
		if err := c.round(end); err != nil {
			return err
		}
	}
	return nil
}

func (c *crew) rowsBeforeStrip(strip int) int {
	_, rows := c.bounds(strip - 1)
	return RowsBefore(c.head, rows)
}

func (c *crew) bounds(strip int) (from, to int) {
	from = strip * c.rows
	return from, from + min(c.rows, c.out.Height-from)
}

// round makes and passes on the strips up to end. Its goroutines end with it, so a pipeline has
// nothing to close.
func (c *crew) round(end int) error {
	c.claimed.Store(c.passed.Load())
	c.end.Store(int64(end))
	c.working.Add(len(c.hands) - 1)
	for i := range c.hands[1:] {
		go c.hands[1+i].work()
	}
	// Idle threads hesitate to take the goroutine that was started last, so let that be an empty one.
	go func() {}()
	defer c.dismiss()

	for strip := int(c.passed.Load()); strip < end; {
		finished := func() bool { return c.frame != nil && !c.open() || c.buffer(strip).holds.Load() == int64(strip)+1 }
		if !finished() {
			if !c.take(&c.hands[0]) {
				c.await(func() bool { return finished() || c.open() })
			}
			continue
		}
		if err := c.pass(strip); err != nil {
			return err
		}
		strip++
		c.passed.Store(int64(strip))
		c.announce()
	}
	return nil
}

// dismiss lets the other threads finish the strips that they have taken, and waits for them.
func (c *crew) dismiss() {
	c.end.Store(0)
	c.announce()
	c.working.Wait()
}

func (c *crew) buffer(strip int) *stripBuffer { return &c.buffers[strip%len(c.buffers)] }

func (c *crew) help(h *hand) {
	defer c.working.Done()
	over := func() bool { return c.claimed.Load() >= c.end.Load() }
	for !over() {
		if !c.take(h) {
			c.await(func() bool { return over() || c.open() })
		}
	}
}

// open reports whether a strip is left that has somewhere to go.
func (c *crew) open() bool { return c.fits(c.claimed.Load()) }

func (c *crew) fits(strip int64) bool {
	return strip < c.end.Load() && (c.frame != nil || strip < c.passed.Load()+int64(len(c.buffers)))
}

// take claims and computes the next strip, if there is one.
func (c *crew) take(h *hand) bool {
	claim := c.claimed.Load()
	if !c.fits(claim) || !c.claimed.CompareAndSwap(claim, claim+1) {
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
	c.announce()
	return true
}

// pass sends a finished strip on.
func (c *crew) pass(strip int) error {
	if c.frame != nil {
		return nil
	}
	from, to := c.bounds(strip)
	pix, size := c.buffer(strip).pix, c.out.RowBytes()
	for y := from; y < to; y, pix = y+1, pix[size:] {
		var err error
		if planes := split(c.planes, pix[:size]); c.tail != nil {
			err = c.tail.push(y, planes, false)
		} else {
			err = c.emit(y, planes)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *crew) await(ready func() bool) {
	for range spins {
		if ready() {
			return
		}
	}
	c.lock.Lock()
	defer c.lock.Unlock()
	for !ready() {
		c.changed.Wait()
	}
}

func (c *crew) announce() {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.changed.Broadcast()
}
