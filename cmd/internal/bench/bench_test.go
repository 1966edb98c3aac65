package bench

import (
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"
)

func TestTheMedianLeavesOutTheFirstRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, c := range []struct {
			count  int
			while  time.Duration
			runs   int
			median float64
		}{{0, 0, 3, 3}, {0, 13 * time.Millisecond, 4, 3.5}, {1, time.Hour, 1, 8}} {
			lengths := []time.Duration{900, 8, 1, 3, 4}
			times, err := repeat(c.count, c.while, func() error {
				time.Sleep(lengths[0] * time.Millisecond)
				lengths = lengths[1:]
				return nil
			})
			if err != nil || len(times) != c.runs || times.median() != c.median {
				t.Errorf("%+v: got %v, %v", c, times, err)
			}
		}
	})
}

func TestAPiIsDescribed(t *testing.T) {
	text := func(s string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(s)} }
	got := describeMachine(fstest.MapFS{
		"sys/firmware/devicetree/base/model":                   text("Raspberry Pi 4 Model B Rev 1.4\x00"),
		"sys/devices/system/cpu/cpu0/cpufreq/cpuinfo_max_freq": text("1800000\n"),
		"proc/cpuinfo":              text("processor\t: 0\nmodel name\t: ARMv7 Processor rev 3 (v7l)\nCPU part\t: 0xd08\n\nSerial\t\t: 1234\n"),
		"proc/sys/kernel/osrelease": text("6.6.31+rpt-rpi-v8\n"),
		"etc/os-release":            text("NAME=\"Raspbian\"\nPRETTY_NAME=\"Raspbian GNU/Linux 12 (bookworm)\"\n"),
	})
	want := machine{"Raspberry Pi 4 Model B Rev 1.4", "Cortex-A72, up to 1800 MHz", "Raspbian GNU/Linux 12 (bookworm), Linux 6.6.31+rpt-rpi-v8"}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
