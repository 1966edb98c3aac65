package pins

import (
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"

	"github.com/edgerow/edgerow/devices/live"
	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/stream"
)

var object, nothing = measure.Values{Edges: 0.2}, measure.Values{}

func alarmOptions(t *testing.T, hold time.Duration) Options {
	return Options{Alarm: AlarmOptions{Pin: "GPIO23", When: condition(t, "edges>0.05"), Hold: hold}}
}

func TestTheHoldRunsOnTheFramesClock(t *testing.T) {
	thirty := stream.Rate{Num: 30, Den: 1}
	byRate := func(i int) stream.Frame { return stream.Frame{Sequence: uint64(i), Rate: thirty} }
	for name, c := range map[string]struct {
		hold        time.Duration
		frame       func(i int) stream.Frame
		seen, alarm string
	}{
		"no hold":                   {0, byRate, ".##..#.", ".##..#."},
		"exactly three frames":      {100 * ms, byRate, "#....#.....#...", "###..###...###."},
		"each sighting restarts it": {100 * ms, byRate, ".#.#.#....", ".#######.."},
		"years into a recording":    {100 * ms, func(i int) stream.Frame { return byRate(i + 2e9) }, ".#....", ".###.."},
		"lost frames count":         {100 * ms, func(i int) stream.Frame { return byRate(2 * i) }, ".#....", ".##..."},
		"a recording starts again":  {110 * ms, func(i int) stream.Frame { return byRate(i % 4) }, "..#.....", "..####.."},
		"rounded capture times": {100 * ms, func(i int) stream.Frame {
			return stream.Frame{Time: time.Unix(1e9, int64(i)*33333333)}
		}, ".#....", ".###.."},
		"capture time before rate": {100 * ms, func(i int) stream.Frame {
			return stream.Frame{Sequence: uint64(i), Rate: thirty, Time: time.Unix(1e9, 0).Add(time.Duration(i) * 20 * ms)}
		}, ".#......", ".#####.."},
	} {
		// Flat out, at about its own speed, and far slower than the hold.
		for _, pace := range []time.Duration{0, 35 * ms, time.Second} {
			synctest.Test(t, func(t *testing.T) {
				pin := newPin(t, "GPIO23")
				set := open(t, alarmOptions(t, c.hold))
				got := ""
				for i, seen := range c.seen {
					must(t, set.Measured(c.frame(i), map[rune]measure.Values{'#': object}[seen]))
					time.Sleep(pace)
					got += map[gpio.Level]string{gpio.High: "#", gpio.Low: "."}[pin.Pin.Read()]
				}
				if got != c.alarm {
					t.Errorf("%s, a frame every %v: %s, want %s", name, pace, got, c.alarm)
				}
			})
		}
	}
}

func TestStillsAreTimedByArrival(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pin := newPin(t, "GPIO23")
		set := open(t, alarmOptions(t, 100*ms))
		must(t, set.Measured(stream.Frame{}, object))
		for _, want := range []gpio.Level{gpio.High, gpio.Low} {
			time.Sleep(60 * ms)
			must(t, set.Measured(stream.Frame{}, nothing))
			pin.want(want, "after a still")
		}
	})
}

func TestTheAlarmFallsWhenNoFrameFollows(t *testing.T) {
	for name, c := range map[string]struct {
		trigger     string
		hold, after time.Duration
	}{
		"between triggers":          {"GPIO17", 300 * ms, 300 * ms},
		"between triggers, no hold": {"GPIO17", 0, 40 * ms},
		"stalled, long hold":        {"", 5 * time.Second, 5 * time.Second},
		"stalled, short hold":       {"", 300 * ms, 2 * time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			pin, o := newPin(t, "GPIO23"), alarmOptions(t, c.hold)
			newPin(t, "GPIO17")
			o.Trigger.Pin = c.trigger
			set := open(t, o)
			must(t, set.Measured(stream.Frame{Time: time.Now()}, object))
			time.Sleep(c.after - ms)
			pin.want(gpio.High, "too soon: "+name)
			time.Sleep(2 * ms)
			pin.want(gpio.Low, "for too long: "+name)
			must(t, set.Measured(stream.Frame{Time: time.Now().Add(-c.after)}, nothing))
			pin.want(gpio.Low, "again with no cause: "+name)
		})
	}
}

