package stages_test

import (
	"encoding/binary"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestLargeNonlinearStagesObeyTheEngine(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 5))
	picture := st.Join(st.Noise(rng, 8, 400), st.Noise(rng, 8, 400), st.Noise(rng, 8, 400))
	for i, text := range []string{
		matchOf(st.Noise(rng, 9, 6)) + ":angles=3:scales=1/1.5", "bilateral=7:60", "contrast=32", matchOf(st.Noise(rng, 40, 40)), "peaks=0:255", "sobel,tensor=32,corners",
	} {
		obeysTheEngine(t, text, picture, stream.Config{Color: i%2 == 0, Border: st.Borders[i%4]})
	}
}

// The sum changes with any weight's last bit, and CI runs this on each architecture.
func TestNonlinearStagesGiveOneAnswerOnEveryCPU(t *testing.T) {
	source, sum := st.Noise(rand.New(rand.NewPCG(4, 5)), 70, 40), crc32.NewIEEE()
	add := func(text string, view stream.View) {
		if err := binary.Write(sum, binary.LittleEndian, slices.Concat(st.Run(t, text, source, stream.Config{View: view}).Planes...)); err != nil {
			t.Fatal(err)
		}
	}
	for _, text := range []string{
		"bilateral=1.3:17", "bilateral=4.1:77", "contrast=2.7", "sobel,tensor=1.7,corners", "sobel,tensor,coherence", "sobel,tensor,orientation",
		"match=[1 0.3 7 2;1/3 9 4 0;5 5 1 8]:angles=7:scales=0.8/1/3.3",
	} {
		add(text, stream.Exact)
	}
	for _, view := range scalingViews {
		add("sobel", view)
		add("sobel,tensor", view)
	}
	if got := sum.Sum32(); got != 0xee2f56df {
		t.Errorf("the results' checksum is %#x", got)
	}
}

func TestCannyInColorShowsABorderOfEqualLuma(t *testing.T) {
	half := func(side int, level float64) st.Picture {
		return st.Draw(70, 6, func(x, _ int) float64 { return level * float64((x/35+side)%2) })
	}
	// The luma of both is 29, and blue has by far the stronger step.
	blueAndGreen := st.Join(half(0, 0), half(0, 49), half(1, 255))
	for _, text := range []string{"canny=300:600", "canny=300:600:l2", "canny=1:2", "sobel,magnitude,threshold=1"} {
		grey, colored := filtered(t, text, blueAndGreen), st.Run(t, text, blueAndGreen, stream.Config{Color: true})
		if grey.Peak() != 0 || colored.At(34, 3) != 255 || colored.At(20, 3) != 0 {
			t.Errorf("%s marks %v in grey, and %v in colour", text, marksOf(grey), marksOf(colored))
		}
	}
}

// BenchmarkNonlinear filters 1920×1080 into memory.
func BenchmarkNonlinear(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	source := st.Scene(rng, 1920, 1080)
	for _, c := range []struct {
		name, text string
		view       stream.View
	}{
		{"bilateral", "bilateral=2", ""}, {"match", matchOf(st.Scene(rng, 15, 15)), ""}, {"contrast", "contrast", ""}, {"tensor", "sobel,tensor", ""},
		{"corners", "sobel,tensor,corners", ""}, {"peaks", "peaks=100", ""}, {"auto", "sobel", stream.Auto}, {"hue", "sobel", stream.Hue}, {"quiver", "sobel", stream.Quiver},
	} {
		b.Run(c.name, func(b *testing.B) {
			p, frame := st.Build(b, c.text, source, stream.Config{View: c.view}), source.Frame()
			dst := make([]byte, p.Output().RowBytes()*p.Output().Height)
			for b.Loop() {
				if err := p.FilterInto(dst, frame); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
