package rpicam

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"sync"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
)

const (
	maxLine      = 512
	bufferPrefix = "FileOutput: output buffer " // then an address, "size" and a length
)

// log reads rpicam-vid's standard error, which is the only place where it tells the layout of its
// frames. The lines that come with every frame cost no allocation.
type log struct {
	announced chan struct{} // closed at the first buffer

	mu   sync.Mutex
	line []byte
	facts
	cause error  // a failure that has its own advice
	last  string // the latest error message
}

// facts are zero until the log gives them.
type facts struct {
	width, height int
	bufferBytes   int
	resized       bool // a later buffer had another length
}

func newLog() *log { return &log{announced: make(chan struct{}), line: make([]byte, 0, maxLine)} }

func (l *log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for part := range bytes.Lines(p) {
		l.line = append(l.line, part[:min(len(part), maxLine-len(l.line))]...)
		if part[len(part)-1] == '\n' {
			l.parse(bytes.TrimSpace(l.line))
			l.line = l.line[:0]
		}
	}
	return len(p), nil
}

func (l *log) parse(line []byte) {
	has := func(s string) bool { return bytes.Contains(line, []byte(s)) }
	after := func(s string) []byte { _, rest, _ := bytes.Cut(line, []byte(s)); return rest }
	switch {
	case bytes.HasPrefix(line, []byte(bufferPrefix)):
		// Pieces of another thread's message can land in this one, digits too, so only a clean line counts.
		_, size, _ := bytes.Cut(line[len(bufferPrefix):], []byte(" "))
		size, clean := bytes.CutPrefix(size, []byte("size "))
		if n, err := strconv.ParseInt(string(size), 10, 32); clean && err == nil && n > 0 {
			l.announce(int(n))
		}
	case has("configuring streams: (0) "):
		size, _, _ := strings.Cut(string(after("(0) ")), "-")
		if width, height, ok := parseSize(size); ok && l.bufferBytes == 0 {
			l.width, l.height = width, height
		}
	case has("Permission denied") && (has("/dev/media") || has("/dev/video")), has("Could not open any dmaHeap"):
		l.blame(fmt.Errorf("%w: join the video group with `sudo usermod -aG video $USER` and log in again, "+
			"or give a service SupplementaryGroups=video", fs.ErrPermission))
	case has("failed to acquire camera"):
		l.blame(fmt.Errorf("%w: stop the program that is using it (`fuser -v /dev/media*` names it)", capture.ErrBusy))
	case has("no cameras available"):
		l.blame(fmt.Errorf("%w module found: with the power off, check both ends of the ribbon cable", capture.ErrNoCamera))
	case has("selected camera is not available"):
		l.blame(fmt.Errorf("%w module has this number; `edgerow devices` lists the cameras", capture.ErrNoCamera))
	case has("ERROR"):
		l.last = capture.Printable(strings.Trim(string(after("ERROR")), ":* "))
	case has("error"):
		l.last = capture.Printable(string(line))
	}
}

func (l *log) announce(n int) {
	if l.bufferBytes == 0 {
		l.bufferBytes = n
		close(l.announced)
	}
	l.resized = l.resized || n != l.bufferBytes
}

// blame keeps the first cause, since a lack of permission also ends in "no cameras available".
func (l *log) blame(cause error) {
	if l.cause == nil {
		l.cause = cause
	}
}

func (l *log) known() facts {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.facts
}

// explain says why the program ended, given what waiting for it returned.
func (l *log) explain(exit error) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.parse(l.line)
	if exit == nil {
		exit = errors.New("exit status 0")
	}
	switch {
	case l.cause != nil && l.bufferBytes == 0:
		return l.cause
	case l.last != "":
		return fmt.Errorf("rpicam-vid ended (%w): %s", exit, l.last)
	}
	return fmt.Errorf("rpicam-vid ended (%w); try it alone with `rpicam-vid -n -t 2000`", exit)
}
