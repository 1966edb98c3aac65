package design

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
)

func TestExpAndSinCosAgreeWithMath(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		x, degrees := 100*rng.NormFloat64(), 1000*rng.NormFloat64()
		sin, cos := SinCos(degrees)
		wantSin, wantCos := math.Sincos(math.Mod(degrees, 360) * math.Pi / 180)
		if math.Abs(Exp(x)/math.Exp(x)-1) > 1e-13 || math.Hypot(sin-wantSin, cos-wantCos) > 1e-14 {
			t.Fatalf("Exp(%v) = %v, and SinCos(%v) = %v, %v", x, Exp(x), degrees, sin, cos)
		}
	}
	for degrees, want := range map[float64][2]float64{0: {0, 1}, 90: {1, 0}, -180: {0, -1}, 630: {-1, 0}} {
		if sin, cos := SinCos(degrees); [2]float64{sin, cos} != want {
			t.Errorf("SinCos(%v) = %v, %v", degrees, sin, cos)
		}
	}
}

func randomFilter(rng *rand.Rand) Filter {
	scale, offset := math.Pow(10, 4*rng.Float64()-3), float64(rng.IntN(2))
	rows := func(width, height int) Kernel {
		k := blank(width, height)
		for _, row := range k {
			for i := range row {
				row[i] = scale * (offset + 2*rng.Float64() - 1)
			}
		}
		return k
	}
	width, height, passes := 1+rng.IntN(12), 1+rng.IntN(12), rng.IntN(4)
	if passes == 0 {
		return Dense(rows(width, height))
	}
	return Separable(rows(height, passes).Divided(scale*float64(height)), rows(width, passes), rows(width, passes))
}

// run gives a channel's result for one window, whose values are in true units.
func run(x *Fixed, channel int, window [][]int64) float64 {
	down, channels := x.Sums(1)
	apply := func(spec kernels.SumSpec, rows [][]int64, at int) int64 {
		total := spec.Bias
		for _, term := range spec.Terms {
			total += int64(term.Weight) * rows[term.Row][term.X+at]
		}
		return total >> spec.Shift
	}
	rows := window
	if down != nil {
		rows = make([][]int64, len(down))
	}
	for k, spec := range down {
		for at := range window[0] {
			v := apply(spec, window, at)
			if v < x.Middle.Min || v > x.Middle.Max {
				return math.NaN()
			}
			rows[k] = append(rows[k], v)
		}
	}
	if v := apply(channels[channel], rows, 0); x.Out.Min <= v && v <= x.Out.Max {
		return x.Out.Value(v)
	}
	return math.NaN()
}

// The windows are the two that drive the result furthest, and random ones.
func TestRangeAndErrorBoundHold(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	formats := []fixedpoint.Format{fixedpoint.Byte(), {Min: -1020, Max: 1020}, {Max: 32767, Frac: 7}, {Min: -math.MaxInt32, Max: math.MaxInt32, Frac: 20}}
	closest := 0.0
	for trial := range 400 {
		f, in := randomFilter(rng), formats[trial%len(formats)]
		x, err := Fix(f, in, Goal{MaxFrac: 52, Vector: trial%3 == 0, ZeroBorder: trial%5 == 0, Precise: trial%7 == 0})
		if err != nil {
			t.Fatal(err)
		}
		for c := range f.Channels {
			for kind := range 8 {
				var window [][]int64
				var want float64
				for _, taps := range f.Kernel(c) {
					row := make([]int64, len(taps))
					for i, tap := range taps {
						if row[i] = in.Min; kind < 2 && tap > 0 == (kind == 0) || kind >= 2 && rng.IntN(2) == 0 {
							row[i] = in.Max
						}
						want += tap * in.Value(row[i])
					}
					window = append(window, row)
				}
				share := math.Abs(run(x, c, window)-want) / x.MaxError()
				if !(share <= 1+1e-6) {
					t.Fatalf("trial %d: got %v (NaN is out of range), want %v within %v", trial, run(x, c, window), want, x.MaxError())
				}
				closest = max(closest, share)
			}
		}
	}
	if closest < 0.8 {
		t.Errorf("no error came nearer than %v of its bound, which is then too loose", closest)
	}
}

func TestIsSeparable(t *testing.T) {
	for want, all := range map[bool][]Kernel{
		true:  {{{0}}, {{1, 2, 3}}, {{2, 4}, {3, 6}}, {{0.1, -0.1}, {0.3, -0.3}}, {{0, 0}, {0.5, 0.75}}, {{6, 10}, {9, 15}}},
		false: {{{1, 0}, {0, 1}}, {{1e6, 2e6}, {2e6, 4e6 + 1}}, {{0.1, 0.2}, {0.2, 0.41}}, Disc(5)},
	} {
		for _, k := range all {
			if k.IsSeparable() != want {
				t.Errorf("%v: separable is not %v", k, want)
			}
		}
	}
}
