package pins

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"

	"github.com/edgerow/edgerow/devices/internal/y4m"
	"github.com/edgerow/edgerow/devices/live"
	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/stream"
)

// belt is a Y4M recording of 30 frames at 25 a second. A bright box crosses it in frames 10 to 14.
func belt(t *testing.T) stream.Source {
	const width, height = 48, 32
	var file bytes.Buffer
	fmt.Fprintf(&file, "YUV4MPEG2 W%d H%d F25:1 Ip A1:1 Cmono\n", width, height)
	for n := range 30 {
		file.WriteString("FRAME\n")
		for i := range width * height {
			x, y, level := i%width-4*(n-10), i/width, 60+(i*7+n)%5
			if n >= 10 && n <= 14 && x >= 4 && x < 28 && y >= 5 && y < 27 {
				level = 220
			}
			file.WriteByte(byte(level))
		}
	}
	src, err := y4m.NewSource(&file, y4m.Options{Name: "belt.y4m"})
	must(t, err)
	return src
}

// inspect runs the default pipeline, and returns the frames that it processed, and those of them
// after which the alarm was high.
func inspect(t *testing.T, set *Set, src stream.Source, alarm *fakePin) (processed, alarmed []uint64) {
	stages, err := stream.Parse("binomial=5,canny")
	must(t, err)
	tap := measure.NewTap(set.Watch(src), func(frame stream.Frame, values measure.Values) error {
		err := set.Measured(frame, values)
		processed = append(processed, frame.Sequence)
		if alarm.Pin.Read() == gpio.High {
			alarmed = append(alarmed, frame.Sequence)
		}
		return err
	})
	defer tap.Close()
	must(t, stream.Run(t.Context(), tap, tap, stream.Config{}, stages...))
	return processed, alarmed
}

func TestAnObjectInARecordingRaisesTheAlarmAndLowersIt(t *testing.T) {
	for _, paced := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			alarm, led, o := newPin(t, "GPIO23"), newPin(t, "GPIO24"), alarmOptions(t, 120*ms)
			o.LED = led.N
			src := belt(t)
			if paced {
				src = live.Pace(src, stream.Rate{})
			}
			processed, alarmed := inspect(t, open(t, o), src, alarm)
			if want := []uint64{10, 11, 12, 13, 14, 15, 16}; len(processed) != 30 || !slices.Equal(alarmed, want) {
				t.Errorf("paced %v: of %d frames, %v raise the alarm; want %v", paced, len(processed), alarmed, want)
			}
			for _, pin := range []*fakePin{alarm, led} {
				if got := pin.written(); !slices.Equal(got, []gpio.Level{gpio.Low, gpio.High, gpio.Low}) {
					t.Errorf("paced %v: %s went %v", paced, pin.N, got)
				}
			}
		})
	}
}

func TestABouncingTriggerGivesOneFrame(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		trigger, alarm, o := newPin(t, "GPIO17"), newPin(t, "GPIO23"), alarmOptions(t, 200*ms)
		o.Trigger = TriggerOptions{Pin: trigger.N, Edge: Falling, Debounce: 10 * ms}
		set := open(t, o)
		time.AfterFunc(320*ms, func() { trigger.play(bouncingPress...) }) // first touches at 430 ms
		time.AfterFunc(639*ms, func() { alarm.want(gpio.High, "just before the hold ends") })
		time.AfterFunc(641*ms, func() { alarm.want(gpio.Low, "after the hold") })

		processed, alarmed := inspect(t, set, live.Pace(belt(t), stream.Rate{}), alarm)
		if want := []uint64{11}; !slices.Equal(processed, want) || !slices.Equal(alarmed, want) {
			t.Errorf("frames %v were processed and %v raised the alarm; want %v", processed, alarmed, want)
		}
	})
}
