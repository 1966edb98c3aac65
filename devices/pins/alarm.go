package pins

import (
	"cmp"
	"sync"
	"time"

	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/stream"
)

// clockSlack keeps a capture time that was rounded from adding a whole frame to the hold.
const clockSlack = time.Microsecond

// alarm rises on a frame that meets its condition, and falls on the first that does not, once the
// hold is over on the frames' clock. The output's timer lowers it only if no such frame comes.
type alarm struct {
	out       *output
	when      measure.Condition
	hold      time.Duration
	triggered bool

	mu    sync.Mutex
	rate  stream.Rate // the source's, for frames that are reported without it
	clock frameClock
	left  time.Duration // of the hold
}

func openAlarm(o AlarmOptions, triggered bool) (*alarm, error) {
	out, err := openOutput(o.Pin, "the alarm", o.Active)
	if err != nil {
		return nil, err
	}
	return &alarm{out: out, when: o.When, hold: o.Hold, triggered: triggered}, nil
}

func (a *alarm) setRate(rate stream.Rate) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.rate = rate
}

func (a *alarm) update(frame stream.Frame, values measure.Values) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	frame.Rate = cmp.Or(frame.Rate, a.rate)
	step := a.clock.advance(frame)
	if a.when.Holds(values) {
		a.left = a.hold
		return a.out.activateFor(a.timeout(frame.Rate))
	}
	if a.left = max(a.left-step, 0); a.left > clockSlack {
		a.out.prolong(a.timeout(frame.Rate))
		return nil
	}
	return a.out.deactivate()
}

// timeout is how long the alarm stays up if this frame is the last.
func (a *alarm) timeout(rate stream.Rate) time.Duration {
	if a.triggered {
		return max(a.left, framePeriod(rate)) // even with no hold, a pulse that can be seen
	}
	// Another frame is due. Falling before it would make the alarm flicker when the hold is short,
	// and make a replay depend on the machine's speed.
	return max(a.left, stallTime(rate))
}