func TestATimeLapseIsNotTakenForAStall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pin := newPin(t, "GPIO23")
		set := open(t, alarmOptions(t, 0))
		src := set.Watch(live.Pace(&camera{frames: 3}, stream.Rate{Num: 1, Den: 10}))
		for range 3 {
			frame, err := src.Next(t.Context())
			must(t, errors.Join(err, set.Measured(stream.Frame{Time: frame.Time}, object)))
		}
		if got := pin.written(); !slices.Equal(got, []gpio.Level{gpio.Low, gpio.High}) {
			t.Errorf("the alarm went %v", got)
		}
	})
}

func TestOutputsAreInactiveFromOpenAndAfterClose(t *testing.T) {
	for active, idle := range map[Level]gpio.Level{"": gpio.Low, High: gpio.Low, Low: gpio.High} {
		synctest.Test(t, func(t *testing.T) {
			alarm, led, o := newPin(t, "GPIO23"), newPin(t, "GPIO24"), alarmOptions(t, time.Hour)
			o.Alarm.Active, o.LED = active, led.N
			set := open(t, o)
			src := set.Watch(&camera{frames: 10})
			for i := range 6 {
				frame, err := src.Next(t.Context())
				must(t, err)
				must(t, set.Measured(frame, object))
				if i == 3 {
					must(t, set.Close())
				}
			}
			if got := alarm.written(); !slices.Equal(got, []gpio.Level{idle, !idle, idle}) {
				t.Errorf("active %q: the alarm went %v", active, got)
			}
			if got := led.written(); !slices.Equal(got, []gpio.Level{gpio.Low, gpio.High, gpio.Low}) {
				t.Errorf("the LED went %v", got)
			}
		})
	}
}

func TestALostCameraMakesOutputsInactive(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		alarm, led, o := newPin(t, "GPIO23"), newPin(t, "GPIO24"), alarmOptions(t, time.Hour)
		o.LED = led.N
		set := open(t, o)
		src := set.Watch(&camera{frames: 10, fault: lostBetween(1, 1)})
		frame, err := src.Next(t.Context())
		must(t, errors.Join(err, set.Measured(frame, object)))
		alarm.want(gpio.High, "before the outage")

		if _, err := src.Next(t.Context()); !errors.Is(err, live.ErrNoSignal) {
			t.Fatalf("got %v", err)
		}
		alarm.want(gpio.Low, "in the outage")
		led.want(gpio.Low, "in the outage")

		frame, err = src.Next(t.Context())
		must(t, errors.Join(err, set.Measured(frame, nothing)))
		alarm.want(gpio.Low, "after the outage, with no cause")
		led.want(gpio.High, "after the outage")
	})
}

func TestTheLEDIsLitBetweenTriggersUntilFramesStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		trigger, led := newPin(t, "GPIO17"), newPin(t, "GPIO24")
		set := open(t, Options{Trigger: TriggerOptions{Pin: trigger.N}, LED: led.N})
		trigger.play(5010 * ms)
		_, err := set.Watch(&camera{frames: 200}).Next(t.Context())
		must(t, err)
		time.Sleep(1999 * ms)
		if got := led.written(); !slices.Equal(got, []gpio.Level{gpio.Low, gpio.High}) {
			t.Errorf("the LED went %v", got)
		}
		time.Sleep(2 * ms)
		led.want(gpio.Low, "with no frames")
	})
}

func TestAnOutputThatFailsIsReportedAndTriedAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pin, fault := newPin(t, "GPIO23"), errors.New("bus error")
		set := open(t, alarmOptions(t, 0))
		must(t, set.Measured(stream.Frame{}, object))
		pin.fail(fault)
		if err := set.Measured(stream.Frame{}, nothing); !errors.Is(err, fault) {
			t.Errorf("got %v", err)
		}
		set.CameraLost()
		time.Sleep(4500 * ms)
		pin.fail(nil)
		time.Sleep(time.Second)
		pin.want(gpio.Low, "once it works again")
	})
}
