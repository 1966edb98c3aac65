package main

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpioreg"
	"periph.io/x/conn/v3/gpio/gpiotest"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/conn/v3/spi/spireg"
	"periph.io/x/conn/v3/spi/spitest"
)

// fakePin registers periph's fake under a name that no board has, so that no test meets a real pin.
func fakePin(t *testing.T, name string) *gpiotest.Pin {
	pin := &gpiotest.Pin{N: name, EdgesChan: make(chan gpio.Level, 16)}
	noError(t, gpioreg.Register(pin))
	t.Cleanup(func() { noError(t, gpioreg.Unregister(name)) })
	return pin
}

// putLine writes a recording in which an object is in view for the frames marked with #.
func putLine(t *testing.T, frames string) {
	t.Chdir(t.TempDir())
	clip := clipHeader
	for _, mark := range frames {
		clip += clipFrame(func(x, y int) byte {
			if mark == '#' && x >= 10 && x < 38 && y >= 6 && y < 26 {
				return 220
			}
			return 30
		})
	}
	putFile(t, "line.y4m", clip)
}

func TestAnObjectRaisesTheAlarmOnItsFrame(t *testing.T) {
	putLine(t, "...##.....#")
	alarm, led := fakePin(t, "FAKE_ALARM"), fakePin(t, "FAKE_LED")
	for _, c := range []struct {
		command string
		active  gpio.Level
		want    string
	}{
		{"run", gpio.High, "...##.....#"},
		{"run --alarm-active low", gpio.Low, "...##.....#"},
		{"run --alarm-hold 25ms", gpio.High, "...####...#"},
		{"run --alarm-hold 25ms --fps 50", gpio.High, "...###....#"},
		{serveHere + "--frames 11", gpio.High, "...##.....#"},
		{serveHere + "--frames 11 --alarm-active low --alarm-hold 1h", gpio.Low, "...########"},
	} {
		// A frame's line of measurements follows the alarm's answer to it.
		var got string
		var lit bool
		look := func() {
			got += map[bool]string{false: ".", true: "#"}[alarm.Read() == c.active]
			lit = lit || led.Read() == gpio.High
		}
		var messages sharedText
		line := c.command + " -i line.y4m --alarm FAKE_ALARM --alarm-when edges>0.02 --led FAKE_LED --stats -"
		if status := execute(t.Context(), strings.Fields(line), tripwire(look), &messages); status != 0 || got != c.want || !lit {
			t.Errorf("%q: status %d, the alarm went %s, want %s; the LED was lit: %v\n%s", c.command, status, got, c.want, lit, &messages)
		}
		if alarm.Read() == c.active || led.Read() == gpio.High {
			t.Errorf("%q left an output active", c.command)
		}
	}
}

func TestABouncingTriggerGivesOneFrame(t *testing.T) {
	for _, edge := range []string{"rising", "falling"} {
		putLine(t, strings.Repeat(".", 50))
		synctest.Test(t, func(t *testing.T) {
			pin := fakePin(t, "FAKE_TRIGGER")
			run := begin(t, "run -i line.y4m -o out.y4m --stats - --trigger FAKE_TRIGGER --debounce 30ms --trigger-edge "+edge)
			start, level := time.Now(), gpio.Level(edge == "falling")
			// Two presses, of which the first bounces across three frames, and so does its release.
			for _, at := range []time.Duration{105, 108, 113, 118, 124, 205, 212, 223, 355} {
				time.Sleep(at*time.Millisecond - time.Since(start))
				level = !level
				pin.EdgesChan <- level
			}
			var frames []int
			for _, line := range decodeLines[statsLine](t, run.ends(0).stdout.String()) {
				frames = append(frames, line.Frame)
			}
			if !slices.Equal(frames, []int{11, 36}) {
				t.Errorf("%s: frames %v passed, want 11 and 36", edge, frames)
			}
			wantFrames(t, "out.y4m", 2)
		})
	}
}

func TestServeWaitsForItsTrigger(t *testing.T) {
	pin, led := fakePin(t, "FAKE_TRIGGER"), fakePin(t, "FAKE_LED")
	serve := begin(t, serveHere+"-i demo --size 48x32 --trigger FAKE_TRIGGER --debounce 1ms --led FAKE_LED --stats - --frames 1")
	serve.until("the LED", func() bool { return led.Read() == gpio.High })
	time.Sleep(100 * time.Millisecond)
	if lines := serve.stdout.String(); lines != "" {
		t.Fatalf("a frame passed with no edge: %s", lines)
	}
	pin.EdgesChan <- gpio.High
	if lines := decodeLines[statsLine](t, serve.ends(0).stdout.String()); len(lines) != 1 || lines[0].Frame == 0 {
		t.Errorf("an edge passed %+v", lines)
	}
}

func TestPinsAreCheckedBeforeTheSource(t *testing.T) {
	fakePin(t, "FAKE_LED")
	begin(t, "run -i missing -o - --led FAKE_LAD").ends(1, "FAKE_LAD")
	begin(t, "run -i missing -o - --led FAKE_LED --trigger FAKE_LED").ends(1, "FAKE_LED")
}

func TestTheDisplayShowsTheResult(t *testing.T) {
	putLine(t, "#")
	fakePin(t, "FAKE_DC")
	var wire sharedText
	open := func() (spi.PortCloser, error) { return spitest.NewRecordRaw(&wire), nil }
	noError(t, spireg.Register("FAKE_SPI", nil, -1, open))
	defer func() { noError(t, spireg.Unregister("FAKE_SPI")) }()
	for _, command := range []string{"run --loop ", serveHere} {
		before := len(wire.String())
		v := begin(t, command+"-i line.y4m --display st7789:port=FAKE_SPI:dc=FAKE_DC:reset=none:backlight=none threshold=100")
		// The object is 28 of 48 columns wide, so 140 of the panel's 240, in white.
		object := "\x00\x00" + strings.Repeat("\xff\xff", 140) + "\x00\x00"
		v.until("the object", func() bool { return strings.Count(wire.String()[before:], object) >= 100 })
		v.interrupt()
		v.ends(0)
	}
}
