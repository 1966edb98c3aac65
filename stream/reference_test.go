package stream_test

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// This file is a whole-frame reference for the exact core stages, sharing no code with the product.

// holds says what a picture is, for choosing the stages that may follow.
type holds int

const (
	bytePicture holds = iota
	wholeScalar
	wholeVector
)

// referenceStage is a stage's text beside its slow and obvious form.
type referenceStage struct {
	text  string
	gives holds
	apply func(st.Picture, stream.Border) st.Picture
}

func pascal(n int) []float64 {
	row := []float64{1}
	for k := 1; k < n; k++ {
		row = append(row, row[k-1]*float64(n-k)/float64(k))
	}
	return row
}

func naiveBinomial(p st.Picture, n int, border stream.Border) st.Picture {
	return p.Separable(pascal(n), pascal(n), border).Map(func(v float64) float64 { return st.HalfUp(math.Ldexp(v, 2-2*n)) })
}

func naiveGradient(diff, smooth []float64) func(st.Picture, stream.Border) st.Picture {
	return func(p st.Picture, border stream.Border) st.Picture {
		return p.EachPlane(func(p st.Picture) st.Picture {
			return st.Join(p.Separable(diff, smooth, border), p.Separable(smooth, diff, border))
		})
	}
}

var naiveSobel = naiveGradient([]float64{-1, 0, 1}, []float64{1, 2, 1})

func sampled(p st.Picture, left, top, width, height, step int) st.Picture {
	return p.EachPlane(func(p st.Picture) st.Picture {
		return st.Draw(width, height, func(x, y int) float64 { return p.At(left+step*x, top+step*y) })
	})
}

func mark(is bool) float64 {
	if is {
		return 255
	}
	return 0
}

func naiveNorm(p st.Picture, l1 bool) st.Picture {
	return p.Reduce(func(channels []float64) float64 {
		var sum, squares float64
		for _, v := range channels {
			sum, squares = sum+math.Abs(v), squares+v*v
		}
		if l1 {
			return sum
		}
		return st.HalfUp(math.Sqrt(squares))
	})
}

func pointwise(text string, gives holds, f func(float64) float64) referenceStage {
	return referenceStage{text, gives, func(p st.Picture, _ stream.Border) st.Picture { return p.Map(f) }}
}

// randomStage draws a stage that can follow a picture of the given size and kind.
func randomStage(rng *rand.Rand, p st.Picture, has holds) referenceStage {
	taps, factor, level := 3+2*rng.IntN(6)*rng.IntN(2), float64(rng.IntN(7)-3), float64(rng.IntN(600)-100)/2
	if rng.IntN(3) == 0 {
		taps = 5
	}
	left, top := rng.IntN(p.Width), rng.IntN(p.Height)
	width, height := 1+rng.IntN(p.Width-left), 1+rng.IntN(p.Height-top)
	widened := max(has, wholeScalar)
	options := []referenceStage{
		pointwise("copy", has, func(v float64) float64 { return v }),
		pointwise("abs", has, math.Abs),
		pointwise(fmt.Sprint("gain=", factor), widened, func(v float64) float64 { return v * factor }),
		{fmt.Sprint("binomial=", taps), has, func(p st.Picture, b stream.Border) st.Picture { return naiveBinomial(p, taps, b) }},
		{"down", has, func(p st.Picture, b stream.Border) st.Picture {
			return sampled(naiveBinomial(p, 5, b), 0, 0, (p.Width+1)/2, (p.Height+1)/2, 2)
		}},
		{fmt.Sprintf("crop=%d:%d:%d:%d", left, top, width, height), has, func(p st.Picture, _ stream.Border) st.Picture {
			return sampled(p, left, top, width, height, 1)
		}},
		{"laplacian", widened, func(p st.Picture, b stream.Border) st.Picture {
			return p.Correlate([][]float64{{0, 1, 0}, {1, -4, 1}, {0, 1, 0}}, b)
		}},
	}
	if has == wholeVector {
		for i, name := range []string{"x", "y"} {
			options = append(options,
				referenceStage{name, wholeScalar, func(p st.Picture, _ stream.Border) st.Picture {
					var colors []st.Picture
					for plane := i; plane < len(p.Planes); plane += 2 {
						colors = append(colors, p.Plane(plane))
					}
					return st.Join(colors...)
				}},
				referenceStage{fmt.Sprint("magnitude=l", i+1), wholeScalar, func(p st.Picture, _ stream.Border) st.Picture { return naiveNorm(p, i == 0) }})
		}
		return options[max(rng.IntN(len(options)), rng.IntN(len(options)))]
	}
	step := float64(rng.IntN(12)) / 2
	options = append(options,
		pointwise(fmt.Sprint("threshold=", level), bytePicture, func(v float64) float64 { return mark(v > level) }),
		referenceStage{fmt.Sprint("zerocross=", step), bytePicture, func(p st.Picture, _ stream.Border) st.Picture { return naiveZerocross(p, step) }},
		referenceStage{"sobel", wholeVector, naiveSobel},
		referenceStage{"sobel=3", wholeVector, naiveSobel},
		referenceStage{"sobel=5", wholeVector, naiveGradient([]float64{-1, -2, 0, 2, 1}, pascal(5))},
		referenceStage{"scharr", wholeVector, naiveGradient([]float64{-1, 0, 1}, []float64{3, 10, 3})})
	if has == bytePicture {
		options = append(options, randomCanny(rng), randomCanny(rng))
	}
	return options[rng.IntN(len(options))]
}

