// Package hysteresis finds the candidate pixels that a chain joins to a strong one, as rows arrive,
// in memory that does not depend on the picture.
//
// Rows are bit masks. Candidates not yet known to be edges are pending. Each new row's strong pixels,
// and those under an edge, start a flood through the pending pixels of the rows that are still held,
// a word at a time. A pixel is flooded once, so the work is bounded by the number of candidates.
//
// The oldest row held is the frontier. Its pending pixels are linked in cycles, one for each group
// that is connected through the rows already dropped. A flood that reaches one pixel of a cycle goes
// on from all of them, and so a chain counts however far up it ran.
package hysteresis

import (
	"math"
	"math/bits"

	"github.com/edgerow/edgerow/stream/internal/engine"
)

// batch is how many rows are dropped at a time. Linking a frontier costs about as much as a few
// rows, so it is done seldom.
const batch = 64

// Linker holds the rows between the frontier and the newest.
type Linker struct {
	lookahead int
	// A row is words long, and a blank word after it keeps floods from wrapping around. Row 0 and
	// the row after the newest are blank too, so no flood checks its bounds. Row 1 is the frontier.
	words, stride int
	// frontier is the number, in the picture, of row 1.
	frontier int

	candidates, pending []uint64
	// seeds has the flooded pixels whose neighbours are yet to be visited, and stack lists the words
	// that have any. A word is listed at most once, which bounds the stack.
	seeds []uint64
	stack []int32

	// cycle leads from each pending pixel of the frontier to the next of its group.
	cycle, nextCycle []uint16
	// While a new frontier is linked, flooded pixels in words from collectAt on join groupStart's cycle.
	collectAt, groupStart int
	saved                 []uint64
}

func heldRows(height, lookahead int) int {
	return min(lookahead, height-1) + min(batch, max(height-lookahead, 1)) + 3
}

// Size returns about the bytes that [New] takes.
func Size(width, height, lookahead int) int64 {
	return int64(heldRows(height, lookahead)) * int64(Words(width)+1) * (3*8 + 4)
}

// Words returns the length of a row's mask.
func Words(width int) int { return (width + 63) / 64 }

// New returns a linker for which row y is final once row y+lookahead is in.
func New(m *engine.Memory, width, height, lookahead int) *Linker {
	l := &Linker{lookahead: lookahead, words: Words(width), stride: Words(width) + 1, collectAt: math.MaxInt}
	size := heldRows(height, lookahead)*l.stride + 1
	l.candidates, l.pending, l.seeds = engine.Make[uint64](m, size), engine.Make[uint64](m, size), engine.Make[uint64](m, size)
	l.stack, l.saved = engine.Make[int32](m, size)[:0], engine.Make[uint64](m, 2*l.stride)
	l.cycle, l.nextCycle = engine.Make[uint16](m, width), engine.Make[uint16](m, width)
	return l
}

// at returns the index of the first word of the picture's row y.
func (l *Linker) at(y int) int { return 1 + (y-l.frontier+1)*l.stride }

// Add takes row y. Row 0 starts a new picture.
func (l *Linker) Add(y int, candidates, strong []uint64) {
	if y == 0 {
		l.frontier = -1
		clear(l.candidates[:l.at(0)])
		clear(l.pending[:l.at(0)])
	}
	if l.at(y+2) > len(l.pending) {
		l.moveFrontier(y-l.lookahead-1, y)
	}
	at, up := l.at(y), l.at(y-1)
	copy(l.candidates[at:], candidates[:l.words])
	copy(l.pending[at:], candidates[:l.words])
	clear(l.pending[at+l.stride:][:l.stride])

	here, strong := l.pending[at:][:l.words], strong[:l.words]
	candidatesUp, pendingUp := l.candidates[up+1:][:l.words], l.pending[up+1:][:l.words]
	left, middle := uint64(0), l.candidates[up]&^l.pending[up]
	for w := range here {
		right := candidatesUp[w] &^ pendingUp[w]
		if start := here[w] & (strong[w] | widen(middle) | left>>63 | right<<63); start != 0 {
			l.spread(at+w, start)
		}
		left, middle = middle, right
	}
	l.drain()
}

