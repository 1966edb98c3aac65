package feed

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/edgerow/edgerow/devices/internal/y4m"
	"github.com/edgerow/edgerow/stream"
)

var plainView = stream.Config{View: stream.Plain}

// meanError returns the mean absolute difference between two pictures.
func meanError(a, b []byte) float64 {
	sum := 0
	for i := range a {
		sum += int(max(a[i], b[i]) - min(a[i], b[i]))
	}
	return float64(sum) / float64(len(b))
}

func TestAnMJPEGPartIsWholeBeforeTheNextFrame(t *testing.T) {
	for _, path := range []string{"/stream", "/?action=stream"} {
		source := newManual()
		r := start(t, Options{Quality: 95}, source)
		_, header, body := r.open("GET", path, "")
		kind, params, _ := mime.ParseMediaType(header.Get("Content-Type"))
		if kind != "multipart/x-mixed-replace" {
			t.Fatalf("type %q", kind)
		}
		parts := multipart.NewReader(body, params["boundary"])
		for n := range uint64(3) {
			frame := scene(100, 60, 7*n)
			frame.Time = time.UnixMicro(1_700_000_000_250_000 + int64(n))
			source.give(frame)
			part, err := parts.NextPart()
			if err != nil {
				t.Fatal(err)
			}
			jpeg, err := io.ReadAll(part) // ends only at the boundary
			if err != nil {
				t.Fatal(err)
			}
			for name, want := range map[string]string{
				"Content-Type": "image/jpeg", "Content-Length": fmt.Sprint(len(jpeg)),
				"X-Sequence": fmt.Sprint(7 * n), "X-Timestamp": fmt.Sprint("1700000000.25000", n),
			} {
				if got := part.Header.Get(name); got != want {
					t.Errorf("%s: %q, want %q", name, got, want)
				}
			}
			if e := meanError(grayPixels(decodeImage(t, jpeg)), filtered(t, defaultPipeline, plainView, frame)); e > 2 {
				t.Errorf("frame %d differs by %.1f", n, e)
			}
		}
		body.Close()
	}
}

func TestChromiumGetsTheNextHeadersWithEachFrame(t *testing.T) {
	r := start(t, Options{}, newManual(scene(64, 48, 0)))
	const opening = "--frame\r\nContent-Type: image/jpeg\r\n\r\n"
	want := opening + r.must("GET", "/snapshot", "").body + "\r\n" + opening
	got := make([]byte, len(want))
	if _, err := io.ReadFull(r.follow("/stream", "User-Agent", "Chrome/1", "Accept", "image/webp"), got); err != nil || string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
	readPart(t, r.follow("/stream", "User-Agent", "Chrome/1", "Accept", "*/*")) // a script gets every header
}

func TestSnapshots(t *testing.T) {
	frame := scene(101, 61, 3)
	r := start(t, Options{Pipeline: "sobel,x"}, newManual(frame))
	want := filtered(t, "sobel,x", plainView, frame)
	for path, tolerance := range map[string]float64{"/snapshot": 4, "/?action=snapshot": 4, "/snapshot.png": 0} {
		got := r.must("GET", path, "")
		if kind := http.DetectContentType([]byte(got.body)); kind != got.header.Get("Content-Type") || got.header.Get("X-Sequence") != "3" {
			t.Errorf("%s is %s with headers %v", path, kind, got.header)
		}
		if e := meanError(grayPixels(decodeImage(t, []byte(got.body))), want); e > tolerance {
			t.Errorf("%s differs by %.1f", path, e)
		}
	}
}

func TestASnapshotDoesNotWaitForEver(t *testing.T) {
	r := start(t, Options{}, newManual(), func(l *limits) { l.firstFrame = 20 * time.Millisecond })
	for _, path := range []string{"/snapshot", "/healthz"} {
		if got := r.do("GET", path, ""); got.status != http.StatusServiceUnavailable {
			t.Errorf("%s before the first frame: %d", path, got.status)
		}
	}
}

