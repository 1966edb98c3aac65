package yuv

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEveryColourSurvives(t *testing.T) {
	const top = 1<<ExactDepth - 1
	matrix := NewMatrix(BT601, ExactDepth, true)
	for c := range 1 << 24 {
		r, g, b := uint8(c>>16), uint8(c>>8), uint8(c)
		y, u, v := Exact(r, g, b)
		if r2, g2, b2 := matrix.RGB(int32(y), matrix.Tint(int32(u), int32(v))); r2 != r || g2 != g || b2 != b || max(y, u, v) > top {
			t.Fatalf("%06x is stored as %d %d %d and comes back as %02x%02x%02x", c, y, u, v, r2, g2, b2)
		}
	}
}

func TestMatrixFollowsBT601(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for depth := 8; depth <= 16; depth++ {
		for _, full := range []bool{false, true} {
			matrix, top, step := NewMatrix(BT601, depth, full), int32(1)<<depth-1, math.Ldexp(1, depth-8)
			for i := range 2000 {
				y, u, v := random.Int32N(top+1), random.Int32N(top+1), random.Int32N(top+1)
				if i < 8 { // the corners, where a sum would overflow
					y, u, v = top*int32(i&1), top*int32(i>>1&1), top*int32(i>>2)
				}
				luma, span := (float64(y)-16*step)/(219*step), 224*step
				if full {
					luma, span = float64(y)/float64(top), float64(top)
				}
				red, blue := luma+1.402*(float64(v)-128*step)/span, luma+1.772*(float64(u)-128*step)/span
				r, g, b := matrix.RGB(y, matrix.Tint(u, v))
				for c, want := range []float64{red, (luma - 0.299*red - 0.114*blue) / 0.587, blue} {
					if got := []uint8{r, g, b}[c]; math.Abs(float64(got)-255*min(max(want, 0), 1)) > 0.55 {
						t.Fatalf("depth %d, full %v, %d %d %d: channel %d is %d, want %.2f", depth, full, y, u, v, c, got, 255*want)
					}
				}
			}
		}
	}
}
