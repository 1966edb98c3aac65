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

var scalingViews = []stream.View{stream.Auto, stream.Hue, stream.Quiver}

// pushed sends the first rows of a picture, and returns what came out.
func pushed(t *testing.T, p *stream.Pipeline, picture st.Picture, rows int) st.Picture {
	t.Helper()
	frame, result := picture.Frame(), st.NewCollector(p.Output())
	for y := range rows {
		if err := p.Push(frame.Pix[y*frame.Stride:], result); err != nil {
			t.Fatal(err)
		}
	}
	return result.Picture
}

func TestAutoScalesToThePeak(t *testing.T) {
	for i, text := range []string{"copy", "laplacian", "log=2", "laplacian,abs,gain=2100000", "laplacian,gain=1e-6", "gaborbank=1:1:2"} {
		eachSample(i, func(p st.Picture, config stream.Config) {
			format := st.Build(t, text, p, config).Output()
			want := eachColorOf(st.Run(t, text, p, config), format.Channels, func(p st.Picture) st.Picture { return p.Reduce(slices.Max) })
			middle, span, peak := 0.0, 255.0, max(want.Peak(), 1e-30)
			if format.Samples.Min < 0 {
				middle, span = 128, 127
			}
			config.View = stream.Auto
			samePictures(t, text, st.Run(t, text, p, config), want.Map(func(v float64) float64 { return middle + span*v/peak }), 0.55)
		})
	}
}

func TestAutoGoesByTheLastWholeFrame(t *testing.T) {
	level := func(v float64) st.Picture { return evenPicture(64, 8, v) }
	p := st.Build(t, "copy", level(0), stream.Config{View: stream.Auto})
	for i, frame := range []struct {
		level float64
		rows  int
		want  float64
	}{{51, 8, 51}, {17, 8, 85}, {250, 7, 255}, {1, 8, 15}, {0, 8, 0}, {9, 8, 9}} {
		if got := pushed(t, p, level(frame.level), frame.rows).At(0, 0); got != frame.want {
			t.Errorf("frame %d shows %v as %v, want %v", i, frame.level, got, frame.want)
		}
		p.Reset()
	}
}

func TestABrokenOffFrameLeavesNoTrace(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	scene := st.Scene(rng, 70, 50)
	for _, view := range scalingViews {
		p := st.Build(t, "sobel", scene, stream.Config{View: view})
		pushed(t, p, scene, 50)
		pushed(t, p, st.Extremes(rng, 70, 50), 41)
		p.Reset()
		samePictures(t, string(view), pushed(t, p, scene, 50), st.Run(t, "sobel", scene, stream.Config{View: view}), 0)
	}
}

// rampAt rises by 2 grey levels a pixel toward the angle.
func rampAt(degrees float64) st.Picture {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return st.Draw(80, 80, func(x, y int) float64 { return 128 + 2*(float64(x-40)*cos+float64(y-40)*sin) })
}

func TestHuePaintsDirection(t *testing.T) {
	for degrees, want := range map[float64][3]float64{0: {255, 0, 0}, 60: {255, 255, 0}, 120: {0, 255, 0}, 210: {0, 128, 255}, 240: {0, 0, 255}, 300: {255, 0, 255}} {
		for text, share := range map[string]float64{"dgauss=3": 1, "dgauss=3,direction": 1, "dgauss=3,tensor": 0.5, "dgauss=3,tensor,orientation": 0.5} {
			ramp := rampAt(degrees * share)
			// The colour results below have the ramp in green alone.
			for _, p := range []st.Picture{ramp, st.Join(evenPicture(80, 80, 9), ramp, evenPicture(80, 80, 9))} {
				got := st.Run(t, text+",crop=36:36:8:8", p, stream.Config{View: stream.Hue, Color: len(p.Planes) == 3})
				for c, plane := range got.Planes {
					if math.Abs(plane[0]-want[c]) > 9 {
						t.Errorf("%s of a ramp at %v° has %v in colour %d, want %v", text, degrees*share, plane[0], c, want[c])
					}
				}
			}
		}
	}
}

func TestHueDimsWithTheContrast(t *testing.T) {
	steps := st.Draw(64, 4, func(x, _ int) float64 { return float64(50*min(x/20, 1) + 200*min(x/44, 1)) })
	for _, text := range []string{"sobel", "sobel,gain=2100000", "sobel,tensor"} {
		got := st.Run(t, text, steps, stream.Config{View: stream.Hue})
		if flat, weak, strong := got.At(5, 2), got.At(20, 2), got.At(44, 2); flat != 0 || weak != 64 || strong != 255 {
			t.Errorf("%s shows steps of 0, 50 and 200 as %v, %v and %v", text, flat, weak, strong)
		}
	}
}

