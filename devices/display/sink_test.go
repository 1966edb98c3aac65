package display_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/display/displaytest"

	"github.com/edgerow/edgerow/devices/display"
	"github.com/edgerow/edgerow/devices/display/internal/standin"
	"github.com/edgerow/edgerow/devices/internal/y4m"
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

// result is a frame of rows for a Sink.
type result struct {
	format stream.Format
	rows   []stream.Row
}

func newResult(width, height int, inColor bool, samples fixedpoint.Format, at func(x, y, plane int) int) result {
	r := result{format: stream.Format{Width: width, Height: height, Kind: stream.Scalar, Channels: 1, Color: inColor, Samples: samples}}
	for y := range height {
		row := stream.Row{Y: y}
		for p := range r.format.Planes() {
			narrow, wide := make([]uint8, width), make([]int16, width)
			for x := range width {
				wide[x] = int16(at(x, y, p))
				narrow[x] = uint8(wide[x])
			}
			if samples.Lane() == fixedpoint.Int16 {
				narrow = fixedpoint.Bytes(wide)
			}
			row.Planes = append(row.Planes, narrow)
		}
		r.rows = append(r.rows, row)
	}
	return r
}

func flat(width, height, level int) result {
	return newResult(width, height, false, fixedpoint.Byte(), func(int, int, int) int { return level })
}

func (r result) show(sink stream.Sink) error {
	if err := sink.BeginFrame(stream.Frame{}, r.format); err != nil {
		return err
	}
	for _, row := range r.rows {
		if err := sink.WriteRow(row); err != nil {
			return err
		}
	}
	return sink.EndFrame()
}

func newDrawer(bounds image.Rectangle) (*image.NRGBA, *display.Sink) {
	drawer := &displaytest.Drawer{Img: image.NewNRGBA(bounds)}
	return drawer.Img, display.NewSink(drawer, display.Options{Share: 1})
}

// lit returns the bounds and the number of the pixels that are not black.
func lit(picture image.Image) (bounds image.Rectangle, count int) {
	all := picture.Bounds()
	for y := all.Min.Y; y < all.Max.Y; y++ {
		for x := all.Min.X; x < all.Max.X; x++ {
			if r, g, b, _ := picture.At(x, y).RGBA(); r|g|b != 0 {
				bounds, count = bounds.Union(image.Rect(x, y, x+1, y+1)), count+1
			}
		}
	}
	return bounds, count
}

func TestPicturesKeepTheirShapeAndLeaveNothingBehind(t *testing.T) {
	screen, sink := newDrawer(image.Rect(10, 20, 74, 68))
	for _, c := range []struct {
		width, height int
		want          image.Rectangle
	}{
		{640, 480, image.Rect(10, 20, 74, 68)},
		{192, 108, image.Rect(10, 26, 74, 62)},
		{3, 6, image.Rect(30, 20, 54, 68)},
		{1, 1, image.Rect(18, 20, 66, 68)},
		{stream.MaxWidth, 1, image.Rect(10, 43, 74, 44)},
		{1, 5000, image.Rect(41, 20, 42, 68)},
	} {
		must(t, flat(c.width, c.height, 200).show(sink))
		if got, count := lit(screen); got != c.want || count != got.Dx()*got.Dy() {
			t.Errorf("%dx%d lights %d pixels in %v, want all of %v", c.width, c.height, count, got, c.want)
		}
	}
}

func TestALonePixelSurvivesAnyShrink(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	screen, sink := newDrawer(image.Rect(0, 0, 20, 20))
	for range 100 {
		size := 20 + random.IntN(100)
		anywhere := func() int { return []int{0, size - 1, random.IntN(size)}[random.IntN(3)] }
		frame, x, y := flat(size, size, 0), anywhere(), anywhere()
		frame.rows[y].Planes[0][x] = 255
		must(t, frame.show(sink))
		got, count := lit(screen)
		near := image.Rect(0, 0, 2, 2).Add(image.Pt(x, y).Mul(20).Div(size))
		if count != 1 || !got.In(near) || screen.NRGBAAt(got.Min.X, got.Min.Y) != (color.NRGBA{255, 255, 255, 255}) {
			t.Fatalf("pixel %d,%d of %d² lights %d pixels in %v, or is dimmed", x, y, size, count, got)
		}
	}
}

func TestDarkLinesOfASignedResultSurviveToo(t *testing.T) {
	lines := map[int]int{1: -100, 2: 20, 9: 90, 10: -30}
	exact := newResult(16, 16, false, fixedpoint.Format{Min: -255, Max: 255}, func(x, y, _ int) int { return lines[x] * (y % 2) })
	view := newResult(16, 16, false, fixedpoint.Byte(), func(x, y, _ int) int { return 128 + lines[x]*(y%2) })
	for _, frame := range []result{exact, view} {
		screen, sink := newDrawer(image.Rect(0, 0, 4, 4))
		for range 2 {
			must(t, frame.show(sink))
			for x, want := range []uint8{28, 128, 218, 128} {
				if got := screen.NRGBAAt(x, 2).G; got != want {
					t.Errorf("%v: column %d is %d, want %d", frame.format.Samples, x, got, want)
				}
			}
		}
	}
}

