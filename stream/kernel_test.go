package stream_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func ExampleStage_Kernel() {
	stages, err := stream.Parse("binomial=3")
	if err != nil {
		log.Fatal(err)
	}
	kernel, err := stages[0].Kernel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kernel.Taps[0][1], kernel.Separable)
	fmt.Println(kernel.Passes[0].Fixed, "/", kernel.Passes[0].Divisor)
	// Output:
	// [0.125 0.25 0.125] true
	// [[1 2 1]] / 4
}

func TestAKernelDescribesWhatRuns(t *testing.T) {
	source := st.Extremes(rand.New(rand.NewPCG(1, 2)), 40, 30)
	for text, separable := range map[string]bool{
		"binomial=7": true, "gaussian=0.6": true, "gaussian=2": true, "box=5:3": true, "sobel": true, "sobel=5": true, "scharr": true, "laplacian": false,
		"pillbox=5": false, "motion=5:90": true, "motion=6:30": false, "central": true, "roberts": false, "forward": true, "dgauss=2": true,
		"derivative=1:2:3": true, "log=1.5:0.1": false, "gabor": true, "gabor=angle=30": false, "steer=1:40": false, "convolve=[1 2;3 0.4]": false,
	} {
		stages, _ := stream.Parse(text)
		k, err := stages[0].Kernel()
		if err != nil || k.Separable != separable || k.Result != st.Build(t, text, source, stream.Config{}).Output().Samples {
			t.Fatalf("%s: %+v, %v", text, k, err)
		}
		got := st.Run(t, text, source, stream.Config{})
		for c, taps := range k.Taps {
			want := st.Draw(source.Width, source.Height, func(x, y int) (sum float64) {
				for j, row := range taps {
					for i, tap := range row {
						sum += tap * source.Beyond(x+i-k.Left, y+j-k.Top, stream.Replicate)
					}
				}
				return sum
			})
			if err := st.Compare(got.Plane(c), want, k.MaxError+1e-9); err != nil || k.MaxError > want.Peak()/100 {
				t.Errorf("%s, with a bound of %v: %v", text, k.MaxError, err)
			}
		}
		for _, pass := range k.Passes {
			fixed := slices.Concat(pass.Fixed...)
			for i, tap := range slices.Concat(pass.Real...) {
				if math.Abs(tap*pass.Divisor-float64(fixed[i])) > 1.5 {
					t.Errorf("%s: %d/%v does not stand for %v", text, fixed[i], pass.Divisor, tap)
				}
			}
		}
	}
}

func TestOnlyLinearStagesHaveAKernel(t *testing.T) {
	stages, _ := stream.Parse("canny,correlate=[1 x]")
	for _, stage := range append(stages, stream.Stage{}) {
		if _, err := stage.Kernel(); !errors.As(err, new(*stream.StageError)) {
			t.Errorf("%q gives %v", stage, err)
		}
	}
}
