// The race detector turns off the optimisation that keeps slices.Grow from allocating twice.
//go:build !race

package stream_test

import (
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestMemoryBudgets(t *testing.T) {
	for text, budget := range map[string]int64{"binomial=5,sobel,magnitude": 64 << 10, "binomial=5,canny": 512 << 10} {
		heap := st.Measure(func() *stream.Pipeline {
			return mustBuild(t, text, stream.Config{Width: 1920, Height: 1080, View: stream.Plain})
		})
		if heap.Allocated > budget || heap.Planned > budget {
			t.Errorf("%s allocates %d bytes and plans %d; the budget is %d", text, heap.Allocated, heap.Planned, budget)
		}
		for _, threads := range []int{1, 4} {
			short := mustBuild(t, text, stream.Config{Width: 1920, Height: 1080, Threads: threads}).Plan()
			tall := mustBuild(t, text, stream.Config{Width: 1920, Height: 1e9, Threads: threads}).Plan()
			if short.MemoryBytes != tall.MemoryBytes {
				t.Errorf("%s on %d threads takes %d bytes, and %d for a billion rows", text, threads, short.MemoryBytes, tall.MemoryBytes)
			}
		}
	}
}