func naiveZerocross(p st.Picture, step float64) st.Picture {
	return p.EachPlane(func(p st.Picture) st.Picture {
		return st.Draw(p.Width, p.Height, func(x, y int) float64 {
			crosses := func(n float64) bool { return (p.At(x, y) > 0) != (n > 0) && math.Abs(p.At(x, y)-n) >= step }
			return mark(crosses(p.Beyond(x+1, y, stream.Replicate)) || crosses(p.Beyond(x, y+1, stream.Replicate)))
		})
	})
}

func randomCanny(rng *rand.Rand) referenceStage {
	low := float64(rng.IntN(240)) / 2
	high, l1, lookahead := low+2+float64(rng.IntN(500)), rng.IntN(2) == 0, []int{0, 1, 3, 16, 64, 1000}[rng.IntN(6)]
	text := fmt.Sprintf("canny=%v:%v:%s:%d", low, high, map[bool]string{true: "l1", false: "l2"}[l1], lookahead)
	return referenceStage{text, bytePicture, func(p st.Picture, _ stream.Border) st.Picture {
		if l1 {
			return naiveHysteresis(naiveThinning(p, l1), low, high, lookahead)
		}
		return naiveHysteresis(naiveThinning(p, l1), low*low, high*high, lookahead)
	}}
}

// naiveThinning keeps the gradient's size (squared for l2) where it peaks across the edge.
func naiveThinning(p st.Picture, l1 bool) st.Picture {
	sizeOf := func(gx, gy float64) float64 {
		if l1 {
			return math.Abs(gx) + math.Abs(gy)
		}
		return gx*gx + gy*gy
	}
	strongest := func(component int) st.Picture {
		return naiveSobel(p, stream.Replicate).Reduce(func(g []float64) float64 {
			best := 0
			for c := 2; c < len(g); c += 2 {
				if sizeOf(g[c], g[c+1]) > sizeOf(g[best], g[best+1]) {
					best = c
				}
			}
			return g[best+component]
		})
	}
	gx, gy := strongest(0), strongest(1)
	size := st.Join(gx, gy).Reduce(func(g []float64) float64 { return sizeOf(g[0], g[1]) })
	const tan22 = 13573.0 / 32768
	return st.Draw(p.Width, p.Height, func(x, y int) float64 {
		at := func(dx, dy int) float64 { return size.Beyond(x+dx, y+dy, stream.Zero) }
		across, down, here := math.Abs(gx.At(x, y)), math.Abs(gy.At(x, y)), at(0, 0)
		var peak bool
		switch {
		case down < across*tan22:
			peak = here > at(-1, 0) && here >= at(1, 0)
		case down > across*(tan22+2):
			peak = here > at(0, -1) && here >= at(0, 1)
		case (gx.At(x, y) < 0) != (gy.At(x, y) < 0):
			peak = here > at(1, -1) && here > at(-1, 1)
		default:
			peak = here > at(-1, -1) && here > at(1, 1)
		}
		return here * mark(peak) / 255
	})
}

// naiveHysteresis floods the whole picture seen so far each time a row is added.
func naiveHysteresis(peaks st.Picture, low, high float64, lookahead int) st.Picture {
	w, h := peaks.Width, peaks.Height
	edge, out := make([]bool, w*h), make([]bool, w*h)
	for seen := range h {
		var flood func(x, y int)
		flood = func(x, y int) {
			if x < 0 || y < 0 || x >= w || y > seen || edge[y*w+x] || peaks.At(x, y) <= low {
				return
			}
			edge[y*w+x] = true
			for n := range 9 {
				flood(x+n%3-1, y+n/3-1)
			}
		}
		for x := range w {
			joined := peaks.At(x, seen) > high
			for above := max(x-1, 0); seen > 0 && above < min(x+2, w); above++ {
				joined = joined || edge[(seen-1)*w+above]
			}
			if joined {
				flood(x, seen)
			}
		}
		undecided := max(seen-lookahead, 0) * w
		copy(out[undecided:], edge[undecided:])
	}
	return st.Draw(w, h, func(x, y int) float64 { return mark(out[y*w+x]) })
}
