package feed

import (
	"context"
	"io"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/edgerow/edgerow/stream"
)

func memoryStats() (m runtime.MemStats) {
	runtime.ReadMemStats(&m)
	return m
}

func TestTheSteadyStateAllocatesNextToNothing(t *testing.T) {
	const frames = 100
	source, frame := newManual(), scene(320, 240, 0)
	r := start(t, Options{Triggered: true, Hooks: Hooks{View: []stream.Sink{discard{}}, Source: []stream.Sink{discard{}}}}, source)
	var readers sync.WaitGroup
	for _, request := range []string{
		getRequest("/stream"), getRequest("/stream.y4m"), getRequest("/stream.npy"),
		"GET /ws?source=1 HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n" +
			"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n",
	} {
		conn := r.dial(request)
		readers.Go(func() { _, _ = io.Copy(io.Discard, conn) })
	}
	eventually(t, "the clients", func() bool { return r.state().Clients == 4 })
	play := func() {
		for range frames {
			want := r.formats.jpeg.Encoded() + 1
			source.give(frame)
			for r.formats.jpeg.Encoded() < want {
				time.Sleep(time.Millisecond)
			}
		}
	}
	play()
	before := memoryStats()
	play()
	// A pool may still grow by a buffer or two, but a frame's worth for each frame would show.
	perFrame := (memoryStats().TotalAlloc - before.TotalAlloc) / frames
	if t.Logf("%d bytes allocated a frame", perFrame); perFrame > uint64(len(frame.Pix))/10 {
		t.Errorf("%d bytes allocated a frame", perFrame)
	}
	_ = r.stop()
	readers.Wait()
}

type discard struct{}

func (discard) BeginFrame(stream.Frame, stream.Format) error { return nil }
func (discard) WriteRow(stream.Row) error                    { return nil }
func (discard) EndFrame() error                              { return nil }

// BenchmarkSoak serves 100,000 small frames while the pipeline changes and clients come and go.
// After each tenth it lets the clients leave, and samples the live heap and the goroutines. It
// fails if the heap grows by 256 KiB from the first half to the second, or a goroutine stays.
func BenchmarkSoak(b *testing.B) {
	const frames, samples = 100_000, 10
	for b.Loop() {
		r := start(b, Options{Config: stream.Config{Threads: 2}}, demoInMemory(b, 128, 96, 8))
		r.awaitFrames(1)
		idle := runtime.NumGoroutine()
		var heaps []float64
		visits := 0
		for i := range uint64(samples) {
			for r.loop.Status().Frames < (i+1)*frames/samples {
				r.visit(visits)
				visits++
			}
			r.must("PUT", "/pipeline?view=plain", defaultPipeline)
			eventually(b, "the clients' goroutines to end", func() bool { return runtime.NumGoroutine() <= idle })
			runtime.GC()
			runtime.GC() // the second empties sync.Pools
			heaps = append(heaps, float64(memoryStats().HeapAlloc)/1024)
		}
		_ = r.stop()
		growth := slices.Max(heaps[samples/2:]) - slices.Max(heaps[:samples/2])
		b.Logf("live heap in KiB after each tenth: %.0f", heaps)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(heaps[samples-1], "heap-KiB")
		b.ReportMetric(growth, "growth-KiB")
		b.ReportMetric(float64(5*visits), "clients")
		b.ReportMetric(float64(visits), "changes")
		if growth > 256 {
			b.Errorf("the heap grew by %.0f KiB", growth)
		}
	}
}

// visit brings a client of each kind, changes the pipeline under them, and has them leave abruptly.
func (r *rig) visit(n int) {
	pipelines := [...][2]string{
		{"binomial=5,canny", "plain"}, {"sobel", "hue"}, {"gaussian=2,laplacian", "auto"}, {"down,sobel,magnitude", "plain"},
	}
	ctx, cancel := context.WithTimeout(r.Context(), patience)
	defer cancel()
	socket, _, err := websocket.Dial(ctx, r.base+"/ws?source=1", &websocket.DialOptions{HTTPClient: r.client}) //nolint:bodyclose // Dial owns it
	if err != nil {
		r.Fatal(err)
	}
	defer socket.CloseNow() //nolint:errcheck // leaving abruptly is the point
	var bodies []io.Reader
	for _, path := range []string{"/stream", "/stream.y4m", "/stream.npy", "/snapshot.png"} {
		_, _, body := r.open("GET", path, "")
		defer body.Close()
		bodies = append(bodies, body)
	}
	next := pipelines[n%len(pipelines)]
	r.must("PUT", "/pipeline?view="+next[1], next[0])
	for _, body := range bodies {
		_, _ = io.CopyN(io.Discard, body, 30000) // a Y4M stream may end with the change
	}
}