func TestQuiverPointsUpARamp(t *testing.T) {
	for degrees := 0.0; degrees < 360; degrees += 35 {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		for text, headed := range map[string]bool{"dgauss=3": true, "dgauss=3,direction": true, "dgauss=3,tensor": false, "dgauss=3,tensor,orientation": false} {
			cell := st.Run(t, text+",crop=32:32:16:16", rampAt(degrees), stream.Config{View: stream.Quiver})
			var ink, ahead, furthest, widest float64
			for i, v := range cell.Planes[0] {
				if x, y := float64(i%16-8), float64(i/16-8); v > 128 {
					along := x*cos + y*sin
					ink, ahead, furthest, widest = ink+v, ahead+v*along, max(furthest, math.Abs(along)), max(widest, math.Abs(y*cos-x*sin))
				}
			}
			// A head puts more of the ink in front.
			if ahead /= ink; furthest < 5.5 || widest > 3 || (ahead > 0.3) != headed || ahead < -0.3 {
				t.Errorf("%s of a ramp at %v° reaches %.1f along and %.1f aside, with its ink %.2f ahead", text, degrees, furthest, widest, ahead)
			}
		}
	}
	if peak := st.Run(t, "sobel", evenPicture(40, 40, 9), stream.Config{View: stream.Quiver}).Peak(); peak != 0 {
		t.Errorf("a flat picture has arrows as bright as %v", peak)
	}
}

func TestAViewThatDoesNotSuitSaysWhatWould(t *testing.T) {
	for _, view := range []stream.View{stream.Hue, stream.Quiver} {
		for _, text := range []string{"canny", "gaborbank"} {
			_, err := stream.Build(text, stream.Config{Width: 9, Height: 9, View: view})
			if message := fmt.Sprint(err); !strings.Contains(message, "shows directions") || !strings.Contains(message, "sobel") || !strings.Contains(message, "auto") {
				t.Errorf("view %s of %s: %v", view, text, err)
			}
		}
	}
}

var directionalResults = []string{"sobel", "dgauss=4", "sobel,threshold=9", "sobel,gain=0", "sobel,gain=1450000", "sobel,direction", "energy=1", "sobel,tensor,orientation"}

func TestAViewerShowsWhatThePipelineWould(t *testing.T) {
	for i, text := range directionalResults {
		for _, view := range scalingViews {
			eachSample(i, func(p st.Picture, config stream.Config) {
				exact := st.Build(t, text, p, config)
				viewer, err := stream.NewViewer(exact.Output(), view)
				var got *st.Collector
				for frame := 0; frame < 2 && err == nil; frame++ {
					got = st.NewCollector(viewer.Output())
					err = exact.Filter(p.Frame(), stream.RowFunc(func(row stream.Row) error { return viewer.Push(row, got) }))
				}
				if err != nil {
					t.Fatalf("view %s of %s: %v", view, text, err)
				}
				config.View = view
				samePictures(t, text, got.Picture, st.Run(t, text, p, config), 0)
			})
		}
	}
}

func TestViewsObeyTheEngine(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 4))
	picture := st.Join(st.Scene(rng, 70, 150), st.Scene(rng, 70, 150), st.Noise(rng, 70, 150))
	for i, text := range directionalResults {
		for _, view := range scalingViews {
			obeysTheEngine(t, text, picture, stream.Config{View: view, Color: i%2 == 0})
		}
	}
}

// obeysTheEngine checks that threads change nothing, running allocates nothing, and the plan's memory
// covers what a pipeline holds.
func obeysTheEngine(t *testing.T, text string, picture st.Picture, config stream.Config) {
	t.Helper()
	name, want, frame := fmt.Sprintf("%.40s with %+v", text, config), st.Run(t, text, picture, config), picture.Frame()
	config.Threads = 3
	samePictures(t, name, st.Run(t, text, picture, config), want, 0)

	config.Threads = 1
	if heap := st.Measure(func() *stream.Pipeline { return st.Build(t, text, picture, config) }); heap.Held > heap.Planned {
		t.Errorf("%s holds %d bytes, but plans %d", name, heap.Held, heap.Planned)
	}
	p := st.Build(t, text, picture, config)
	dst := make([]byte, p.Output().RowBytes()*p.Output().Height)
	var err error
	if allocations := testing.AllocsPerRun(4, func() { err = p.FilterInto(dst, frame) }); allocations != 0 || err != nil {
		t.Errorf("%s allocates %v times: %v", name, allocations, err)
	}
}
