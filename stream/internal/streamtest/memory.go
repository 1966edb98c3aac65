package streamtest

import (
	"runtime"
	"slices"

	"github.com/edgerow/edgerow/stream"
)

// Heap is what building a pipeline does to the heap, in bytes.
type Heap struct{ Held, Allocated, Planned int64 }

// Measure builds a pipeline several times and takes the medians, because now and then the runtime
// allocates for itself meanwhile, as when it starts a thread.
func Measure(build func() *stream.Pipeline) (h Heap) {
	var held, allocated [5]int64
	for i := range held {
		var before, built, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		p := build()
		runtime.ReadMemStats(&built)
		runtime.GC()
		runtime.ReadMemStats(&after)
		held[i], allocated[i] = int64(after.HeapAlloc)-int64(before.HeapAlloc), int64(built.TotalAlloc-before.TotalAlloc)
		h.Planned = p.Plan().MemoryBytes
	}
	slices.Sort(held[:])
	slices.Sort(allocated[:])
	h.Held, h.Allocated = held[len(held)/2], allocated[len(allocated)/2]
	return h
}
