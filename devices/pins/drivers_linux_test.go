package pins

import (
	"testing"

	"golang.org/x/sys/unix"
)

func TestStdinOutlastsADriverThatClosesIt(t *testing.T) {
	var before, after unix.Stat_t
	must(t, unix.Fstat(unix.Stdin, &before))
	must(t, keepingStdin(func() error { return unix.Close(unix.Stdin) }))
	must(t, unix.Fstat(unix.Stdin, &after))
	if before.Dev != after.Dev || before.Ino != after.Ino {
		t.Error("standard input is now another file")
	}
}
