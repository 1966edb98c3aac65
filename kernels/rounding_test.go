package kernels

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/fixedpoint"
)

// Twins reach roots and slopes through floats, or estimates of them, and then correct the last
// unit. Random rows seldom land where that correction decides, so these tests aim there.

var exhaustive = flag.Bool("exhaustive", false, "try every 16-bit vector of an octant; takes minutes under emulation")

// vectorBatch collects vectors into rows that are wide enough for a twin.
type vectorBatch[T int16 | int32] struct {
	x, y  []T
	check func(x, y []T)
}

func (b *vectorBatch[T]) add(x, y int64) {
	if b.x, b.y = append(b.x, T(x)), append(b.y, T(y)); len(b.x) == 4096 {
		b.flush()
	}
}

func (b *vectorBatch[T]) flush() {
	padding := make([]T, max(block-len(b.x), 0))
	b.check(append(b.x, padding...), append(b.y, padding...))
	b.x, b.y = b.x[:0], b.y[:0]
}

// isNearestRoot reports whether root − ½ < √(x² + y²) < root + ½, in integers.
func isNearestRoot(root, x, y int64) bool {
	square := x*x + y*y
	return root >= 0 && square <= root*root+root && (root == 0 || square > root*root-root)
}

// aroundHalves adds the vectors whose lengths are closest to root + ½ on either side, among those
// that lie near the x axis.
func aroundHalves[T int16 | int32](b *vectorBatch[T], root int64) {
	for back := range min(root+1, 4) {
		x := root - back
		y := int64(math.Sqrt(float64(root*root + root - x*x)))
		b.add(x, y)
		b.add(-y-1, x)
	}
}

func TestMagnitudeL2RoundsToNearest(t *testing.T) {
	b := vectorBatch[int16]{check: func(x, y []int16) {
		roots := make([]int16, len(x))
		MagnitudeL2(roots, x, y)
		for i, root := range roots {
			if !isNearestRoot(int64(root), int64(x[i]), int64(y[i])) {
				t.Fatalf("the length of (%d, %d) came out as %d", x[i], y[i], root)
			}
		}
	}}
	const largest = math.MaxInt16
	for x := range int64(largest) {
		aroundHalves(&b, x)
		b.add(x+1, 0)
		for y := int64(0); *exhaustive && y <= x && x*x+y*y <= largest*largest+largest; y++ {
			b.add(x, y)
		}
	}
	b.flush()
}

func TestLengthRoundsToNearest(t *testing.T) {
	b := vectorBatch[int32]{check: func(x, y []int32) {
		roots := make([]int32, len(x))
		Length(roots, [][]int32{x, y})
		for i, root := range roots {
			if !isNearestRoot(int64(root), int64(x[i]), int64(y[i])) {
				t.Fatalf("the length of (%d, %d) came out as %d", x[i], y[i], root)
			}
		}
	}}
	// The steps are fine enough to meet both ends of each entry in a table of estimates.
	for root := int64(math.MaxInt32 - 1); root >= 0; root -= 1 + root/max(root>>17, 500) {
		aroundHalves(&b, root)
	}
	b.add(math.MaxInt32, 0)
	b.flush()
}

func directionBatch[T int16 | int32](t *testing.T, direction func(dst []int16, x, y []T)) *vectorBatch[T] {
	return &vectorBatch[T]{check: func(x, y []T) {
		angles := make([]int16, len(x))
		direction(angles, x, y)
		for i, angle := range angles {
			if want := fixedpoint.Atan2(int32(y[i]), int32(x[i])); int32(angle) != want {
				t.Fatalf("the angle of (%d, %d) came out as %d, want %d", x[i], y[i], angle, want)
			}
		}
	}}
}

// aroundSlopes adds, for each of the 512 slopes, the first vector to reach it and the one before.
func aroundSlopes[T int16 | int32](b *vectorBatch[T], large int64) {
	for slope := int64(1); slope <= 512; slope++ {
		small := (slope*large + 511) / 512
		b.add(-large, -small)
		b.add(small-1, -large)
	}
}

func TestDirection16FindsEachSlope(t *testing.T) {
	b := directionBatch(t, Direction16)
	for large := int64(-math.MinInt16); large > 0; large -= 1 + large/40 {
		aroundSlopes(b, large)
	}
	for large := int64(0); *exhaustive && large <= -math.MinInt16; large++ {
		for small := range large + 1 {
			b.add(-large, -small)
		}
	}
	b.flush()
}

func TestDirection32FindsEachSlope(t *testing.T) {
	b, rng := directionBatch(t, Direction32), rand.New(rand.NewPCG(7, 8))
	aroundSlopes(b, math.MaxInt32)
	for range 200 {
		aroundSlopes(b, 1+rng.Int64N(math.MaxInt32)>>rng.IntN(16))
	}
	b.flush()
}
