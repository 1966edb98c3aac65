package stages_test

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// What the tests of the linear stages share.

// linearTrial is a picture, with the stages that make the input of the stage on trial from it.
type linearTrial struct {
	source st.Picture
	before string
	config stream.Config
}

// linearTrials covers pictures of each kind, every lane with and without fraction bits, and colour.
// Successive salts pair them with each border.
func linearTrials(salt int) []linearTrial {
	rng := rand.New(rand.NewPCG(5, uint64(salt)))
	faint := func(p st.Picture) st.Picture {
		return p.Map(func(v float64) float64 { return 230 + math.Floor(v/16) })
	}
	scene := st.Scene(rng, 70, 36)
	trials := []linearTrial{
		{source: scene}, {source: faint(scene)}, {source: faint(st.Noise(rng, 70, 36))}, {source: st.Extremes(rng, 67, 36)},
		{source: st.Noise(rng, 33, 7)}, {source: st.Noise(rng, 2, 3)}, {source: st.Noise(rng, 1, 1)},
		{source: scene, before: "sobel,x"}, {source: scene, before: "central,y"},
		{source: scene, before: "sobel,x,gain=100"}, {source: scene, before: "dgauss=3,x"},
		{source: st.Join(scene, st.Noise(rng, 70, 36), faint(scene)), config: stream.Config{Color: true, Threads: 2}},
	}
	for i := range trials {
		trials[i].config.Border = st.Borders[(i+salt)%len(st.Borders)]
		if trials[i].before == "" {
			trials[i].before = "copy"
		}
	}
	return trials
}

// run returns the stage's input and its result, and the value of the input's last bit.
func (c linearTrial) run(t *testing.T, text string) (in, out st.Picture, unit float64) {
	t.Helper()
	unit = st.Build(t, c.before, c.source, c.config).Output().Samples.Value(1)
	return st.Run(t, c.before, c.source, c.config), st.Run(t, c.before+","+text, c.source, c.config), unit
}

// leastPeak is for a true result that all but cancels, such as a wide derivative of a few pixels. A
// result that fills 32 bits is then allowed to be wrong in its last two.
func (c linearTrial) leastPeak(t *testing.T, text string) float64 {
	if out := st.Build(t, c.before+","+text, c.source, c.config).Output().Samples; out.Peak() > 1<<28 || out.Frac == 52 {
		return out.Value(2) / 0.005
	}
	return 0
}

func (c linearTrial) String() string {
	return fmt.Sprintf("after %s on %dx%d, border %s", c.before, c.source.Width, c.source.Height, c.config.Border)
}

// tapRows is a kernel as it lies on the picture, anchored at half its size.
type tapRows = [][]float64

func tapsAround(radius int, f func(x, y float64) float64) tapRows {
	rows := make(tapRows, 2*radius+1)
	for j := range rows {
		for i := range rows {
			rows[j] = append(rows[j], f(float64(i-radius), float64(j-radius)))
		}
	}
	return rows
}

func tapsProduct(across, down []float64) (rows tapRows) {
	for _, tap := range down {
		row := make([]float64, len(across))
		for i := range row {
			row[i] = tap * across[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func tapsAt(p st.Picture, kernel tapRows, x, y int, border stream.Border) (sum float64) {
	for j, row := range kernel {
		for i, tap := range row {
			if tap != 0 {
				sum += tap * p.Beyond(x+i-len(row)/2, y+j-len(kernel)/2, border)
			}
		}
	}
	return sum
}

// A linearBound returns the value expected for a true one, and the error allowed.
type linearBound func(want, peak, unit float64) (expected, tolerance float64)

func shareOfPeak(share float64) linearBound {
	return func(want, peak, _ float64) (float64, float64) { return want, share * peak }
}

// lastBits rounds as a smoother does. The nudge keeps floats from deciding a tie.
func lastBits(n float64) linearBound {
	return func(want, _, unit float64) (float64, float64) { return st.HalfUp(want/unit+1e-6) * unit, n * unit }
}

// holdToKernels checks a stage against one kernel for each channel that it makes of a plane. The
// larger the kernels, the fewer pixels it looks at.
func holdToKernels(t *testing.T, text string, bound linearBound, kernels ...tapRows) {
	t.Helper()
	for _, trial := range linearTrials(int(crc32.ChecksumIEEE([]byte(text)) >> 8)) {
		in, got, unit := trial.run(t, text)
		if len(got.Planes) != len(in.Planes)*len(kernels) {
			t.Fatalf("%s %v has %d planes", text, trial, len(got.Planes))
		}
		peak, stride := max(got.Peak(), trial.leastPeak(t, text)), 1+len(kernels[0])*len(kernels[0][0])/40*2
		for p, plane := range got.Planes {
			for i := len(plane) - 1; i >= 0; i -= stride {
				x, y := i%got.Width, i/got.Width
				want, tolerance := bound(tapsAt(in.Plane(p/len(kernels)), kernels[p%len(kernels)], x, y, trial.config.Border), peak, unit)
				if !(math.Abs(plane[i]-want) <= tolerance) {
					t.Fatalf("%s %v: plane %d at (%d, %d) is %v, want %v within %v", text, trial, p, x, y, plane[i], want, tolerance)
				}
			}
		}
	}
}

func samePictures(t *testing.T, what string, got, want st.Picture, tolerance float64) {
	t.Helper()
	if err := st.Compare(got, want, tolerance); err != nil {
		t.Errorf("%s: %v", what, err)
	}
}

func filtered(t *testing.T, text string, p st.Picture) st.Picture {
	t.Helper()
	return st.Run(t, text, p, stream.Config{})
}

func evenPicture(width, height int, level float64) st.Picture {
	return st.Draw(width, height, func(int, int) float64 { return level })
}

// impulseAt returns a picture that is 0 but for one pixel.
func impulseAt(width, height, column, row int, level float64) st.Picture {
	p := evenPicture(width, height, 0)
	p.Planes[0][row*width+column] = level
	return p
}

func refusedWith(t *testing.T, text, phrase string) {
	t.Helper()
	if _, err := stream.Build(text, stream.Config{Width: 64, Height: 48}); err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("%.60s: got %v, want an error with %q", text, err, phrase)
	}
}
