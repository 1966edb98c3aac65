package ringbuf_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/ringbuf"
)

func Example() {
	shape := ringbuf.Shape{Width: 3, Height: 2, Planes: 1, Window: 3, Left: 1, Right: 1, Border: ringbuf.Replicate}
	ring := ringbuf.New(shape, make([]byte, shape.Storage()))
	for _, row := range []string{"abc", "def"} {
		copy(ring.Slot()[0], row)
		ring.Commit()
	}
	fmt.Printf("%s\n", ring.Window(-1))
	// Output: [aabcc aabcc ddeff]
}

func TestBordersAtAnyDistance(t *testing.T) {
	for border, want := range map[ringbuf.Border]string{
		ringbuf.Replicate: "aaaaaaa" + "abc" + "ccccccc",
		ringbuf.Mirror:    "bcbabcb" + "abc" + "babcbab",
		ringbuf.Reflect:   "aabccba" + "abc" + "cbaabcc",
		ringbuf.Zero:      "0000000" + "abc" + "0000000",
		ringbuf.Wrap:      "cabcabc" + "abc" + "abcabca",
	} {
		var got []byte
		for i := -7; i < 10; i++ {
			got = append(got, "0abc"[border.Index(i, 3)+1])
		}
		if string(got) != want {
			t.Errorf("border %d gives %s, want %s", border, got, want)
		}
	}
	const tall = math.MaxInt32 - 10
	if got := ringbuf.Mirror.Index(tall+1, tall); got != tall-3 {
		t.Errorf("a tall picture mirrors to %d, want %d", got, tall-3)
	}
}

func TestSpanIsTight(t *testing.T) {
	for border := range ringbuf.Wrap {
		for n := 1; n < 7; n++ {
			for first := -9; first < n; first++ {
				for last := max(first, 0); last < n+9; last++ {
					low, high := n, 0
					for i := first; i <= last; i++ {
						if at := border.Index(i, n); at >= 0 {
							low, high = min(low, at), max(high, at+1)
						}
					}
					if from, to := border.Span(first, last, n); from != low || to != high {
						t.Fatalf("border %d, %d..%d of %d: span %d..%d, want %d..%d", border, first, last, n, from, to, low, high)
					}
				}
			}
		}
	}
}

func TestWindowsShowTheBorderedPicture(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	value := func(x, y, plane int) int16 { return int16(1 + x + 16*y + 512*plane) }
	for range 2000 {
		s := ringbuf.Shape{
			Width: 1 + rng.IntN(9), Height: 1 + rng.IntN(12), Planes: 1 + rng.IntN(3), Lane: fixedpoint.Int16,
			Window: 1 + rng.IntN(9), Left: rng.IntN(12), Right: rng.IntN(12), Border: ringbuf.Border(rng.IntN(5)),
		}
		ring, above := ringbuf.New(s, make([]byte, s.Storage())), rng.IntN(s.Window)
		for top := -above; top < s.Height-above; top++ {
			for _, to := s.Border.Span(top, top+s.Window-1, s.Height); ring.Next() < to; ring.Commit() {
				for p, plane := range ring.Slot() {
					for x := range s.Width {
						fixedpoint.As[int16](plane)[x] = value(x, ring.Next(), p)
					}
				}
			}
			for i, row := range ring.Window(top) {
				for at, got := range fixedpoint.As[int16](row) {
					x, y := s.Border.Index(at-s.Left, s.Width), s.Border.Index(top+i/s.Planes, s.Height)
					var want int16
					if x >= 0 && y >= 0 {
						want = value(x, y, i%s.Planes)
					}
					if got != want {
						t.Fatalf("%+v: window at %d has %d in entry %d at %d, want %d", s, top, got, i, at, want)
					}
				}
			}
		}
	}
}
