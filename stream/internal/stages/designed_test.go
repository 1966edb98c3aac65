package stages_test

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestSmoothersKeepAConstantAndDerivativesRemoveIt(t *testing.T) {
	kept := []string{
		"box=15", "box=255:3", "pillbox=1.3", "pillbox=5", "pillbox=40", "motion=20:33", "motion=255:-80", "defocus=[1 9;14 3]", "sharpen=0.37", "sharpen=100",
		"derivative=0.5", "derivative=2", "derivative=12", "correlate=[1 1 1;1 1 1;1 1 1]:normalize=1", "convolve=[1 2 -4;3 9 1]:normalize=1",
	}
	removed := []string{"central", "roberts", "forward", "forward,divergence", "dgauss=2,along=30", "correlate=[0.1 0.2 -0.3]", "correlate=[0.1 0.2 -0.3;0.3 0.6 -0.9;0.7 1.4 -2.1]"}
	for _, sigma := range []string{"0.5", "1.3", "2", "5", "32"} {
		removed = append(removed, "dgauss="+sigma, "log="+sigma, "derivative="+sigma+":4:0", "derivative="+sigma+":0:2", "derivative="+sigma+":3:1")
	}
	for i, text := range append(kept, removed...) {
		for _, level := range []float64{1, 128, 255} {
			want := level
			if i >= len(kept) {
				want = 0
			}
			got := filtered(t, text, evenPicture(64, 24, level))
			if off := got.Map(func(v float64) float64 { return v - want }).Peak(); off != 0 {
				t.Errorf("%s is off by %v on a constant %v", text, off, level)
			}
		}
	}
}

func TestBinomialTapsComposeAndRemoveACheckerboard(t *testing.T) {
	// Times 256, nothing is rounded between the blurs.
	noise, config := st.Noise(rand.New(rand.NewPCG(1, 2)), 70, 20), stream.Config{Border: stream.Mirror}
	samePictures(t, "3 taps twice", st.Run(t, "gain=256,binomial=3,binomial=3", noise, config), st.Run(t, "gain=256,binomial=5", noise, config), 0)
	board := st.Draw(70, 20, func(x, y int) float64 { return float64(40 + 200*((x+y)%2)) })
	for taps := 3; taps <= 13; taps += 2 {
		samePictures(t, "checkerboard", st.Run(t, fmt.Sprint("binomial=", taps), board, config), evenPicture(70, 20, 140), 0)
	}
}

func TestARampGivesItsSlope(t *testing.T) {
	ramp := st.Draw(64, 40, func(x, y int) float64 { return float64(80 + 2*x - y) })
	for text, want := range map[string][]float64{
		"central": {2, -1}, "forward": {2, -1}, "roberts": {1, -3}, "dgauss=0.5": {2, -1}, "dgauss=2": {2, -1}, "dgauss=6": {2, -1},
		"derivative=3:dx=1": {2}, "derivative=3:dy=1": {-1}, "dgauss,along=30": {math.Sqrt(3) - 0.5}, "log=2": {0},
	} {
		got := filtered(t, text, ramp)
		for c, slope := range want {
			if v := got.Plane(c).At(32, 20); math.Abs(v-slope) > 0.005 {
				t.Errorf("%s gives %v in channel %d, want %v", text, v, c, slope)
			}
		}
	}
}

func TestColorShowsABorderOfEqualLuma(t *testing.T) {
	channel := func(left, right float64) st.Picture {
		return st.Draw(64, 20, func(x, _ int) float64 { return map[bool]float64{true: left, false: right}[x < 32] })
	}
	redAndGreen := st.Join(channel(255, 0), channel(0, 130), channel(0, 0))
	for _, text := range []string{"central,magnitude", "dgauss=1,magnitude"} {
		grey, colour := filtered(t, text, redAndGreen), st.Run(t, text, redAndGreen, stream.Config{Color: true})
		if grey.Peak() != 0 || colour.At(32, 10) < 100 || colour.At(10, 10) != 0 {
			t.Errorf("%s gives %v at the border in grey, and %v in colour", text, grey.Peak(), colour.At(32, 10))
		}
	}
}

func TestFiltersOfOneChannelActOnEach(t *testing.T) {
	scene := st.Scene(rand.New(rand.NewPCG(2, 3)), 70, 30)
	for _, text := range []string{"box=5:3", "pillbox=4", "motion=6:20", "defocus=[1 7]", "log=1", "derivative=1:1:2", "convolve=[1 2;0.3 4]"} {
		want := st.Join(filtered(t, "sobel,x,"+text, scene), filtered(t, "sobel,y,"+text, scene))
		samePictures(t, text, filtered(t, "sobel,"+text, scene), want, 0)
	}
}

