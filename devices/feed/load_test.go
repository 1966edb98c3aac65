//go:build integration && linux

package feed

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/edgerow/edgerow/devices/pattern"
)

const loadVariable = "FEED_TEST_LOAD_SERVER"

// The load benchmark runs this binary again as its server, to measure it apart from the clients.
func init() {
	if os.Getenv(loadVariable) != "" {
		if err := serveLoad(); err != nil {
			log.Fatal(err)
		}
		os.Exit(0)
	}
}

// vitals is the server's account of itself.
type vitals struct {
	Address                 string
	Goroutines, Descriptors int
	PeakResidentKiB         int
	CPUSeconds              float64
	Frames                  uint64
}

// serveLoad serves the demo until its input ends, and answers each line with its vitals.
func serveLoad() error {
	server, err := Listen(Options{Listen: "127.0.0.1:0"})
	if err != nil {
		return err
	}
	source, err := pattern.Demo(pattern.Options{Width: 640, Height: 480})
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		defer stop()
		for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
			v := vitals{Address: server.address.bound.String(), Goroutines: runtime.NumGoroutine(), Frames: server.loop.Status().Frames}
			descriptors, _ := os.ReadDir("/proc/self/fd")
			v.Descriptors = len(descriptors)
			status, _ := os.ReadFile("/proc/self/status")
			_, peak, _ := strings.Cut(string(status), "VmHWM:")
			_, _ = fmt.Sscan(peak, &v.PeakResidentKiB)
			var usage syscall.Rusage
			_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
			v.CPUSeconds = float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
			_ = json.NewEncoder(os.Stdout).Encode(v)
		}
	}()
	return server.Serve(ctx, paced(source, 30))
}

// startLoadServer returns a function that asks the new process for its vitals.
func startLoadServer(b *testing.B) func() vitals {
	child := exec.Command(os.Args[0])
	child.Env, child.Stderr = append(os.Environ(), loadVariable+"=1"), os.Stderr
	questions, _ := child.StdinPipe()
	output, _ := child.StdoutPipe()
	if err := child.Start(); err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() {
		questions.Close()
		if err := child.Wait(); err != nil {
			b.Error(err)
		}
	})
	answers := json.NewDecoder(output)
	return func() (v vitals) {
		fmt.Fprintln(questions)
		if err := answers.Decode(&v); err != nil || v.Descriptors == 0 || v.PeakResidentKiB == 0 {
			b.Fatalf("vitals %+v, %v", v, err)
		}
		return v
	}
}

// BenchmarkLoad has 50 MJPEG clients watch 640x480 at 30 frames a second for 10 s, 10 of them
// stalled. It fails unless each of the others gets 95% of the 300 frames, the server stays under
// 64 MiB resident, and it is left with no more goroutines or descriptors than before.
func BenchmarkLoad(b *testing.B) {
	const reading, stalled, length, frames = 40, 10, 10 * time.Second, 300
	for b.Loop() {
		ask := startLoadServer(b)
		eventually(b, "the first frame", func() bool { return ask().Frames > 0 })
		before := ask()

		var clients sync.WaitGroup
		var conns []net.Conn
		got := make([]int, reading)
		from := time.Now().Add(time.Second)
		for i := range reading + stalled {
			conn, err := net.Dial("tcp", before.Address)
			if err != nil {
				b.Fatal(err)
			}
			conns = append(conns, conn)
			_ = conn.SetDeadline(from.Add(length + time.Second))
			_, _ = io.WriteString(conn, getRequest("/stream"))
			if i < reading {
				clients.Go(func() { got[i] = countFrames(conn, from, from.Add(length)) })
			}
		}
		clients.Wait()
		for _, conn := range conns {
			conn.Close()
		}
		var after vitals
		eventually(b, "the clients' goroutines and descriptors to go", func() bool {
			after = ask()
			return after.Goroutines <= before.Goroutines && after.Descriptors <= before.Descriptors
		})

		share, resident := 100*float64(slices.Min(got))/frames, float64(after.PeakResidentKiB)/1024
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(share, "worst-%frames")
		b.ReportMetric(resident, "resident-MiB")
		b.ReportMetric(1000*(after.CPUSeconds-before.CPUSeconds)/float64(after.Frames-before.Frames), "cpu-ms/frame")
		b.ReportMetric(float64(after.Goroutines-before.Goroutines), "goroutines-left")
		b.ReportMetric(float64(after.Descriptors-before.Descriptors), "descriptors-left")
		if share < 95 || resident >= 64 {
			b.Errorf("the worst client got %.1f%% of the frames, and the server took %.1f MiB", share, resident)
		}
	}
}

// countFrames counts the frames on a connection that were captured within a period.
func countFrames(conn net.Conn, from, to time.Time) (n int) {
	parts := bufio.NewReaderSize(conn, 64<<10)
	for {
		p, err := scanPart(parts, false)
		if err != nil || !p.captured.Before(to) {
			return n
		}
		if !p.captured.Before(from) {
			n++
		}
	}
}
