package pins

import (
	"context"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/conn/v3/gpio/gpiotest"

	"github.com/edgerow/edgerow/devices/live"
	"github.com/edgerow/edgerow/stream"
)

// drain returns the numbers of a source's frames, taking so long over each, and counts its outages.
func drain(t *testing.T, src stream.Source, work time.Duration) (frames []uint64, outages int) {
	t.Helper()
	for {
		frame, err := src.Next(t.Context())
		switch {
		case errors.Is(err, io.EOF):
			return frames, outages
		case errors.Is(err, live.ErrNoSignal):
			outages++
		default:
			must(t, err)
			frames = append(frames, frame.Sequence)
			time.Sleep(work)
		}
	}
}

// bouncingPress closes a switch at 110 ms and lets it go at 410 ms.
var bouncingPress = []time.Duration{110 * ms, 113 * ms, 119 * ms, 123 * ms, 129 * ms, 410 * ms, 412 * ms, 417 * ms, 421 * ms, 426 * ms}

func TestWhichFramesATriggerPasses(t *testing.T) {
	type times = []time.Duration
	for name, c := range map[string]struct {
		edge     Edge
		debounce time.Duration
		camera   camera
		work     time.Duration
		flips    times
		want     []uint64
	}{
		"no edge":                    {},
		"bounce, rising":             {debounce: 10 * ms, flips: bouncingPress, want: []uint64{3}},
		"bounce, falling":            {edge: Falling, debounce: 10 * ms, flips: bouncingPress, want: []uint64{3}},
		"bounce, not debounced":      {flips: bouncingPress, want: []uint64{3, 4, 11}},
		"a pulse of no length":       {flips: times{119 * ms, 119 * ms}, want: []uint64{3}},
		"debouncing adds no delay":   {debounce: 300 * ms, flips: times{119 * ms, 125 * ms}, want: []uint64{3}},
		"a long debounce":            {debounce: 250 * ms, flips: times{10 * ms, 20 * ms, 260 * ms, 265 * ms, 530 * ms}, want: []uint64{1, 14}},
		"two edges, one frame":       {flips: times{85 * ms, 90 * ms, 100 * ms, 105 * ms}, want: []uint64{3}},
		"frames in flight are stale": {camera: camera{latency: 100 * ms}, flips: times{130 * ms}, want: []uint64{4}},
		"queued frames are stale": {
			work: 500 * ms, flips: times{10 * ms, 20 * ms, 210 * ms, 220 * ms, 330 * ms, 340 * ms}, want: []uint64{1, 6, 9},
		},
		"without a clock, the frame asked for next": {camera: camera{noClock: true}, flips: times{110 * ms}, want: []uint64{4}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				pin := newPin(t, "GPIO17")
				set := open(t, Options{Trigger: TriggerOptions{Pin: "GPIO17", Edge: c.edge, Debounce: c.debounce}})
				pin.play(c.flips...)
				c.camera.frames = 25
				if got, _ := drain(t, set.Watch(&c.camera), c.work); !slices.Equal(got, c.want) {
					t.Errorf("frames %v, want %v", got, c.want)
				}
			})
		})
	}
}

func TestAnInputThatStartsActiveWaitsForItsNextEdge(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pin := newPin(t, "GPIO17")
		set := open(t, Options{Trigger: TriggerOptions{Pin: "17", Edge: Rising, Pull: PullUp}})
		pin.play(50*ms, 210*ms)
		if got, _ := drain(t, set.Watch(&camera{frames: 10}), 0); !slices.Equal(got, []uint64{6}) {
			t.Errorf("frames %v, want 6 alone", got)
		}
	})
}

func TestPulls(t *testing.T) {
	for o, want := range map[TriggerOptions]gpio.Pull{
		{}: gpio.PullDown, {Edge: Falling}: gpio.PullUp, {Pull: PullNone}: gpio.Float,
		{Pull: PullUp}: gpio.PullUp, {Edge: Falling, Pull: PullDown}: gpio.PullDown,
	} {
		synctest.Test(t, func(t *testing.T) {
			pin := newPin(t, "GPIO17")
			o.Pin = pin.N
			open(t, Options{Trigger: o})
			if got := pin.Pull(); got != want {
				t.Errorf("%+v: %v, want %v", o, got, want)
			}
		})
	}
}

func lostBetween(first, last uint64) func(uint64) error {
	return func(n uint64) error {
		if first <= n && n <= last {
			return live.ErrNoSignal
		}
		return nil
	}
}

func TestAnOutagePassesThroughAndVoidsItsEdges(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pin := newPin(t, "GPIO17")
		set := open(t, Options{Trigger: TriggerOptions{Pin: "GPIO17"}})
		pin.play(210*ms, 220*ms, 610*ms)
		got, outages := drain(t, set.Watch(&camera{frames: 20, fault: lostBetween(3, 9)}), 0)
		if !slices.Equal(got, []uint64{16}) || outages != 7 {
			t.Errorf("frames %v and %d outages, want frame 16 and 7 outages", got, outages)
		}
	})
}

// endless never waits, and never looks at its context.
type endless struct{ stream.Source }

func (endless) Next(context.Context) (stream.Frame, error) { return stream.Frame{}, nil }

func TestWaitingForATriggerCanBeCancelled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		newPin(t, "GPIO17")
		set := open(t, Options{Trigger: TriggerOptions{Pin: "GPIO17"}})
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := set.Watch(endless{}).Next(ctx); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

// deadPin is an input whose chip has gone.
type deadPin struct {
	gpiotest.Pin
	waits int
}

func (p *deadPin) WaitForEdge(time.Duration) bool {
	p.waits++
	if p.waits > 1000 {
		time.Sleep(time.Second) // or a loop that spins would hang the test
	}
	return false
}

func TestADeadInputDoesNotSpin(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pin := &deadPin{Pin: gpiotest.Pin{N: "GPIO17", EdgesChan: make(chan gpio.Level)}}
		must(t, gpioreg.Register(pin))
		defer func() { must(t, gpioreg.Unregister(pin.N)) }()
		set := open(t, Options{Trigger: TriggerOptions{Pin: pin.N}})
		time.Sleep(time.Second)
		must(t, set.Close())
		if pin.waits > 11 {
			t.Errorf("%d waits in a second", pin.waits)
		}
	})
}

func TestEdgesDoNotPileUp(t *testing.T) {
	var trigger trigger
	start := time.Now()
	for i := range 10 * maxPending {
		trigger.fire(start.Add(time.Duration(i)))
	}
	if n := len(trigger.pending); n != maxPending || trigger.pending[n-1].Sub(start) != 10*maxPending-1 {
		t.Errorf("%d edges wait, and the last is %v", n, trigger.pending[n-1].Sub(start))
	}
}
