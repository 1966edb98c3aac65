package stream_test

import (
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

var ignore = stream.RowFunc(func(stream.Row) error { return nil })

func mustBuild(tb testing.TB, text string, config stream.Config) *stream.Pipeline {
	tb.Helper()
	p, err := stream.Build(text, config)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func examples() []string {
	texts := []string{"binomial=5,sobel,magnitude=l1", "gaussian=32", "sobel=5,gaussian=3,magnitude", "canny=norm=l2:lookahead=frame", "sobel=border=wrap"}
	for _, stage := range stream.Catalog() {
		texts = append(texts, stage.Example)
	}
	return texts
}

func TestPlanTellsTheTruthAboutMemory(t *testing.T) {
	for i, text := range examples() {
		config := stream.Config{Width: 1920, Height: 400, Threads: 1 + i%2*2, View: []stream.View{stream.Exact, stream.Plain, stream.Plain}[i%3]}
		heap := st.Measure(func() *stream.Pipeline { return mustBuild(t, text, config) })
		if heap.Held > heap.Planned || heap.Planned > heap.Held+heap.Held/10+int64(config.Threads)*8<<10 {
			t.Errorf("%s with %+v holds %d bytes, but plans %d", text, config, heap.Held, heap.Planned)
		}
	}
}

func TestRunningAllocatesNothing(t *testing.T) {
	// Noise gives hysteresis the most to do.
	source := st.Noise(rand.New(rand.NewPCG(1, 1)), 200, 150)
	frame := source.Frame()
	stored := &storedRows{picture: frame}
	for i, text := range examples() {
		p := st.Build(t, text, source, stream.Config{Threads: 1 + i%2, View: stream.Plain})
		dst := make([]byte, p.Output().RowBytes()*p.Output().Height)
		allocations := testing.AllocsPerRun(5, func() {
			err := p.Filter(frame, ignore)
			if err == nil {
				err = p.FilterInto(dst, frame)
			}
			if err == nil {
				err = p.Filter(stored.frame(), ignore)
			}
			for y := 0; y < frame.Height && err == nil; y++ {
				err = p.Push(frame.Pix[y*frame.Stride:], ignore)
			}
			if err != nil {
				t.Fatal(err)
			}
		})
		if allocations != 0 {
			t.Errorf("%s allocates %v times on %d threads", text, allocations, p.Plan().Threads)
		}
	}
}

func TestFirstRowLeavesAfterTheDelay(t *testing.T) {
	const width, height = 200, 500
	known := map[string]int{"copy": 0, "binomial=5,sobel,magnitude": 3, "binomial=5,canny=50:150": 68, "gaussian=2": 6, "sobel=border=wrap": height - 1}
	for _, text := range examples() {
		for _, threads := range []int{1, 2} {
			p := mustBuild(t, text, stream.Config{Width: width, Height: height, Threads: threads})
			row, y, left := make([]byte, width), -1, false
			for !left {
				y++
				if err := p.Push(row, stream.RowFunc(func(stream.Row) error { left = true; return nil })); err != nil || y >= height {
					t.Fatalf("%s gave no row: %v", text, err)
				}
			}
			if delay := p.Plan().DelayRows; y != delay {
				t.Errorf("%s on %d threads plans a delay of %d, but the first row left with row %d", text, threads, delay, y)
			}
			if want, found := known[text]; found && threads == 1 && y != want {
				t.Errorf("%s waits for row %d, want %d", text, y, want)
			}
		}
	}
}
