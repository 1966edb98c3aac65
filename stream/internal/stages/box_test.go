package stages_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestBoxIsTheExactMean(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {3, 3}, {9, 5}, {15, 15}, {17, 17}, {1, 255}, {255, 1}, {3, 131}, {255, 255}} {
		across, down := slices.Repeat([]float64{1 / float64(size[0])}, size[0]), slices.Repeat([]float64{1 / float64(size[1])}, size[1])
		holdToKernels(t, fmt.Sprintf("box=%d:%d", size[0], size[1]), lastBits(0), tapsProduct(across, down))
	}
}

func TestBoxStartsAfreshInEachStripAndFrame(t *testing.T) {
	source := st.Noise(rand.New(rand.NewPCG(4, 5)), 70, 150)
	for _, text := range []string{"box=7", "sobel,box=7"} {
		pipeline := st.Build(t, text, source, stream.Config{Threads: 3})
		for range 2 {
			got := st.NewCollector(pipeline.Output())
			if err := pipeline.Filter(source.Frame(), got); err != nil {
				t.Fatal(err)
			}
			samePictures(t, text, got.Picture, filtered(t, text, source), 0)
		}
	}
}
