package feed

import (
	"cmp"
	"errors"
	"flag"
	"io"
	"os"
	"sync/atomic"
	"testing"
	"time"

	"github.com/edgerow/edgerow/devices/internal/y4m"
	"github.com/edgerow/edgerow/devices/pattern"
	"github.com/edgerow/edgerow/stream"
)

var footage = flag.String("footage", "", "a Y4M file for BenchmarkBitRates, in place of the demo pattern")

// tally counts what a client has received.
type tally struct{ bytes, frames atomic.Int64 }

func openFootage(b *testing.B) stream.Source {
	if *footage == "" {
		return demo(b, pattern.Options{Frames: 300})
	}
	file, err := os.Open(*footage)
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { file.Close() })
	source, err := y4m.NewSource(file, y4m.Options{Name: *footage})
	if err != nil {
		b.Fatal(err)
	}
	return source
}

// BenchmarkBitRates gives the rate of each format on the same frames. It fails if the 1-bit form
// is not smaller than JPEG, or H.264 is a tenth over its target. H.264 needs the build tag h264.
func BenchmarkBitRates(b *testing.B) {
	for name, o := range map[string]Options{
		"edges/target=4M":    {Pipeline: defaultPipeline, Bitrate: 4e6},
		"edges/target=1M":    {Pipeline: defaultPipeline, Bitrate: 1e6},
		"gradient/target=4M": {Pipeline: "binomial=5,sobel,magnitude", Bitrate: 4e6},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				measureBitRates(b, o)
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// measureBitRates gives each frame only when every client has had the last, and divides by the
// footage's own length, so the figures do not depend on the machine's speed.
func measureBitRates(b *testing.B, o Options) {
	clip, source := openFootage(b), newManual()
	o.Triggered = true
	r := start(b, o, source, func(l *limits) { l.tick = time.Hour })
	defer r.cancel()
	r.client.Timeout = 0
	parts, socket := r.follow("/stream"), r.socket("")
	var h264 *tally
	var frames, mjpeg, bits, seconds float64
	for ; ; frames++ {
		frame, err := clip.Next(b.Context())
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			b.Fatal(err)
		}
		seconds += 1 / cmp.Or(frame.Rate.PerSecond(), 30)
		encoded := r.webrtc.Encoded()
		source.give(frame)
		mjpeg += float64(readPart(b, parts).size)
		if header, payload := socket.next(); header.Kind == kindBits {
			bits += float64(len(payload))
		}
		if frames == 0 {
			h264 = r.countH264()
		} else if h264 != nil {
			eventually(b, "the H.264 encoder", func() bool { return r.webrtc.Encoded() > encoded })
		}
	}
	megabits := func(bytes float64) float64 { return 8 * bytes / seconds / 1e6 }
	b.ReportMetric(megabits(mjpeg), "MJPEG-Mbit/s")
	if bits > 0 {
		b.ReportMetric(megabits(bits), "1bit-Mbit/s")
	}
	if bits >= mjpeg {
		b.Errorf("1 bit a pixel took %.0f bytes, and JPEG %.0f", bits, mjpeg)
	}
	if h264 != nil {
		time.Sleep(100 * time.Millisecond) // for the last packets
		rate := megabits(float64(h264.bytes.Load()))
		b.ReportMetric(rate, "H264-Mbit/s")
		b.ReportMetric(100*float64(h264.frames.Load())/frames, "H264-%frames")
		if rate > 1.1*float64(o.Bitrate)/1e6 {
			b.Errorf("H.264 took %.2f Mbit/s", rate)
		}
	}
}
