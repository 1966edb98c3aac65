package pattern

import (
	"bytes"
	"context"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"testing"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/stream"
)

func frames(t testing.TB, open func(Options) (stream.Source, error), o Options) []stream.Frame {
	t.Helper()
	all, err := ft.ReadAll(open(o))
	if ft.Must(t, err); len(all) != o.Frames {
		t.Fatalf("got %d frames, want %d", len(all), o.Frames)
	}
	return all
}

// The sums hold every CPU to the same pixels. After a change to a pattern, look at it and renew them.
func TestSamePixelsEverywhere(t *testing.T) {
	for _, c := range []struct {
		open    func(Options) (stream.Source, error)
		options Options
		want    uint32
	}{
		{Demo, Options{Frames: 1}, 0xb64bbd49},
		{Demo, Options{Width: 427, Height: 240, Color: true, Frames: 2, Rate: stream.Rate{Num: 1, Den: 1e8}}, 0x1da18e3c},
		{Chart, Options{Frames: 1}, 0xf4e66269},
	} {
		if got := crc32.ChecksumIEEE(frames(t, c.open, c.options)[c.options.Frames-1].Pix); got != c.want {
			t.Errorf("%+v has the sum %#08x, want %#08x", c.options, got, c.want)
		}
	}
}

func TestAnySize(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {2, 3}, {1, 500}, {stream.MaxWidth, 1}, {3000, 40}, {33, 17}} {
		o := Options{Width: size[0], Height: size[1], Frames: 1}
		frames(t, Chart, o)
		gray := frames(t, Demo, o)[0].Pix
		o.Color = true
		rgb, luma := frames(t, Demo, o)[0].Pix, make([]byte, len(gray))
		for i := range luma {
			luma[i] = byte((299*int(rgb[3*i]) + 587*int(rgb[3*i+1]) + 114*int(rgb[3*i+2]) + 500) / 1000)
		}
		ft.Near(t, gray, luma, 4)
	}
	for _, open := range []func(Options) (stream.Source, error){Demo, Chart} {
		source, err := open(Options{Width: stream.MaxWidth, Height: math.MaxInt32})
		ft.Must(t, err)
		frame, err := source.Next(t.Context())
		ft.Must(t, err)
		if row, err := frame.Row(0); err != nil || len(row) != stream.MaxWidth || row[0] == 0 {
			t.Errorf("the largest frame starts with %.8x, %v", row, err)
		}
		_, err = open(Options{Width: 5})
		ft.Says(t, err, "5x0")
	}
}

func TestSpeedIgnoresRate(t *testing.T) {
	slow := frames(t, Demo, Options{Width: 80, Height: 60, Frames: 2, Rate: stream.Rate{Num: 5, Den: 1}})
	fast := frames(t, Demo, Options{Width: 80, Height: 60, Frames: 3, Rate: stream.Rate{Num: 10, Den: 1}})
	if ft.Same(t, slow, fast[0], fast[2]); bytes.Equal(slow[0].Pix, slow[1].Pix) {
		t.Error("nothing moves")
	}
}

func TestChartScales(t *testing.T) {
	const width, height = 2048, 8
	pix := frames(t, Chart, Options{Width: width, Height: height, Frames: 1})[0].Pix
	for y := range height {
		phase := 0.0
		for x := range width {
			want := 128 + 127*math.Exp2(float64(y-7))*math.Sin(2*math.Pi*phase)
			if got := pix[y*width+x]; math.Abs(float64(got)-want) > 1.5 {
				t.Fatalf("(%d, %d) is %d, want %.1f", x, y, got, want)
			}
			phase += math.Exp2(-7*float64(width-1-x)/(width-1)) / 3
		}
	}
}

// Triangles, some of them partly outside, against a count of points in each pixel.
func TestCoverageIsArea(t *testing.T) {
	const size, grid = 6, 32
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var corners [3]point
		for i := range corners {
			corners[i] = point{random.Int64N(2*size*pixel) - size*pixel/2, random.Int64N(2*size*pixel) - size*pixel/2}
		}
		r := newRaster(size, 1)
		for i, c := range corners {
			r.addEdge(c, corners[(i+1)%3])
		}
		r.addShape(newPaint(flat(0xffffffff), 1))
		for y := range int64(size) {
			var inside [size]int
			for i := range int64(size * grid * grid) {
				p, left := point{i/grid*pixel/grid + pixel/grid/2, y*pixel + i%grid*pixel/grid + pixel/grid/2}, 0
				for j, a := range corners {
					if b := corners[(j+1)%3]; (b.x-a.x)*(p.y-a.y) > (b.y-a.y)*(p.x-a.x) {
						left++
					}
				}
				if left%3 == 0 {
					inside[p.x/pixel]++
				}
			}
			want := make([]byte, size)
			for x, n := range inside {
				want[x] = byte(255 * n / (grid * grid))
			}
			clear(r.pixels)
			ft.Near(t, r.row(int(y)), want, 8)
		}
	}
}

func BenchmarkDemo(b *testing.B) {
	for _, o := range []Options{{Width: 640, Height: 480}, {Width: 640, Height: 480, Color: true}, {Width: 1920, Height: 1080}} {
		b.Run(fmt.Sprintf("%dx%d/color=%v", o.Width, o.Height, o.Color), func(b *testing.B) {
			source, err := Demo(o)
			b.ReportAllocs()
			for b.Loop() {
				var frame stream.Frame
				frame, err = source.Next(context.Background())
				for y := 0; y < frame.Height && err == nil; y++ {
					_, err = frame.Row(y)
				}
			}
			ft.Must(b, err)
		})
	}
}
