package stages_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// eachSample runs f on pictures of every sort, wide enough for SIMD and tiny. The borders take turns.
func eachSample(salt int, f func(p st.Picture, config stream.Config)) {
	rng := rand.New(rand.NewPCG(uint64(salt), 77))
	scene := st.Scene(rng, 70, 18)
	for i, p := range []st.Picture{
		scene, scene.Map(func(v float64) float64 { return 120 + math.Floor(v/32) }), st.Noise(rng, 66, 7), st.Extremes(rng, 65, 6),
		st.Join(st.Scene(rng, 64, 5), st.Noise(rng, 64, 5), st.Extremes(rng, 64, 5)), st.Noise(rng, 1, 1), st.Noise(rng, 2, 3),
	} {
		f(p, stream.Config{Border: st.Borders[(salt+i)%len(st.Borders)], Color: len(p.Planes) == 3})
	}
}

// eachColorOf applies f to the channels of each colour, and joins the results.
func eachColorOf(p st.Picture, channels int, f func(st.Picture) st.Picture) st.Picture {
	var results []st.Picture
	for first := 0; first < len(p.Planes); first += channels {
		results = append(results, f(st.Picture{Width: p.Width, Height: p.Height, Planes: p.Planes[first:][:channels]}))
	}
	return st.Join(results...)
}

func naiveBlur(p st.Picture, sigma float64, border stream.Border) st.Picture {
	taps := momentTaps(sigma, 0)
	return p.Separable(taps, taps, border)
}

func TestTensorIsTheBlurredOuterProduct(t *testing.T) {
	for i, vector := range []string{"sobel", "sobel=5", "central", "dgauss=4", "sobel,gain=0.3", "sobel,gain=45", "sobel,threshold=20", "sobel,gain=1e-5", "sobel,gain=0"} {
		smooth := []float64{2, 0.5, 32, 1.3}[i%4]
		eachSample(i, func(p st.Picture, config stream.Config) {
			want := naiveBlur(eachColorOf(st.Run(t, vector, p, config), 2, func(v st.Picture) st.Picture {
				times := func(a, b int) st.Picture { return v.Reduce(func(g []float64) float64 { return g[a] * g[b] }) }
				return st.Join(times(0, 0), times(0, 1), times(1, 1))
			}), smooth, config.Border)
			text := fmt.Sprint(vector, ",tensor=", smooth)
			lastBit := st.Build(t, text, p, config).Output().Samples.Value(1)
			samePictures(t, text, st.Run(t, text, p, config), want, max(want.Peak()/1e4, 1.5*lastBit))
		})
	}
}

func TestTensorRefusesWhatItCannotHold(t *testing.T) {
	refusedWith(t, "tensor", "needs a vector")
	refusedWith(t, "sobel,gain=46,tensor", "overflow")
	refusedWith(t, "sobel,gain=1e-9,tensor", "too small")
	refusedWith(t, "sobel,tensor=33", "0.5..32")
}

// holdToTensor checks a stage against a function of the tensor's trace and of the vector (xx − yy, 2xy),
// wherever the tensor is above a thousand of its last bits. off gives the error as a share of the allowed.
func holdToTensor(t *testing.T, stage string, off func(got, trace, x, y float64) float64) {
	t.Helper()
	refusedWith(t, "sobel,"+stage, "put tensor before it")
	for i, tensor := range []string{"sobel,tensor", "dgauss=4,tensor=1", "energy=1:1", "sobel,tensor,gain=-1", "sobel,gain=28,tensor", "sobel,tensor,gain=1e-9"} {
		checked := 0
		eachSample(i, func(p st.Picture, config stream.Config) {
			in, got := st.Run(t, tensor, p, config), st.Run(t, tensor+","+stage, p, config)
			strong := 1000 * st.Build(t, tensor, p, config).Output().Samples.Value(1)
			for color, plane := range got.Planes {
				for at, v := range plane {
					xx, xy, yy := in.Planes[3*color][at], in.Planes[3*color+1][at], in.Planes[3*color+2][at]
					if math.Abs(xx+yy) < strong {
						continue
					}
					if checked++; !(off(v, xx+yy, xx-yy, 2*xy) <= 1) {
						t.Fatalf("%s,%s gives %v for (%v, %v, %v)", tensor, stage, v, xx, xy, yy)
					}
				}
			}
		})
		if checked < 1000 {
			t.Errorf("%s is strong at only %d pixels", tensor, checked)
		}
	}
}
