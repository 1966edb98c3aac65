package feed

import (
	"bufio"
	"errors"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/edgerow/edgerow/stream"
)

// noise returns a frame that JPEG cannot make much smaller.
func noise(width, height int) stream.Frame {
	frame := scene(width, height, 0)
	_, _ = rand.NewChaCha8([32]byte{}).Read(frame.Pix)
	return frame
}

// oldFramesAfterStall reads a stream for a while, stops for 4 s, and counts the frames that it then
// gets from before the stall's last second.
func oldFramesAfterStall(r *rig, parts *bufio.Reader) int {
	for range 15 {
		readPart(r, parts)
	}
	time.Sleep(4 * time.Second)
	old := 0
	for fresh := time.Now().Add(-time.Second); readPart(r, parts).captured.Before(fresh); {
		old++
	}
	return old
}

// This tests the server's own buffer, so the client's is pinned to about two frames.
func TestAClientThatStallsForFourSecondsIsSoonLiveAgain(t *testing.T) {
	t.Parallel()
	r := start(t, Options{Pipeline: "copy"}, paced(cycle(noise(256, 192)), 30))
	conn := r.dial("")
	if err := conn.SetReadBuffer(32 << 10); err != nil {
		t.Fatal(err)
	}
	_, _ = io.WriteString(conn, getRequest("/stream"))
	if old := oldFramesAfterStall(r, bufio.NewReader(conn)); old > 6 {
		t.Errorf("%d old frames", old)
	}
}

func TestAClientThatReadsNothingIsDroppedAndDelaysNobody(t *testing.T) {
	t.Parallel()
	r := start(t, Options{Pipeline: "copy"}, paced(cycle(noise(256, 192)), 30), func(l *limits) { l.stall = time.Second })
	stalled := []io.Reader{r.dial(getRequest("/stream")), r.dial(getRequest("/stream.y4m")), r.dial(getRequest("/stream.npy"))}
	r.socket("")
	r.socket("?ack=1")
	parts := r.follow("/stream")
	for deadline := time.Now().Add(patience); r.listener.Dropped() < 5; readPart(t, parts) {
		if time.Now().After(deadline) {
			t.Fatalf("%d clients were dropped, want 5", r.listener.Dropped())
		}
	}
	readPart(t, parts)
	eventually(t, "their places", func() bool { return r.state().Clients == 1 })
	for _, conn := range stalled {
		if _, err := io.Copy(io.Discard, conn); errors.Is(err, os.ErrDeadlineExceeded) {
			t.Error("a dropped client's connection is open")
		}
	}
	if got := r.metric("dropped_clients_total"); got != 5 {
		t.Errorf("the metric is %v", got)
	}
}

func TestAClientWithNothingToReadStays(t *testing.T) {
	t.Parallel()
	source := newManual(scene(64, 48, 0))
	r := start(t, Options{Triggered: true}, source, func(l *limits) {
		l.stall, l.bodyTime, l.idleTime = 400*time.Millisecond, 400*time.Millisecond, 400*time.Millisecond
	})
	parts, socket := r.follow("/stream"), r.socket("?ack=1")
	readPart(t, parts)
	socket.next()
	time.Sleep(time.Second)
	source.give(scene(64, 48, 1))
	if header, _ := socket.next(); header.Sequence != 1 || readPart(t, parts).sequence != 1 {
		t.Error("the frame after the pause did not come")
	}
}

func TestClientsAreLimited(t *testing.T) {
	r := start(t, Options{}, newManual(scene(64, 48, 0)), func(l *limits) { l.clients, l.rawClients = 3, 1 })
	refused := func(path, reason string) {
		t.Helper()
		if got := r.do("GET", path, ""); got.status != http.StatusServiceUnavailable || !strings.Contains(got.body, reason) {
			t.Errorf("%s: %d %s", path, got.status, got.body)
		}
	}
	r.follow("/stream.y4m")
	refused("/stream.npy", "1 uncompressed")
	r.socket("")
	_, _, last := r.open("GET", "/stream", "")
	refused("/stream", "3 clients")
	refused("/ws", "3 clients")
	r.must("GET", "/snapshot", "")
	last.Close()
	eventually(t, "the place to be free, though no frame comes", func() bool { return r.state().Clients == 2 })
	r.follow("/stream")
}

func TestConnectionsAreLimited(t *testing.T) {
	r := start(t, Options{}, newManual(), func(l *limits) { l.connections, l.headerTime = 2, patience })
	first, _ := r.dial(""), r.dial("")
	if _, err := r.dial("").Read(make([]byte, 1)); !errors.Is(err, io.EOF) {
		t.Errorf("the third connection: %v", err)
	}
	_, _ = io.WriteString(first, getRequest("/view"))
	if line, _ := bufio.NewReader(first).ReadString('\n'); !strings.Contains(line, "200") {
		t.Errorf("the first connection: %q", line)
	}
}

func TestSlowAndOversizedRequestsAreCutOff(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, newManual(), func(l *limits) { l.headerTime, l.bodyTime = 500*time.Millisecond, time.Second })
	for request, want := range map[string]string{
		"GET /state HTTP/1.1\r\nHost: localhost\r\n":                                           "",
		"PUT /pipeline HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nsobel":          "HTTP/1.1 400",
		"GET /state HTTP/1.1\r\nHost: localhost\r\nX: " + strings.Repeat("x", 24<<10) + "\r\n": "HTTP/1.1 431",
	} {
		got, err := io.ReadAll(r.dial(request))
		if errors.Is(err, os.ErrDeadlineExceeded) || !strings.HasPrefix(string(got), want) {
			t.Errorf("%.40q: %.40q, %v", request, got, err)
		}
	}
	if got := r.state().Pipeline; got != defaultPipeline {
		t.Errorf("half a body set the pipeline to %q", got)
	}
}
