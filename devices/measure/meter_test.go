package measure_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

// frame is a source's luma and a result made from it, either of which may be empty.
type frame struct {
	luma   [][]byte
	format stream.Format
	rows   []stream.Row
}

func (f frame) feed(t testing.TB, m *measure.Meter) measure.Values {
	source := stream.Frame{Height: len(f.luma)}
	if f.luma != nil {
		source.Width = len(f.luma[0])
	}
	must(t, m.BeginFrame(source, f.format))
	for _, row := range f.luma {
		m.SourceRow(row)
	}
	for _, row := range f.rows {
		must(t, m.WriteRow(row))
	}
	must(t, m.EndFrame())
	return m.Values()
}

func must(t testing.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

// result makes rows of a format from a function of place and plane.
func result(f stream.Format, sample func(x, y, plane int) int64) frame {
	rows := make([]stream.Row, f.Height)
	for y := range rows {
		row := stream.Row{Y: y}
		for p := range f.Planes() {
			row.Planes = append(row.Planes, fixedpoint.Bytes(make([]int32, f.Width))[:f.Width*f.Samples.Lane().Size()])
			for x := range f.Width {
				switch v := sample(x, y, p); f.Samples.Lane() {
				case fixedpoint.Uint8:
					row.Planes[p][x] = uint8(v)
				case fixedpoint.Int16:
					row.Int16(p)[x] = int16(v)
				default:
					row.Int32(p)[x] = int32(v)
				}
			}
		}
		rows[y] = row
	}
	return frame{format: f, rows: rows}
}

// texture is a picture that NumPy can make too: (7x² + 13y² + 29xy + 3x) mod 256.
func texture(width, height int) [][]byte {
	rows := make([][]byte, height)
	for y := range rows {
		for x := range width {
			rows[y] = append(rows[y], byte(7*x*x+13*y*y+29*x*y+3*x))
		}
	}
	return rows
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(b) }

// The figures are cv2.Laplacian(texture, cv2.CV_64F).var().
func TestFocusEqualsOpenCV(t *testing.T) {
	meter := measure.NewMeter()
	for _, c := range []struct {
		width, height int
		want          float64
	}{
		{1, 1, 0.0},
		{7, 1, 25529.95918367347},
		{1, 7, 30644.244897959183},
		{2, 2, 8790.0},
		{3, 2, 14922.222222222224},
		{2, 3, 16104.888888888889},
		{33, 5, 106682.64815426998},
		{640, 480, 109752.49720920135},
		{17, 19, 108281.2488953215},
	} {
		if got := (frame{luma: texture(c.width, c.height)}).feed(t, meter).Focus; !near(got, c.want) {
			t.Errorf("%dx%d: focus %v, want %v", c.width, c.height, got, c.want)
		}
	}
}

func TestFocusOfTheWidestCheckerboard(t *testing.T) {
	luma := [][]byte{make([]byte, stream.MaxWidth), make([]byte, stream.MaxWidth)}
	for x := range stream.MaxWidth {
		luma[x%2][x] = 255
	}
	if got := (frame{luma: luma}).feed(t, measure.NewMeter()).Focus; got != 1020*1020 {
		t.Errorf("focus %v, want 1020²", got)
	}
}

func TestValuesAreInTrueUnits(t *testing.T) {
	format := stream.Format{Width: 4, Height: 1, Kind: stream.Vector, Channels: 2, Samples: fixedpoint.Format{Min: -99, Max: 99, Frac: 2}}
	vectors := [][2]int64{{0, 0}, {-12, 16}, {0, -4}, {0, 0}}
	got := result(format, func(x, _, p int) int64 { return vectors[x][p] }).feed(t, measure.NewMeter())
	if want := (measure.Values{Edges: 0.5, Mean: 1.5, Peak: 5}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func everyFormat(visit func(stream.Format)) {
	channels := map[stream.Kind]int{stream.Scalar: 1, stream.Angle: 1, stream.Vector: 2, stream.Tensor: 3, stream.Stack: 4}
	for _, samples := range []fixedpoint.Format{
		fixedpoint.Byte(),
		{Min: -1020, Max: 1020},
		{Min: -23169, Max: 23169, Frac: 4},
		{Min: math.MinInt16, Max: math.MaxInt16, Frac: 7},
		{Min: math.MinInt32, Max: math.MaxInt32, Frac: 12},
	} {
		for _, kind := range []stream.Kind{stream.Scalar, stream.Angle, stream.Vector, stream.Tensor, stream.Stack} {
			for _, color := range []bool{false, true} {
				visit(stream.Format{Width: 70, Height: 3, Kind: kind, Channels: channels[kind], Color: color, Samples: samples})
			}
		}
	}
}

func TestEveryFormatAgainstTheDefinition(t *testing.T) {
	random, meter := rand.New(rand.NewPCG(1, 2)), measure.NewMeter()
	everyFormat(func(f stream.Format) {
		f.Width = 1 + random.IntN(100)
		pixels := make([][]float64, f.Width*f.Height)
		got := result(f, func(x, y, _ int) int64 {
			low, high := f.Samples.Min, f.Samples.Max
			v := []int64{0, 0, low, high, low + random.Int64N(high-low)}[random.IntN(5)]
			pixels[y*f.Width+x] = append(pixels[y*f.Width+x], float64(v))
			return v
		}).feed(t, meter)

		var want measure.Values
		for _, pixel := range pixels {
			size := 0.0
			for p, v := range pixel {
				if f.Kind == stream.Vector {
					v = math.Round(math.Hypot(v, pixel[p^1]))
				}
				size = max(size, math.Ldexp(math.Abs(v), -f.Samples.Frac))
			}
			if size > 0 {
				want.Edges += 1 / float64(len(pixels))
			}
			want.Mean += size / float64(len(pixels))
			want.Peak = max(want.Peak, size)
		}
		if !near(got.Edges, want.Edges) || !near(got.Mean, want.Mean) || got.Peak != want.Peak {
			t.Errorf("%+v: got %+v, want %+v", f, got, want)
		}
	})
}

func TestMeterAllocatesNothingAfterTheFirstFrame(t *testing.T) {
	everyFormat(func(f stream.Format) {
		input, meter := result(f, func(x, _, _ int) int64 { return int64(x) }), measure.NewMeter()
		input.luma = texture(f.Width, f.Height)
		if n := testing.AllocsPerRun(3, func() { input.feed(t, meter) }); n != 0 {
			t.Errorf("%+v: %v allocations a frame", f, n)
		}
	})
}

func grey(width, height int) stream.Format {
	return stream.Format{Width: width, Height: height, Kind: stream.Scalar, Channels: 1, Samples: fixedpoint.Byte()}
}

func TestAFrameThatBreaksOffLeavesNoTrace(t *testing.T) {
	whole := result(grey(9, 4), func(x, y, _ int) int64 { return int64(x * y) })
	whole.luma = texture(9, 4)
	meter := measure.NewMeter()
	want := whole.feed(t, meter)

	must(t, meter.BeginFrame(stream.Frame{Width: 9, Height: 4}, whole.format))
	meter.SourceRow(whole.luma[3])
	must(t, meter.WriteRow(whole.rows[3]))
	if got := meter.Values(); got != want {
		t.Errorf("within a frame: got %+v, want the last whole frame's %+v", got, want)
	}
	if got := whole.feed(t, meter); got != want {
		t.Errorf("after it: got %+v, want %+v", got, want)
	}
}

func TestARowBeforeBeginFrameIsAnError(t *testing.T) {
	if measure.NewMeter().WriteRow(stream.Row{Planes: [][]byte{{1}}}) == nil {
		t.Error("no error")
	}
}

func BenchmarkMeter1080p(b *testing.B) {
	gradient := grey(1920, 1080)
	gradient.Kind, gradient.Channels, gradient.Samples = stream.Vector, 2, fixedpoint.Format{Min: -1020, Max: 1020}
	color := grey(1920, 1080)
	color.Color = true
	for name, format := range map[string]stream.Format{"grey": grey(1920, 1080), "gradient": gradient, "color": color} {
		b.Run(name, func(b *testing.B) {
			input, meter := result(format, func(x, y, _ int) int64 { return int64(x * y % 200) }), measure.NewMeter()
			input.luma = texture(1920, 1080)
			for b.Loop() {
				input.feed(b, meter)
			}
		})
	}
}
