package planar

import (
	"math"
	"testing"
)

func TestNarrowRoundsEveryValue(t *testing.T) {
	for depth := uint(9); depth <= 16; depth++ {
		top := float64(int(1)<<depth - 1)
		for v := range 1 << 16 {
			var got [1]byte
			narrow(got[:], []byte{byte(v), byte(v >> 8)}, depth)
			if want := math.Round(min(float64(v), top) * 255 / top); float64(got[0]) != want {
				t.Fatalf("%d in %d bits gives %d, want %v", v, depth, got[0], want)
			}
		}
	}
}