// Edges writes the mask of the edges known in row y, which is at most lookahead rows before the newest.
func (l *Linker) Edges(dst []uint64, y int) {
	candidates, pending := l.candidates[l.at(y):][:len(dst)], l.pending[l.at(y):][:len(dst)]
	for w := range dst {
		dst[w] = candidates[w] &^ pending[w]
	}
}

func widen(pixels uint64) uint64 { return pixels | pixels<<1 | pixels>>1 }

// fillRuns extends start, a subset of mask, along the runs of mask that it lies in.
func fillRuns(start, mask uint64) uint64 {
	// Adding carries upward through a run. Downward takes doubling steps.
	start |= (mask + start ^ mask) & mask
	if start>>1&mask&^start == 0 {
		return start
	}
	start |= start >> 1 & mask
	mask &= mask >> 1
	start |= start >> 2 & mask
	mask &= mask >> 2
	start |= start >> 4 & mask
	mask &= mask >> 4
	start |= start >> 8 & mask
	mask &= mask >> 8
	start |= start >> 16 & mask
	mask &= mask >> 16
	return start | start>>32&mask
}

// spread floods from some pixels of word i along their runs, and queues their pending neighbours.
func (l *Linker) spread(i int, pixels uint64) {
	pixels = fillRuns(pixels, l.pending[i]|pixels)
	l.pending[i] &^= pixels
	around := widen(pixels)
	l.reach(i-l.stride, around)
	l.reach(i+l.stride, around)
	if pixels&1 != 0 {
		l.reachColumn(i-1, 1<<63)
	}
	if pixels>>63 != 0 {
		l.reachColumn(i+1, 1)
	}
	if i <= 2*l.stride {
		l.followCycles(64*(i-l.stride-1), pixels)
	}
	if i >= l.collectAt {
		l.collect(64*(i-l.collectAt), pixels)
	}
}

func (l *Linker) reach(i int, pixels uint64) {
	if pixels &= l.pending[i]; pixels != 0 {
		l.pending[i] &^= pixels
		if l.seeds[i] == 0 {
			l.stack = append(l.stack, int32(i))
		}
		l.seeds[i] |= pixels
	}
}

func (l *Linker) reachColumn(i int, pixel uint64) {
	l.reach(i-l.stride, pixel)
	l.reach(i, pixel)
	l.reach(i+l.stride, pixel)
}

func (l *Linker) drain() {
	for n := len(l.stack); n > 0; n = len(l.stack) {
		i := int(l.stack[n-1])
		pixels := l.seeds[i]
		l.stack, l.seeds[i] = l.stack[:n-1], 0
		l.spread(i, pixels)
	}
}

// followCycles carries a flood on from pixels of the frontier, whose word starts at column x.
func (l *Linker) followCycles(x int, pixels uint64) {
	for ; pixels != 0; pixels &= pixels - 1 {
		next := int(l.cycle[x+bits.TrailingZeros64(pixels)])
		l.reach(l.stride+1+next/64, 1<<(next%64))
	}
}

// collect adds pixels of the new frontier to the cycle that is being gathered.
func (l *Linker) collect(x int, pixels uint64) {
	for ; pixels != 0; pixels &= pixels - 1 {
		if pixel := x + bits.TrailingZeros64(pixels); pixel != l.groupStart {
			l.nextCycle[pixel], l.nextCycle[l.groupStart] = l.nextCycle[l.groupStart], uint16(pixel)
		}
	}
}

// moveFrontier drops the rows above y and keeps those from y to end-1. It finds the groups of row y
// by flooding from each through the rows that are about to go, with the row below blanked meanwhile.
func (l *Linker) moveFrontier(y, end int) {
	at := l.at(y)
	copy(l.saved, l.pending[at:])
	clear(l.pending[at+l.stride:][:l.stride])
	l.collectAt = at
	for w := range l.words {
		for l.pending[at+w] != 0 {
			bit := bits.TrailingZeros64(l.pending[at+w])
			l.groupStart = 64*w + bit
			l.nextCycle[l.groupStart] = uint16(l.groupStart)
			l.spread(at+w, 1<<bit)
			l.drain()
		}
	}
	l.collectAt = math.MaxInt
	copy(l.pending[at:], l.saved)

	copy(l.candidates[1+l.stride:], l.candidates[at:l.at(end)])
	copy(l.pending[1+l.stride:], l.pending[at:l.at(end)])
	l.frontier, l.cycle, l.nextCycle = y, l.nextCycle, l.cycle
}
