package stages_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func inBrackets(rows tapRows) string {
	return strings.NewReplacer("[[", "[", "]]", "]", "] [", ";").Replace(fmt.Sprint(rows))
}

func randomTaps(rng *rand.Rand, width, height int, scale float64) tapRows {
	taps := make([]float64, width*height)
	for i := range taps {
		taps[i] = float64(rng.IntN(2001)-1000) * scale / 1000
	}
	return slices.Collect(slices.Chunk(taps, width))
}

func TestCorrelateOfAnyKernel(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	row := func(n int) []float64 { return randomTaps(rng, n, 1, 1)[0] }
	sparse := randomTaps(rng, 21, 33, 0)
	sparse[0][20], sparse[32][3], sparse[16][10] = 0.3, -0.7, 0.1
	for _, kernel := range []tapRows{
		randomTaps(rng, 7, 7, 0.2), randomTaps(rng, 4, 3, 2), randomTaps(rng, 65, 65, 1), randomTaps(rng, 8, 1, 1), randomTaps(rng, 1, 6, 1),
		randomTaps(rng, 3, 2, 1e-3/3), randomTaps(rng, 2, 5, 1e4/3), tapsProduct(row(6), row(4)), tapsProduct(momentTaps(2, 0), momentTaps(1, 0)), sparse,
	} {
		holdToKernels(t, "correlate="+inBrackets(kernel), shareOfPeak(0.005), kernel)
	}
}

func TestWholeKernelsAreExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	source := st.Extremes(rng, 70, 20)
	for i, kernel := range []tapRows{
		{{0}}, {{1}}, randomTaps(rng, 5, 4, 1e3), randomTaps(rng, 3, 3, 1e5), tapsProduct([]float64{3, 0, -9, 6, 3}, []float64{2, -4, 6, 8}),
		tapsProduct([]float64{1, 4, 6, 4, 1}, []float64{1. / 64, 2. / 64, 1. / 64}), {{1e5, 2e5, 3e5}, {2e5, 4e5, 6e5}, {3e5, 6e5, 900001}},
	} {
		config := stream.Config{Border: st.Borders[i%5]}
		samePictures(t, fmt.Sprint(kernel), st.Run(t, "correlate="+inBrackets(kernel), source, config), source.Correlate(kernel, config.Border), 0)
		if frac := st.Build(t, "correlate="+inBrackets(kernel), source, config).Output().Samples.Frac; frac != 0 && kernel[0][0] != 1./64 {
			t.Errorf("%v gives %d fraction bits", kernel, frac)
		}
	}
}

func TestShapesValidAndFull(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 11))
	for _, kernel := range []tapRows{randomTaps(rng, 4, 3, 1e3), tapsProduct([]float64{1, 2, 3, 5, 7}, []float64{1, -1, 4, 9})} {
		width, height := len(kernel[0]), len(kernel)
		for _, border := range st.Borders {
			for _, source := range []st.Picture{st.Noise(rng, 70, 80), st.Noise(rng, width, height), st.Noise(rng, 2, 1)} {
				for shape, grow := range map[string]int{"valid": -1, "full": 1} {
					if shape == "valid" && source.Width < width {
						continue
					}
					want := st.Draw(source.Width+grow*(width-1), source.Height+grow*(height-1), func(x, y int) float64 {
						return tapsAt(source, kernel, x+width/2-max(grow, 0)*(width-1), y+height/2-max(grow, 0)*(height-1), border)
					})
					got := st.Run(t, "correlate="+inBrackets(kernel)+":"+shape, source, stream.Config{Border: border, Threads: 2})
					samePictures(t, shape+" "+string(border), got, want, 0)
				}
			}
		}
	}
}

func TestSeparableAndSparseKernelsCostLess(t *testing.T) {
	rounded := tapsProduct(momentTaps(1, 0), momentTaps(1, 0))
	for _, row := range rounded {
		for i := range row {
			row[i] = math.Round(row[i]*1e6) / 1e6
		}
	}
	for text, want := range map[string]float64{
		inBrackets(rounded): 14, "[2 4 6;3 6 9;5 10 15]": 6, "[2 4 6;3 6 9;5 10 16]": 9, "[1 0 0 0 0;0 0 0 0 0;0 0 0 0 -1]": 2,
	} {
		if cost := st.Build(t, "correlate="+text, evenPicture(64, 48, 0), stream.Config{}).Plan().Cost; cost != want {
			t.Errorf("%.40s costs %v, want %v", text, cost, want)
		}
	}
}

func TestKernelsThatCannotRun(t *testing.T) {
	for text, phrase := range map[string]string{
		"[1 -1]:normalize=1": "sum to 0", "[0.1 0.2 -0.3]:normalize=1": "sum to 0", "[1e7 1e7]": "overflow", "[1e308 1e308;1e308 1e308]": "overflow",
		"[1e308 1e308]:normalize=1": "", "[1e-300 2e-300]": "too small", "[1 2;3]": "row 2 has 1 number",
		"[" + strings.Repeat("1 ", 66) + "]": "the limit is 65", "[" + strings.Repeat("1;", 49) + "]:valid": "fits nowhere",
	} {
		refusedWith(t, "correlate="+text, phrase)
	}
}
