package fixedpoint_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edgerow/edgerow/fixedpoint"
)

func ExampleQuantize() {
	fmt.Println(fixedpoint.Quantize([]float64{1.0 / 3, 1.0 / 3, 1.0 / 3}, 8))
	// Output: [85 86 85]
}

func TestQuantizeKeepsSumsZerosAndSymmetry(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		taps := make([]float64, 1+2*rng.IntN(20))
		for i := range taps {
			if rng.IntN(4) > 0 || i == len(taps)/2 {
				taps[i] = rng.NormFloat64()
			}
		}
		parity := rng.IntN(3) - 1
		if parity != 0 {
			for i := range len(taps) / 2 {
				taps[len(taps)-1-i] = float64(parity) * taps[i]
			}
			taps[len(taps)/2] *= float64(parity+1) / 2
		}
		frac := rng.IntN(24)
		got := fixedpoint.Quantize(taps, frac)
		var want, sum float64
		for i, tap := range taps {
			exact := math.Ldexp(tap, frac)
			want, sum = want+exact, sum+float64(got[i])
			if math.Abs(float64(got[i])-exact) > 1.5 || tap == 0 && got[i] != 0 {
				t.Fatalf("tap %d of %v at %d bits became %d", i, taps, frac, got[i])
			}
			if parity != 0 && got[i] != int32(parity)*got[len(got)-1-i] {
				t.Fatalf("%v lost its symmetry: %v", taps, got)
			}
		}
		if math.Abs(sum-want) > 0.501 {
			t.Fatalf("%v at %d bits sums to %v, want %v", taps, frac, sum, want)
		}
	}
}

func TestQuantizeIgnoresTheLastBitOfAFloat(t *testing.T) {
	taps := []float64{0.125, 0.375, 0.375, 0.125, 0.625}
	want := fixedpoint.Quantize(taps, 2)
	for i := range taps {
		for _, toward := range []float64{0, 1} {
			nudged := slices.Clone(taps)
			nudged[i] = math.Nextafter(nudged[i], toward)
			if got := fixedpoint.Quantize(nudged, 2); !slices.Equal(got, want) {
				t.Errorf("nudging tap %d gave %v, want %v", i, got, want)
			}
		}
	}
}

func TestRangeAnalysis(t *testing.T) {
	sobel := fixedpoint.Byte().Weighted([]int32{-1, -2, -1, 1, 2, 1}, 0)
	if want := (fixedpoint.Format{Min: -1020, Max: 1020}); sobel != want || sobel.Lane() != fixedpoint.Int16 {
		t.Errorf("Sobel's range is %v, want %v", sobel, want)
	}
	blur := fixedpoint.Byte().Weighted([]int32{16384, 32768, 16384}, 16)
	if blur.Lane() != fixedpoint.Int32 || blur.ShiftToFit(math.MaxInt16) != 9 || blur.Rounded(16) != fixedpoint.Byte() {
		t.Errorf("a blur's sum is %v, and needs a shift of %d", blur, blur.ShiftToFit(math.MaxInt16))
	}
	if blur.Weighted([]int32{1 << 10}, 0).Fits() {
		t.Error("34 bits fit in a lane")
	}
	for n, want := range map[int64]int64{-3: -1, -2: -1, -1: 0, 1: 1, 2: 1, 3: 2} {
		if got := fixedpoint.Round(n, 1); got != want {
			t.Errorf("Round(%d, 1) = %d, want %d", n, got, want)
		}
	}
}

func TestSqrtIsNearest(t *testing.T) {
	for root := int64(1); root < 1<<31; root += 1 + root/50 {
		for n, want := range map[int64]int64{root * root: root, root*root + root: root, root*root + root + 1: root + 1, root*root - root: root - 1} {
			if got := fixedpoint.Sqrt(n); got != want {
				t.Fatalf("Sqrt(%d) = %d, want %d", n, got, want)
			}
		}
	}
}

func TestAtan2(t *testing.T) {
	for i, v := range [][2]int32{{1, 0}, {9, 9}, {0, 1}, {-5, 5}, {math.MinInt32, 0}, {-1, -1}, {0, -7}, {3, -3}, {0, 0}} {
		if got, want := fixedpoint.Atan2(v[1], v[0]), int32(i%8*45<<fixedpoint.DegreeFrac); got != want {
			t.Errorf("the angle of %v is %d, want %d", v, got, want)
		}
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100_000 {
		x, y := int32(rng.Uint32())>>rng.IntN(32), int32(rng.Uint32())>>rng.IntN(32)
		got := float64(fixedpoint.Atan2(y, x)) / (1 << fixedpoint.DegreeFrac)
		want := math.Atan2(float64(y), float64(x)) * 180 / math.Pi
		if got < 0 || got >= 360 || math.Abs(math.Remainder(got-want, 360)) > 0.25 {
			t.Fatalf("Atan2(%d, %d) = %v, want %v", y, x, got, want)
		}
	}
}
