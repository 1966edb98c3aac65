package feed

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"io"
	"math"
	"testing"
	"time"

	"github.com/coder/websocket"
)

// messageHeader is the layout that docs/feed.md gives.
type messageHeader struct {
	Kind                     messageKind
	Signal                   uint8
	_                        uint16
	Width, Height            uint32
	Sequence                 uint64
	Time                     float64
	Edges, Mean, Peak, Focus float32
}

type socketEnd struct {
	testing.TB
	*websocket.Conn
}

func (r *rig) socket(query string) socketEnd {
	r.Helper()
	conn, _, err := websocket.Dial(r.Context(), r.base+"/ws"+query, &websocket.DialOptions{HTTPClient: r.client}) //nolint:bodyclose // Dial owns it
	if err != nil {
		r.Fatal(err)
	}
	conn.SetReadLimit(-1)
	r.Cleanup(func() { _ = conn.CloseNow() })
	return socketEnd{r.TB, conn}
}

func (s socketEnd) next() (header messageHeader, payload []byte) {
	s.Helper()
	ctx, cancel := context.WithTimeout(s.Context(), patience)
	defer cancel()
	_, message, err := s.Read(ctx)
	if err != nil {
		s.Fatal(err)
	}
	n, err := binary.Decode(message, binary.LittleEndian, &header)
	if err != nil {
		s.Fatal(err)
	}
	return header, message[n:]
}

func TestEdgeMapsTravelAsBits(t *testing.T) {
	const width, height, stride = 77, 50, 10
	frame := scene(width, height, 9)
	frame.Time = time.Unix(1_700_000_000, 5e8)
	r := start(t, Options{}, newManual(frame))
	header, payload := r.socket("").next()
	if header.Kind != kindBits || header.Width != width || header.Height != height || header.Sequence != 9 || header.Time != 1700000000.5 {
		t.Fatalf("header %+v", header)
	}
	inflater, err := zlib.NewReader(bytes.NewReader(payload))
	if err != nil {
		t.Fatal(err)
	}
	bits, err := io.ReadAll(inflater)
	if err != nil || len(bits) != stride*height {
		t.Fatalf("%d bytes, %v", len(bits), err)
	}
	want := filtered(t, defaultPipeline, plainView, frame)
	for i, pixel := range want {
		if x, y := i%width, i/width; 255*(bits[y*stride+x/8]>>(7-x%8)&1) != pixel {
			t.Fatalf("(%d, %d) should be %d", x, y, pixel)
		}
	}
	share := float64(bytes.Count(want, []byte{255})) / (width * height)
	if share == 0 || math.Abs(float64(header.Edges)-share) > 1e-6 || header.Peak != 255 {
		t.Errorf("measured %+v, but the share of edges is %v", header, share)
	}
}

func TestTheSocketCarriesSourceAndResult(t *testing.T) {
	r := start(t, Options{Pipeline: "sobel"}, newManual(scene(2000, 40, 0)))
	for query, want := range map[string]messageKind{"?source=1": kindJPEG, "?source=1&result=0": kindValues} {
		socket := r.socket(query)
		header, payload := socket.next()
		if size := decodeImage(t, payload).Bounds().Size(); header.Kind != kindSource || header.Width != 500 || size.X != 500 || size.Y != 10 {
			t.Errorf("%s: a source of %v with %+v", query, size, header)
		}
		header, payload = socket.next()
		if header.Kind != want || header.Mean == 0 || (string(payload) == r.must("GET", "/snapshot", "").body) != (want == kindJPEG) {
			t.Errorf("%s: a result of %d bytes with %+v", query, len(payload), header)
		}
	}
}

func TestTheSourceCanBeThinnedOut(t *testing.T) {
	socket := start(t, Options{}, moving(64, 48)).socket("?source=1&source_fps=1")
	begun, sources := time.Now(), 0
	for range 10 {
		if header, _ := socket.next(); header.Kind == kindSource {
			sources++
		}
	}
	if sources == 0 || float64(sources) > 2+time.Since(begun).Seconds() {
		t.Errorf("%d sources in %v", sources, time.Since(begun))
	}
}

func TestAPageThatFallsBehindSkipsToTheNewestFrame(t *testing.T) {
	source := newManual()
	r := start(t, Options{}, source)
	socket := r.socket("?ack=1")
	for n := range uint64(10) {
		source.give(scene(64, 48, n))
		r.awaitFrames(n + 1)
		if n < unacknowledged {
			socket.next()
		}
	}
	if err := socket.Write(t.Context(), websocket.MessageText, nil); err != nil {
		t.Fatal(err)
	}
	if header, _ := socket.next(); header.Sequence != 9 {
		t.Errorf("got frame %d after acknowledging, want 9", header.Sequence)
	}
}
