package feed

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/edgerow/edgerow/devices/pattern"
	"github.com/edgerow/edgerow/stream"
)

// demoInMemory returns the demo's first frames going round, ready in memory as a camera's are.
func demoInMemory(t testing.TB, width, height, count int) stream.Source {
	source := demo(t, pattern.Options{Width: width, Height: height})
	frames := make([]stream.Frame, count)
	for i := range frames {
		frame, err := source.Next(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		frames[i] = stream.Frame{Width: width, Height: height, Stride: width, Pix: filtered(t, "copy", plainView, frame)}
	}
	return cycle(frames...)
}

// BenchmarkDelay times 150 frames at 30 a second, from capture until a client on loopback has the
// last byte. It fails if the median is longer than the time between two frames.
func BenchmarkDelay(b *testing.B) {
	clients := map[string]func(*rig) func() time.Time{
		"mjpeg": func(r *rig) func() time.Time {
			parts := r.follow("/stream")
			return func() time.Time { return readPart(r, parts).captured }
		},
		"websocket": func(r *rig) func() time.Time {
			socket := r.socket("")
			return func() time.Time {
				header, _ := socket.next()
				return time.UnixMicro(int64(header.Time * 1e6))
			}
		},
	}
	for _, size := range [][2]int{{640, 480}, {1920, 1080}} {
		for _, name := range []string{"mjpeg", "websocket"} {
			b.Run(fmt.Sprintf("%dx%d/%s", size[0], size[1], name), func(b *testing.B) {
				r := start(b, Options{}, paced(demoInMemory(b, size[0], size[1], 10), 30))
				r.client.Timeout = 0
				nextCaptured := clients[name](r)
				nextCaptured() // may be from before we joined
				var delays []time.Duration
				for b.Loop() {
					for range 150 {
						delays = append(delays, time.Since(nextCaptured()))
					}
				}
				slices.Sort(delays)
				median := delays[len(delays)/2]
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(milliseconds(median), "median-ms")
				b.ReportMetric(milliseconds(delays[len(delays)*95/100]), "p95-ms")
				if median > time.Second/30 {
					b.Errorf("the median delay is %v", median)
				}
			})
		}
	}
}
