package engine

import (
	"slices"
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
	// store, if set, has the source rows instead, and each thread reads into its own part of inbox.
	store Store
	// frame is set when strips go straight to the caller's output.
	frame []byte
	emit  Emit

	// The strips before passed have left, those before claimed have been taken, and those before
	// offered have all their source rows.
	passed, claimed, offered atomic.Int64
	// window is how many strips may be taken ahead of those that have left.
	window atomic.Int64
	// progress wakes the calling thread when another has finished a strip.
	progress chan struct{}
}

type stripBuffer struct {
	pix []byte
	err error // from reading the strip's source rows
	// holds is 1 + the number of the finished strip in pix.
	holds atomic.Int64
}

const (
	minStripRows = 32
	// Two strips each keep the threads busy while the caller passes one on.
	stripsPerThread = 2
)

// reach returns an upper bound on the source rows that n output rows of the steps depend on.
func reach(steps []Step, n int) int {
	for _, step := range slices.Backward(steps) {
		n = min((n-1)*(1+step.Window.Skip)+step.Window.Rows, step.In.Height)
	}
	return n
}

// stripRows keeps the rows that are computed twice to a small share. The first step's window costs
// nothing, as it reads the source.
func stripRows(head []Step) int { return max(minStripRows, 8*(reach(head[1:], 1)-1)) }

func newCrew(head, tail []Step, threads int, m *Memory, usage []int64) (*crew, error) {
	last := &head[len(head)-1]
	c := &crew{hands: make([]hand, threads), out: last.Out, rows: stripRows(head), progress: make(chan struct{}, 1)}
	c.strips, c.inboxRows = (c.out.Height-1)/c.rows+1, reach(head, c.rows*stripsPerThread*threads)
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
		share := c.inboxRows / threads * head[0].In.RowBytes()
		h.inbox = c.inbox[i*share:][:share]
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
	c.window.Store(int64(len(c.buffers)))
	if c.tail != nil {
		c.frame = nil
		c.tail.begin(0, c.tail.out.Height, frame, emit)
	}
	c.passed.Store(0)
	c.claimed.Store(0)
	for i := range c.buffers {
		c.buffers[i].err = nil
		c.buffers[i].holds.Store(0)
	}
}

// release waits for the other threads to stop, and lets go of the caller's memory.
func (c *crew) release() {
	c.dismiss()
	c.pix, c.store, c.frame, c.emit = nil, nil, nil, nil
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
	c.offered.Store(int64(c.strips))
	if c.frame == nil {
		return c.passUpTo(c.strips)
	}
	// Nothing has to happen in order, so no thread waits for another until release.
	c.window.Store(int64(c.strips))
	for c.rouse(); c.open(); {
		c.take(&c.hands[0])
	}
	return nil
}

// fetch runs a frame whose rows each thread reads for itself. That shares out the reading, and no
// source row has to cross from one core's cache to another's.
func (c *crew) fetch(store Store) error {
	c.store = store
	c.offered.Store(int64(c.strips))
	return c.passUpTo(c.strips)
}

// push stores a source row. The other threads start on each strip as its rows arrive, while the
// caller reads on; a strip leaves when those behind it have filled the buffers, or with the last.
func (c *crew) push(y int, row []byte) error {
	if y == 0 {
		c.pix, c.stride, c.heldRows = c.inbox, len(row), c.inboxRows
	}
	copy(c.inbox[y%c.inboxRows*len(row):], row)
	for offered := int(c.offered.Load()); offered < c.strips && y+1 >= c.rowsBeforeStrip(offered+1); offered++ {
		c.offered.Add(1)
		if err := c.passUpTo(c.leaving(offered + 1)); err != nil {
			return err
		}
	}
	return nil
}

// leaving returns how many strips must have left once so many have been offered.
func (c *crew) leaving(offered int) int {
	if offered == c.strips {
		return offered
	}
	return offered - len(c.buffers) + 1
}

// delay returns the number of the pushed row with which so many of the head's rows have left.
func (c *crew) delay(rows int) int {
	return c.rowsBeforeStrip(min((rows-1)/c.rows+len(c.buffers), c.strips)) - 1
}

func (c *crew) rowsBeforeStrip(strip int) int {
	_, rows := c.bounds(strip - 1)
	return RowsBefore(c.head, rows)
}

func (c *crew) bounds(strip int) (from, to int) {
	from = strip * c.rows
	return from, from + min(c.rows, c.out.Height-from)
}

func (c *crew) buffer(strip int) *stripBuffer { return &c.buffers[strip%len(c.buffers)] }

// passUpTo sends on the strips before end, and computes some itself while it waits for them.
func (c *crew) passUpTo(end int) error {
	c.rouse()
	for strip := int(c.passed.Load()); strip < end; strip++ {
		ready := func() bool { return c.buffer(strip).holds.Load() == int64(strip)+1 }
		for !ready() {
			if !c.take(&c.hands[0]) {
				c.await(func() bool { return ready() || c.open() })
			}
		}
		if err := c.pass(strip); err != nil {
			return err
		}
		c.passed.Store(int64(strip) + 1)
		c.rouse()
	}
	return nil
}

func (c *crew) pass(strip int) error {
	if err := c.buffer(strip).err; err != nil || c.frame != nil {
		return err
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
