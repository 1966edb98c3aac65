package feed

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/draw"
	_ "image/jpeg" // for decodeImage
	"io"
	"net"
	"net/http"
	"net/textproto"
	"strconv"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/edgerow/edgerow/stream"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// patience is how long a test waits for what must happen, allowing for an emulator on a busy machine.
const patience = 30 * time.Second

// rig is a running server on loopback.
type rig struct {
	testing.TB
	*Server
	base   string
	client *http.Client
	cancel context.CancelFunc
	done   chan struct{}
	err    error
}

func start(t testing.TB, o Options, source stream.Source, adjust ...func(*limits)) *rig {
	t.Helper()
	lim := defaultLimits()
	// Only the tests of silence want it noticed, and a busy machine must not fake it for the rest.
	lim.tick = 5 * time.Second
	lim.firstFrame, lim.frameTime = patience, time.Hour
	for _, change := range adjust {
		change(&lim)
	}
	o.Listen = cmp.Or(o.Listen, "127.0.0.1:0")
	server, err := listen(o, lim)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	r := &rig{
		TB: t, Server: server, base: "http://" + server.address.bound.String(), cancel: cancel, done: make(chan struct{}),
		client: &http.Client{Transport: &http.Transport{DisableKeepAlives: true}, Timeout: patience},
	}
	go func() {
		defer close(r.done)
		r.err = server.Serve(ctx, source)
	}()
	t.Cleanup(func() { _ = r.stop() })
	return r
}

func quickTicks(l *limits) { l.tick = 50 * time.Millisecond }

func (r *rig) stop() error {
	r.cancel()
	return r.wait()
}

func (r *rig) wait() error {
	select {
	case <-r.done:
	case <-time.After(patience):
		r.Fatal("Serve did not return")
	}
	return r.err
}

type reply struct {
	status int
	header http.Header
	body   string
}

// open sends a request, whose headers are given as names and values in turn.
func (r *rig) open(method, path, body string, headers ...string) (int, http.Header, io.ReadCloser) {
	r.Helper()
	request, err := http.NewRequest(method, r.base+path, strings.NewReader(body))
	if err != nil {
		r.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := r.client.Do(request)
	if err != nil {
		r.Fatal(err)
	}
	return response.StatusCode, response.Header, response.Body
}

func (r *rig) do(method, path, body string, headers ...string) reply {
	r.Helper()
	status, header, stream := r.open(method, path, body, headers...)
	defer stream.Close()
	text, err := io.ReadAll(stream)
	if err != nil {
		r.Fatal(err)
	}
	return reply{status, header, string(text)}
}

// must sends a request that has to succeed.
func (r *rig) must(method, path, body string) reply {
	r.Helper()
	got := r.do(method, path, body, "Authorization", "Bearer "+r.token)
	if got.status != http.StatusOK {
		r.Fatalf("%s %s %s: %d %s", method, path, body, got.status, got.body)
	}
	return got
}

// follow opens a stream that stays open until the test ends.
func (r *rig) follow(path string, headers ...string) *bufio.Reader {
	r.Helper()
	status, _, body := r.open("GET", path, "", headers...)
	r.Cleanup(func() { body.Close() })
	if status != http.StatusOK {
		r.Fatalf("GET %s: %d", path, status)
	}
	return bufio.NewReader(body)
}

// dial connects without an HTTP client, for tests that watch the connection itself.
func (r *rig) dial(request string) *net.TCPConn {
	r.Helper()
	conn, err := net.DialTCP("tcp", nil, net.TCPAddrFromAddrPort(r.address.bound))
	if err != nil {
		r.Fatal(err)
	}
	r.Cleanup(func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(2 * patience))
	if _, err := io.WriteString(conn, request); err != nil {
		r.Fatal(err)
	}
	return conn
}

func getRequest(path string) string { return "GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n" }

func (r *rig) state() (s state) {
	r.Helper()
	if err := json.Unmarshal([]byte(r.must("GET", "/state", "").body), &s); err != nil {
		r.Fatal(err)
	}
	return s
}

func (r *rig) metric(name string) float64 {
	r.Helper()
	for line := range strings.Lines(r.must("GET", "/metrics", "").body) {
		if text, ok := strings.CutPrefix(line, "edgerow_"+name+" "); ok {
			value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
			if err != nil {
				r.Fatal(err)
			}
			return value
		}
	}
	r.Fatalf("no metric %s", name)
	return 0
}

func (r *rig) awaitFrames(n uint64) {
	r.Helper()
	eventually(r, fmt.Sprint(n, " frames"), func() bool { return r.loop.Status().Frames >= n })
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

// part is one frame of an MJPEG stream.
type part struct {
	header   textproto.MIMEHeader
	sequence uint64
	captured time.Time
	size     int
	jpeg     []byte
}

// scanPart reads a part and the boundary before it, and keeps the picture only if asked.
func scanPart(r *bufio.Reader, keep bool) (part, error) {
	text := textproto.NewReader(r)
	for line := ""; line != "--frame"; {
		var err error
		if line, err = text.ReadLine(); err != nil {
			return part{}, err
		}
	}
	header, err := text.ReadMIMEHeader()
	if err != nil {
		return part{}, err
	}
	p := part{header: header}
	var seconds float64
	numbers := header.Get("Content-Length") + " " + header.Get("X-Sequence") + " " + header.Get("X-Timestamp")
	if _, err := fmt.Sscan(numbers, &p.size, &p.sequence, &seconds); err != nil {
		return part{}, fmt.Errorf("part header %v: %w", header, err)
	}
	p.captured = time.UnixMicro(int64(seconds*1e6 + 0.5))
	if keep {
		p.jpeg = make([]byte, p.size)
		_, err = io.ReadFull(r, p.jpeg)
	} else {
		_, err = r.Discard(p.size)
	}
	return p, err
}

func readPart(t testing.TB, r *bufio.Reader) part {
	t.Helper()
	p, err := scanPart(r, true)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func decodeImage(t testing.TB, file []byte) image.Image {
	t.Helper()
	img, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func grayPixels(img image.Image) []byte {
	gray := image.NewGray(img.Bounds())
	draw.Draw(gray, gray.Rect, img, image.Point{}, draw.Src)
	return gray.Pix
}

// filtered returns what a pipeline makes of a frame away from any server, rows' planes in turn.
func filtered(t testing.TB, text string, cfg stream.Config, frame stream.Frame) []byte {
	t.Helper()
	cfg.Width, cfg.Height, cfg.Pixels = frame.Width, frame.Height, frame.Pixels
	pipeline, err := stream.Build(text, cfg)
	if err != nil {
		t.Fatal(err)
	}
	var out []byte
	err = pipeline.Filter(frame, stream.RowFunc(func(row stream.Row) error {
		out = append(out, bytes.Join(row.Planes, nil)...)
		return nil
	}))
	if err != nil {
		t.Fatal(err)
	}
	return out
}
