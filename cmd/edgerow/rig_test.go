package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/edgerow/edgerow/devices/file"
)

// patience bounds each wait. It is long, for emulators and busy machines, and is no measure of speed.
const patience = time.Minute

// afterTests holds what TestMain does last.
var afterTests []func()

func TestMain(m *testing.M) {
	for _, pair := range os.Environ() {
		if name, _, _ := strings.Cut(pair, "="); strings.HasPrefix(name, "EDGEROW_") && name != "EDGEROW_SIMD" {
			os.Unsetenv(name)
		}
	}
	m.Run()
	for _, f := range afterTests {
		f()
	}
}

// sharedText is a buffer that one goroutine writes while another reads.
type sharedText struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (s *sharedText) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(p)
}

func (s *sharedText) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.String()
}

// invocation is a command line that has been started.
type invocation struct {
	t              testing.TB
	line           string
	stdout, stderr sharedText
	// interrupt does what Ctrl-C does.
	interrupt func()
	done      chan struct{}
	status    int
}

// begin starts a command line in this process. Its words are parted by spaces.
func begin(t testing.TB, line string) *invocation {
	ctx, cancel := context.WithCancel(context.Background())
	v := &invocation{t: t, line: line, interrupt: cancel, done: make(chan struct{})}
	go func() {
		defer close(v.done)
		v.status = execute(ctx, strings.Fields(line), &v.stdout, &v.stderr)
	}()
	t.Cleanup(func() {
		cancel()
		<-v.done
	})
	return v
}

// ends waits for the end, and checks the exit status and that the messages hold each phrase.
func (v *invocation) ends(status int, phrases ...string) *invocation {
	v.t.Helper()
	select {
	case <-v.done:
	case <-time.After(patience):
		v.t.Fatalf("%q does not end\n%s", v.line, &v.stderr)
	}
	if v.status != status {
		v.t.Fatalf("%q: exit status %d, want %d\n%s", v.line, v.status, status, &v.stderr)
	}
	wantPhrases(v.t, v.stderr.String(), phrases...)
	return v
}

// succeed runs a command line, and returns its standard output.
func succeed(t testing.TB, line string) string {
	t.Helper()
	return begin(t, line).ends(0).stdout.String()
}

// until waits for something that the command should bring about.
func (v *invocation) until(what string, holds func() bool) {
	v.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(5 * time.Millisecond) {
		select {
		case <-v.done:
			deadline = time.Time{}
		default:
		}
		if time.Now().After(deadline) && !holds() {
			v.t.Fatalf("%q: waited in vain for %s\n%s", v.line, what, &v.stderr)
		}
	}
}

// address waits for serve to print its address on loopback.
func (v *invocation) address() string {
	v.t.Helper()
	var found string
	v.until("an address", func() bool {
		found = regexp.MustCompile(`https?://127\.0\.0\.1:\d+`).FindString(v.stderr.String())
		return found != ""
	})
	return found
}

// answers waits for a route of the feed to give a status.
func (v *invocation) answers(route string, status int) (body string) {
	v.t.Helper()
	url := v.address() + route
	client := http.Client{Timeout: patience, Transport: &http.Transport{DisableKeepAlives: true}}
	v.until(fmt.Sprintf("%d from %s", status, route), func() bool {
		response, err := client.Get(url)
		if err != nil {
			return false
		}
		defer response.Body.Close()
		content, err := io.ReadAll(response.Body)
		body = string(content)
		return err == nil && response.StatusCode == status
	})
	return body
}

func noError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantPhrases(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
}

func putFile(t testing.TB, path, content string) {
	t.Helper()
	noError(t, os.WriteFile(path, []byte(content), 0o600))
}

func contentOf(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	noError(t, err)
	return string(content)
}

// wantOnlyFiles checks the working folder, hidden files too.
func wantOnlyFiles(t testing.TB, want string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	noError(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func decodeLines[T any](t testing.TB, text string) []T {
	t.Helper()
	var values []T
	for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); {
		var value T
		noError(t, decoder.Decode(&value))
		values = append(values, value)
	}
	return values
}

// A test clip is grey, and of this size.
const (
	clipWidth, clipHeight = 48, 32
	clipHeader            = "YUV4MPEG2 W48 H32 F100:1 Cmono\n"
)

func clipFrame(pixel func(x, y int) byte) string {
	frame := []byte("FRAME\n")
	for i := range clipWidth * clipHeight {
		frame = append(frame, pixel(i%clipWidth, i/clipWidth))
	}
	return string(frame)
}

func noiseFrames(count int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var frames string
	for range count {
		frames += clipFrame(func(_, _ int) byte { return byte(random.Uint32()) })
	}
	return frames
}

// withClip moves to a new folder that holds in.y4m, five frames of noise.
func withClip(t testing.TB) {
	t.Chdir(t.TempDir())
	putFile(t, "in.y4m", clipHeader+noiseFrames(5))
}

// frameCount reads a file to its end, and fails if it is damaged or torn.
func frameCount(t testing.TB, path string) int {
	t.Helper()
	src, err := file.Open(path, file.ReadOptions{Warn: func(message string) { t.Error(message) }})
	noError(t, err)
	defer src.Close()
	for n := 0; ; n++ {
		if _, err := src.Next(t.Context()); err != nil {
			if !errors.Is(err, io.EOF) {
				t.Fatal(err)
			}
			return n
		}
	}
}

func wantFrames(t testing.TB, path string, want int) {
	t.Helper()
	if got := frameCount(t, path); got != want {
		t.Errorf("%s holds %d frames, want %d", path, got, want)
	}
}

// networkCamera serves a Y4M stream on loopback. Each client gets the header, and then what send sends.
func networkCamera(t testing.TB, send func(ctx context.Context, write func(string))) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		write := func(text string) {
			_, _ = io.WriteString(w, text) // the client may have left
			_ = http.NewResponseController(w).Flush()
		}
		write(clipHeader)
		send(r.Context(), write)
	}))
	t.Cleanup(server.Close)
	return server.URL
}
