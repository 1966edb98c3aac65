package pins

import (
	"sync"
	"time"

	"periph.io/x/conn/v3/gpio"
)

// output is a pin that goes inactive by itself unless it is kept active. It remembers its state,
// because periph turns an output that is read into an input.
type output struct {
	pin         *Pin
	activeLevel gpio.Level

	mu             sync.Mutex
	active, closed bool
	until          time.Time
	timer          *time.Timer
}

func openOutput(name, purpose string, active Level) (*output, error) {
	pin, err := Claim(name, purpose)
	if err != nil {
		return nil, err
	}
	o := &output{pin: pin, activeLevel: active != Low}
	if err := pin.Out(!o.activeLevel); err != nil {
		pin.Release()
		return nil, err
	}
	return o, nil
}

// activateFor makes the output active from now until d has passed.
func (o *output) activateFor(d time.Duration) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	err := o.set(true)
	o.expireAfter(d)
	return err
}

// prolong is activateFor, but leaves an inactive output so.
func (o *output) prolong(d time.Duration) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.expireAfter(d)
}

func (o *output) deactivate() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.set(false)
}

// cancel is deactivate for callers who cannot report an error. The timer tries again.
func (o *output) cancel() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.lowerOrRetry()
}

func (o *output) close() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	err := o.set(false)
	o.active, o.closed = false, true
	if o.timer != nil {
		o.timer.Stop()
	}
	o.pin.Release()
	return err
}

func (o *output) expire() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !time.Now().Before(o.until) { // else it was prolonged while this call waited for the lock
		o.lowerOrRetry()
	}
}

// The methods below need o.mu.

func (o *output) set(active bool) error {
	if o.closed || active == o.active {
		return nil
	}
	if err := o.pin.Out(gpio.Level(active) == o.activeLevel); err != nil {
		return err
	}
	o.active = active
	return nil
}

func (o *output) lowerOrRetry() {
	if o.set(false) != nil {
		o.expireAfter(time.Second)
	}
}

func (o *output) expireAfter(d time.Duration) {
	if !o.active {
		return
	}
	o.until = time.Now().Add(d)
	if o.timer == nil {
		o.timer = time.AfterFunc(d, o.expire)
	} else {
		o.timer.Reset(d)
	}
}
