package pins

import (
	"context"
	"io"
	"slices"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/conn/v3/gpio/gpiotest"

	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/stream"
)

// Tests that involve time run in a synctest bubble, whose clock does not depend on the machine.
const ms = time.Millisecond

func init() {
	loadDrivers = func() error { return errNoGPIO } // on a Pi too, no test meets a real pin
}

// fakePin is periph's fake, which also objects to the calls that go wrong on the real driver.
type fakePin struct {
	gpiotest.Pin
	t      *testing.T
	levels []gpio.Level // all that were written
	fault  error
}

func newPin(t *testing.T, name string) *fakePin {
	t.Helper()
	pin := &fakePin{Pin: gpiotest.Pin{N: name, EdgesChan: make(chan gpio.Level, 16)}, t: t}
	must(t, gpioreg.Register(pin))
	t.Cleanup(func() { must(t, gpioreg.Unregister(name)) })
	return pin
}

func (p *fakePin) Out(level gpio.Level) error {
	p.Lock()
	defer p.Unlock()
	if p.fault == nil {
		p.L, p.levels = level, append(p.levels, level)
	}
	return p.fault
}

func (p *fakePin) Read() gpio.Level {
	if p.written() != nil {
		p.t.Errorf("the output %s was read, which turns it into an input", p.N)
	}
	return p.Pin.Read()
}

func (p *fakePin) WaitForEdge(timeout time.Duration) bool {
	if timeout <= 0 {
		p.t.Errorf("a timeout of %v means something else to each driver", timeout)
	}
	return p.Pin.WaitForEdge(timeout)
}

func (p *fakePin) written() []gpio.Level {
	p.Lock()
	defer p.Unlock()
	return slices.Clone(p.levels)
}

func (p *fakePin) fail(err error) {
	p.Lock()
	defer p.Unlock()
	p.fault = err
}

func (p *fakePin) want(level gpio.Level, when string) {
	p.t.Helper()
	if got := p.Pin.Read(); got != level {
		p.t.Errorf("%s is %v %s", p.N, got, when)
	}
}

// play flips an input at each of these times from now.
func (p *fakePin) play(times ...time.Duration) {
	start, level := time.Now(), p.Pin.Read()
	go func() {
		for _, at := range times {
			time.Sleep(at - time.Since(start))
			level = !level
			p.EdgesChan <- level
		}
	}()
}

// camera captures frame n at n·40 ms, and queues what is not collected.
type camera struct {
	frames  uint64
	latency time.Duration
	noClock bool
	// fault may give an error in place of a frame.
	fault func(n uint64) error

	start time.Time
	next  uint64
}

func (c *camera) Next(ctx context.Context) (stream.Frame, error) {
	if c.next == 0 {
		c.start = time.Now()
	}
	if c.next == c.frames {
		return stream.Frame{}, io.EOF
	}
	frame := stream.Frame{
		Width: 8, Height: 8, Stride: 8, Pix: make([]byte, 64),
		Sequence: c.next, Time: c.start.Add(time.Duration(c.next) * 40 * ms), Rate: stream.Rate{Num: 25, Den: 1},
	}
	select {
	case <-time.After(time.Until(frame.Time.Add(c.latency))):
	case <-ctx.Done():
		return stream.Frame{}, ctx.Err()
	}
	c.next++
	if c.noClock {
		frame.Time = time.Time{}
	}
	if c.fault != nil {
		return frame, c.fault(frame.Sequence)
	}
	return frame, nil
}

func (c *camera) Close() error { return nil }

func open(t *testing.T, o Options) *Set {
	t.Helper()
	set, err := Open(o)
	must(t, err)
	t.Cleanup(func() { must(t, set.Close()) })
	return set
}

func condition(t *testing.T, text string) measure.Condition {
	t.Helper()
	c, err := measure.ParseCondition(text)
	must(t, err)
	return c
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