func TestLinearStagesRefuseWhatTheyCannotDo(t *testing.T) {
	for text, phrase := range map[string]string{
		"box=4": "an odd number in 1..255", "box=3:257": "1..255", "pillbox=66": "1..65", "motion=0.5": "1..255", "sharpen=-1": "0..100",
		"derivative=dx=5": "0..4", "dgauss=0.4": "0.5..32", "log=dc=11": "-10..10", "gabor=freq=0": "0.001..1", "steer=angle=400": "-360..360",
		"gaborbank=32:3": "0.5..64", "energy=smooth=33": "0.5..32",
		"divergence": "needs a vector", "integrate": "needs a vector", "along=3": "needs a vector",
		"sobel,dgauss": "needs a scalar", "sobel,sharpen": "needs a scalar", "sobel,gaborbank": "needs a scalar", "sobel,energy": "needs a scalar",
		"gain=8000000,sobel": "overflow", "gain=8000000,sobel=5": "overflow", "gain=8000000,scharr": "overflow",
		"gain=8000000,steer": "overflow", "gain=1000,energy": "overflow", "gain=8000000,forward,divergence": "overflow", "gain=1000000,forward,integrate": "overflow",
		"gain=1e-9,derivative=32:4:4": "too small", "gain=1e-9,energy": "too small",
	} {
		refusedWith(t, text, phrase)
	}
}

// The speed of these rests on their staying in 16 bits.
func TestTheUsualFiltersAreNarrow(t *testing.T) {
	for _, text := range []string{"dgauss=2", "dgauss=2,magnitude", "log=2", "gabor=3", "gabor,magnitude", "gabor=3:angle=30", "gaborbank"} {
		pipeline, err := stream.Build(text, stream.Config{Width: 640, Height: 480})
		if err != nil || pipeline.Plan().Stages[0].Lane != "int16" || pipeline.Output().Samples.Lane().Size() != 2 {
			t.Errorf("%s is not in 16 bits: %v", text, err)
		}
	}
}

// The sum changes with any tap's last bit, and CI runs this on each architecture.
func TestLinearStagesGiveOneAnswerOnEveryCPU(t *testing.T) {
	source, sum := st.Noise(rand.New(rand.NewPCG(3, 4)), 70, 40), crc32.NewIEEE()
	for _, text := range []string{
		"pillbox=7.7", "motion=12.5:33", "defocus=[1.2 9;7 3.3]", "sharpen=0.37", "dgauss=1.7,along=33", "log=9:0.01", "derivative=3.1:4:3",
		"gabor=2.2:0.3:17", "gabor=11:angle=100", "gaborbank=1.1:3:5", "steer=1.9:71", "steer=8:13", "energy=1.3:0.5", "correlate=[0.1 0.7 1/3;0.2 1.4 2/3;0.3 2.1 1]:normalize=1",
	} {
		for _, v := range slices.Concat(filtered(t, text, source).Planes...) {
			fmt.Fprintf(sum, "%x", math.Float64bits(v))
		}
	}
	if got := sum.Sum32(); got != 0xae432ba5 {
		t.Errorf("the results' checksum is %#x", got)
	}
}

func TestLargeKernelsAreInThePlansMemory(t *testing.T) {
	for _, text := range []string{"pillbox=65", "motion=255:40", "defocus=[1 30;20 5]", "steer=32:10", "gaborbank=4:3:4", "energy=16:32", "box=255"} {
		heap := st.Measure(func() *stream.Pipeline { return st.Build(t, text, st.Picture{Width: 64, Height: 2}, stream.Config{}) })
		if heap.Held > heap.Planned {
			t.Errorf("%s holds %d bytes, but plans %d", text, heap.Held, heap.Planned)
		}
	}
}

// BenchmarkLinear filters 1920×1080 to exact rows in memory.
func BenchmarkLinear(b *testing.B) {
	source := st.Scene(rand.New(rand.NewPCG(1, 1)), 1920, 1080)
	frame := source.Frame()
	for name, text := range map[string]string{
		"box": "box=15", "dgauss": "dgauss=2", "log": "log=2", "gabor": "gabor=3", "amplitude": "gabor,magnitude", "steer": "steer=2:50", "energy": "energy",
		"pillbox": "pillbox=9", "correlate": "correlate=" + inBrackets(randomTaps(rand.New(rand.NewPCG(7, 7)), 7, 7, 0.2)),
	} {
		b.Run(name, func(b *testing.B) {
			p := st.Build(b, text, source, stream.Config{})
			dst := make([]byte, p.Output().RowBytes()*p.Output().Height)
			for b.Loop() {
				if err := p.FilterInto(dst, frame); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