func TestColourSurvives(t *testing.T) {
	frame := colorScene(50, 40)
	r := start(t, Options{Pipeline: "binomial=3", Config: stream.Config{Color: true}}, newManual(frame))
	img := decodeImage(t, []byte(r.must("GET", "/snapshot.png", "").body)).(*image.RGBA)
	for i, want := range filtered(t, "binomial=3", stream.Config{Color: true}, frame) {
		x, channel, y := i%50, i/50%3, i/150
		if got := img.Pix[img.PixOffset(x, y)+channel]; got != want {
			t.Fatalf("(%d, %d) channel %d is %d, want %d", x, y, channel, got, want)
		}
	}
}

func TestY4MIsLosslessAndEndsWhenTheSizeChanges(t *testing.T) {
	source := newManual(scene(70, 50, 0))
	r := start(t, Options{}, source)
	var players []stream.Source
	for n := range uint64(2) { // the second joins a stream under way, and needs the header too
		r.awaitFrames(n + 1)
		player, err := y4m.NewSource(r.follow("/stream.y4m"), y4m.Options{})
		if err != nil {
			t.Fatal(err)
		}
		players = append(players, player)
		for _, player := range players {
			got, err := player.Next(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if !bytes.Equal(filtered(t, "copy", plainView, got), filtered(t, defaultPipeline, plainView, scene(70, 50, n))) {
				t.Errorf("frame %d differs", n)
			}
		}
		source.give(scene(70+10*int(n), 50, n+1))
	}
	if _, err := players[0].Next(t.Context()); !errors.Is(err, io.EOF) {
		t.Errorf("after a change of size: %v", err)
	}
	if header, _ := r.follow("/stream.y4m").ReadString('\n'); !strings.Contains(header, " W80 H50 ") {
		t.Errorf("a new client gets %q", header)
	}
}

func TestNPYCarriesExactGradients(t *testing.T) {
	const width, height = 40, 36
	source := newManual(scene(width, height, 0))
	r := start(t, Options{Pipeline: "sobel"}, source)
	r.awaitFrames(1)
	arrays := r.follow("/stream.npy")
	for n := uint64(1); n < 4; n++ {
		frame := scene(width, height, n)
		source.give(frame)
		if _, err := arrays.Discard(10); err != nil {
			t.Fatal(err)
		}
		if header, _ := arrays.ReadString('\n'); !strings.Contains(header, "'<i2'") || !strings.Contains(header, "(36, 40, 2)") {
			t.Fatalf("header %q", header)
		}
		var got [height][width][2]int16
		if err := binary.Read(arrays, binary.LittleEndian, &got); err != nil {
			t.Fatal(err)
		}
		at := func(x, y int) int16 { return int16(frame.Pix[min(max(y, 0), height-1)*width+min(max(x, 0), width-1)]) }
		for i := range width * height {
			x, y := i%width, i/width
			var want [2]int16
			for d, weight := range []int16{1, 2, 1} {
				want[0] += weight * (at(x+1, y+d-1) - at(x-1, y+d-1))
				want[1] += weight * (at(x+d-1, y+1) - at(x+d-1, y-1))
			}
			if got[y][x] != want {
				t.Fatalf("frame %d (%d, %d): %v, want %v", n, x, y, got[y][x], want)
			}
		}
	}
}

func TestAFrameIsEncodedOnceForAllAndNeverForNone(t *testing.T) {
	source := newManual(scene(64, 48, 0), scene(64, 48, 1), scene(64, 48, 2))
	r := start(t, Options{}, source)
	r.awaitFrames(3)
	encoded := func() (counts []float64) {
		for _, format := range []string{"jpeg", "png", "y4m", "npy", "bits", "source", "h264"} {
			counts = append(counts, r.metric(`encoded_frames_total{format="`+format+`"}`))
		}
		return counts
	}
	if got := encoded(); slices.Max(got) != 0 {
		t.Errorf("with no client: %v", got)
	}
	clients := []func(){}
	for range 5 {
		parts := r.follow("/stream")
		clients = append(clients, func() { readPart(t, parts) })
	}
	for n := range uint64(4) {
		if n > 0 {
			source.give(scene(64, 48, 2+n))
		}
		for _, read := range clients {
			read()
		}
		r.must("GET", "/snapshot", "")
	}
	if got, want := encoded(), []float64{4, 0, 0, 0, 0, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("encoded %v, want %v", got, want)
	}
	if got := r.metric(`clients{protocol="mjpeg"}`); got != 5 {
		t.Errorf("%v clients", got)
	}
}