func TestTheBackgroundFollowsThePicture(t *testing.T) {
	screen, sink := newDrawer(image.Rect(0, 0, 10, 10))
	for _, c := range []struct{ paper, ink int }{{10, 250}, {240, 30}, {0, 90}} {
		grid := newResult(80, 80, false, fixedpoint.Byte(), func(x, y, _ int) int {
			if x%8 == 0 || y%8 == 0 {
				return c.ink
			}
			return c.paper
		})
		must(t, errors.Join(grid.show(sink), grid.show(sink)))
		if got := screen.NRGBAAt(5, 5).G; int(got) != c.ink {
			t.Errorf("a grid of %d on %d shows as %d", c.ink, c.paper, got)
		}
	}
}

func TestAnEdgeMapIsOnBlackHoweverFullItIs(t *testing.T) {
	screen, sink := newDrawer(image.Rect(0, 0, 4, 4))
	frame := newResult(16, 16, false, fixedpoint.Byte(), func(x, _, _ int) int { return 255 * min(x%4, 1) })
	frame.format.Binary = true
	must(t, frame.show(sink))
	if _, count := lit(screen); count != 16 {
		t.Errorf("%d pixels are lit, want all 16", count)
	}
}

func TestAColourPictureArrivesThroughSPI(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		glass := standin.Attach(t, oblong)
		sink := display.NewSink(open(t, "st7789:320x240"), display.Options{})
		picture := card(image.Pt(160, 120))
		frame := newResult(160, 120, true, fixedpoint.Byte(), func(x, y, p int) int { return int(picture.Pix[picture.PixOffset(x, y)+p]) })

		must(t, sink.BeginFrame(stream.Frame{}, frame.format))
		for _, row := range frame.rows[:13] {
			must(t, sink.WriteRow(row))
		}
		if got, _ := lit(glass.Picture()); got != image.Rect(224, 0, 240, 320) {
			t.Errorf("%v is lit, want the first strip alone", got)
		}

		must(t, frame.show(sink)) // the frame before broke off
		doubled := paint(image.Pt(320, 240), func(x, y int) color.RGBA { return picture.RGBAAt(x/2, y/2) })
		wantPicture(t, glass.Picture(), clockwise(doubled, 1))
		if n := testing.AllocsPerRun(2, func() { must(t, frame.show(sink)) }); n != 0 {
			t.Errorf("%v allocations a frame", n)
		}

		glass.Fault = errors.New("bus error")
		wantError(t, frame.show(sink), "bus error")
		glass.Fault = nil
	})
}

func TestASlowPanelTakesOnlyItsShareOfTheTime(t *testing.T) {
	for share, want := range map[float64]float64{0: 0.25, 0.5: 0.5, 1: 20.0 / 21} {
		synctest.Test(t, func(t *testing.T) {
			glass := standin.Attach(t, image.Rect(110, 150, 130, 170))
			sink := display.NewSink(open(t, "st7789:20x20:speed=330kHz"), display.Options{Share: share})
			glass.Slow = true // 20 ms a frame
			frame, start := flat(20, 20, 255), time.Now()
			const frames, between = 600, time.Millisecond
			for range frames {
				must(t, frame.show(sink))
				time.Sleep(between)
			}
			if got := 1 - float64(frames*between)/float64(time.Since(start)); got > want+0.02 || got < want-0.02 {
				t.Errorf("share %v: drawing took %.3f of the time, want %.3f", share, got, want)
			}
		})
	}
}

func TestAPanelWithNoPixelsIsAnError(t *testing.T) {
	_, sink := newDrawer(image.Rectangle{})
	wantError(t, flat(4, 4, 0).show(sink), "cannot show 4x4")
}

func TestEdgesOfARecordingReachThePanelUnbroken(t *testing.T) {
	stages, err := stream.Parse("binomial=5,canny")
	must(t, err)
	file := bytes.NewBufferString("YUV4MPEG2 W960 H480 F25:1 Cmono\nFRAME\n")
	for range 480 {
		file.Write(make([]byte, 402))
		file.Write(bytes.Repeat([]byte{200}, 960-402))
	}
	synctest.Test(t, func(t *testing.T) {
		src, err := y4m.NewSource(file, y4m.Options{Name: "step.y4m"})
		must(t, err)
		defer src.Close()
		glass := standin.Attach(t, square)
		must(t, stream.Run(t.Context(), src, display.NewSink(open(t, "st7789"), display.Options{}), stream.Config{}, stages...))
		want := black(square.Size())
		for y := 60; y < 180; y++ {
			want.SetRGBA(100, y, color.RGBA{0xF8, 0xFC, 0xF8, 255})
		}
		wantPicture(t, glass.Picture(), want)
	})
}

func TestTheChosenViewIsUsed(t *testing.T) {
	drawer := &displaytest.Drawer{Img: image.NewNRGBA(square)}
	wantError(t, flat(4, 4, 0).show(display.NewSink(drawer, display.Options{View: "sepia"})), "sepia")
}

func BenchmarkSink1080p(b *testing.B) {
	_, sink := newDrawer(square)
	frame := newResult(1920, 1080, false, fixedpoint.Byte(), func(x, y, _ int) int { return 255 * (x * y % 11 / 10) })
	for b.Loop() {
		must(b, frame.show(sink))
	}
}
