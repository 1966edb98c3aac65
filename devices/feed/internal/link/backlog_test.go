package link

import (
	"testing"
	"time"
)

// receiver models a client's socket buffer on a clock of 30 frames a second.
type receiver struct {
	backlog
	capacity, unread int
	now              time.Time
}

// offer sends a frame unless it is held back, and reports whether it went.
func (r *receiver) offer(size int) bool {
	r.now = r.now.Add(time.Second / 30)
	r.beginFrame(r.capacity-r.unread, size, r.now)
	if r.holding(r.now) {
		return false
	}
	r.unread += size
	return true
}

// run offers frames to a client that reads some bytes between each two, and counts those sent.
func (r *receiver) run(frames, size, reads int) (sent int) {
	for range frames {
		r.unread = max(r.unread-reads, 0)
		if r.offer(size) {
			sent++
		}
	}
	return sent
}

func newReceiver() *receiver { return &receiver{capacity: 1 << 20, now: time.Unix(1, 0)} }

func TestAStallStoresFewFramesInALargeBuffer(t *testing.T) {
	r := newReceiver()
	if sent := r.run(100, 10000, 10000); sent != 100 {
		t.Errorf("a client that keeps up got %d of 100", sent)
	}
	if r.run(120, 10000, 0); r.unread > 20000 {
		t.Errorf("%d bytes wait after 4 s", r.unread)
	}
	if sent := r.run(100, 10000, 20000); sent != 100 {
		t.Errorf("it then got %d of 100", sent)
	}
}

func TestASlowReaderBuildsNoLag(t *testing.T) {
	for _, reads := range []int{1000, 5000, 9700} {
		r := newReceiver()
		sent := r.run(3000, 10000, reads)
		if r.unread > 30000 || sent < 3000*reads/10000 {
			t.Errorf("reading %d: %d frames sent and %d bytes waiting", reads, sent, r.unread)
		}
	}
}

func TestAWindowThatNarrowsForGoodCostsOnePause(t *testing.T) {
	r := newReceiver()
	r.run(100, 10000, 10000)
	r.capacity /= 2
	r.run(int(30*patience.Seconds())+2*learningFrames, 10000, 10000)
	if sent := r.run(300, 10000, 10000); sent != 300 || r.behindFor(r.now) != 0 {
		t.Errorf("%d of 300 frames were sent afterwards", sent)
	}
}

func TestOnlyALongRunOfPromptAnswersEndsAHold(t *testing.T) {
	r := newReceiver()
	r.run(100, 10000, 10000)
	r.capacity /= 2
	r.offer(10000)
	for i := range 10 * 17 {
		if r.dripAnswered(r.capacity, i%17 < 16, r.now); !r.holding(r.now) {
			t.Fatalf("released after %d answers", i+1)
		}
	}
	for range promptDrips {
		r.dripAnswered(r.capacity, true, r.now)
	}
	if sent := r.run(100, 10000, 10000); sent != 100 {
		t.Errorf("%d of 100 frames were sent afterwards", sent)
	}
}

func TestAnUnknownWindowHoldsNothingBack(t *testing.T) {
	var b backlog
	for range 100 {
		if b.beginFrame(0, 10000, time.Now()); b.holding(time.Now()) {
			t.Fatal("held")
		}
	}
}
