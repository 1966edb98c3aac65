package console

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestMessagesCannotSteerTheTerminal(t *testing.T) {
	var out strings.Builder
	New(&out).Warn("é\x1b[2J\r.png")
	if got, want := out.String(), "edgerow: warning: é\ufffd[2J\ufffd.png\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestProgressShowsLateAndMakesWayForMessages(t *testing.T) {
	t.Setenv("TERM", "xterm")
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		c := &Console{out: &out, terminal: true}
		for _, length := range []time.Duration{900 * time.Millisecond, 1100 * time.Millisecond} {
			stop := c.Progress(func() int64 { return 11 }, 33)
			time.Sleep(length)
			c.Printf("hello")
			stop()
		}
		want := "edgerow: hello\n11 of 33 frames, 11.0 a second, 2s left\r\x1b[Kedgerow: hello\n11 frames in 1s, 10.0 a second\n"
		if out.String() != want {
			t.Errorf("got %q, want %q", &out, want)
		}
	})
}
