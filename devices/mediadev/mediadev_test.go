package mediadev

import (
	"context"
	"errors"
	"image"
	"image/color"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pion/mediadevices/pkg/driver"
	"github.com/pion/mediadevices/pkg/io/video"
	"github.com/pion/mediadevices/pkg/prop"

	"github.com/edgerow/edgerow/stream"
)

// clip plays its images once, and counts those that are not released yet.
type clip struct {
	images []image.Image
	held   int
}

func (c *clip) Read() (image.Image, func(), error) {
	if len(c.images) == 0 {
		return nil, nil, io.EOF
	}
	img := c.images[0]
	c.images = c.images[1:]
	c.held++
	return img, func() { c.held-- }, nil
}

func TestEverySubsamplingWholeAndCropped(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for ratio := image.YCbCrSubsampleRatio444; ratio <= image.YCbCrSubsampleRatio410; ratio++ {
		whole := image.NewYCbCr(image.Rect(0, 0, 11, 7), ratio)
		for _, plane := range [][]byte{whole.Y, whole.Cb, whole.Cr} {
			for i := range plane {
				plane[i] = byte(random.Uint32())
			}
		}
		for _, bounds := range []image.Rectangle{whole.Rect, image.Rect(3, 1, 10, 6)} {
			img := whole.SubImage(bounds)
			luma, _ := new(converter).frame(img)
			rgb, _ := (&converter{Options: Options{Color: true}}).frame(img)
			for y := range bounds.Dy() {
				for x := range bounds.Dx() {
					c := whole.YCbCrAt(bounds.Min.X+x, bounds.Min.Y+y)
					r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
					for i, want := range []byte{r, g, b} {
						if d := int(rgb.Pix[y*rgb.Stride+3*x+i]) - int(want); d < -1 || d > 1 || luma.Pix[y*luma.Stride+x] != c.Y {
							t.Fatalf("%v in %v differs at %d,%d", ratio, bounds, x, y)
						}
					}
				}
			}
		}
	}
}

func TestSourceReleasesEachImage(t *testing.T) {
	white := &image.YCbCr{Y: []byte{235}, Cb: []byte{128}, Cr: []byte{128}, YStride: 1, CStride: 1, Rect: image.Rect(0, 0, 1, 1)}
	in := &clip{images: []image.Image{white, nil, image.NewGray(image.Rectangle{}), white, white}}
	src := NewSource(in, Options{Color: true, StudioRange: true})
	for i, good := range []bool{true, false, false, true} {
		f, err := src.Next(t.Context())
		if in.held != 1 || good != (err == nil) || good && (f.Sequence != uint64(i) || !slices.Equal(f.Pix, []byte{255, 255, 255})) {
			t.Fatalf("image %d: got %+v, %v, with %d held", i, f, err, in.held)
		}
	}
	src.Close()
	if _, err := src.Next(t.Context()); in.held != 0 || !errors.Is(err, fs.ErrClosed) {
		t.Errorf("after closing, got %v with %d held", err, in.held)
	}
}

func TestReaderThatBlocks(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		in := &clip{images: []image.Image{image.NewGray(image.Rect(0, 0, 1, 1))}}
		src := NewSource(video.ReaderFunc(func() (image.Image, func(), error) {
			time.Sleep(time.Hour)
			return in.Read()
		}), Options{})
		defer src.Close()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := src.Next(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
		for _, want := range []error{nil, io.EOF} { // the read that was under way is not lost
			if _, err := src.Next(t.Context()); !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
	})
}

type recorder struct{ asked prop.Media }

func (*recorder) Open() error  { return nil }
func (*recorder) Close() error { return nil }

func (*recorder) Properties() []prop.Media {
	return []prop.Media{{Video: prop.Video{Width: 640, Height: 480, FrameRate: 30}}, {Video: prop.Video{Width: 320, Height: 240, FrameRate: 60}}}
}

func (r *recorder) VideoRecord(p prop.Media) (video.Reader, error) {
	r.asked = p
	return new(clip), nil
}

func TestOpen(t *testing.T) {
	r := new(recorder)
	if err := driver.GetManager().Register(r, driver.Info{Label: t.Name()}); err != nil {
		t.Fatal(err)
	}
	d := driver.GetManager().Query(func(d driver.Driver) bool { return d.Info().Label == t.Name() })[0]
	defer driver.GetManager().Delete(d.ID())

	src, err := Open(d, prop.Media{Video: prop.Video{Width: 320}}, Options{})
	if err != nil || r.asked.Video != (prop.Video{Width: 320, Height: 240, FrameRate: 60}) {
		t.Fatalf("asked for %+v, and got %v", r.asked.Video, err)
	}
	if _, err := Open(d, prop.Media{}, Options{}); err == nil || d.Status() != driver.StateRunning {
		t.Errorf("a second opening gave %v, and left the driver %s", err, d.Status())
	}
	if err := src.Close(); err != nil || d.Status() != driver.StateClosed {
		t.Errorf("closing gave %v, and left the driver %s", err, d.Status())
	}
}

func transformed(t *testing.T, pipeline string, config stream.Config, in video.Reader) video.Reader {
	stages, err := stream.Parse(pipeline)
	if err != nil {
		t.Fatal(err)
	}
	return Transform(TransformOptions{Config: config}, stages...)(in)
}

func TestTransformFollowsTheSize(t *testing.T) {
	gray := func(side int) image.Image {
		return &image.Gray{Pix: slices.Repeat([]byte{byte(side)}, side*side), Stride: side, Rect: image.Rect(0, 0, side, side)}
	}
	in := &clip{images: []image.Image{gray(8), gray(2), gray(2), gray(5)}}
	out := transformed(t, "crop=1:1:3:3", stream.Config{}, in)
	for _, side := range []byte{8, 2, 2, 5} {
		img, _, err := out.Read()
		if _, refused := errors.AsType[*stream.StageError](err); refused != (side == 2) || in.held != 0 {
			t.Fatalf("side %d: got %v, with %d held", side, err, in.held)
		}
		if err == nil && (img.Bounds().Dx() != 3 || img.At(2, 2) != color.YCbCr{Y: side, Cb: 128, Cr: 128}) {
			t.Errorf("side %d: got %+v", side, img)
		}
	}
	if _, _, err := out.Read(); !errors.Is(err, io.EOF) {
		t.Errorf("got %v", err)
	}
}

func TestTransformInColor(t *testing.T) {
	in := &image.RGBA{Pix: []byte{1, 2, 3, 255, 4, 5, 6, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 2)}
	img, _, err := transformed(t, "copy", stream.Config{Color: true}, &clip{images: []image.Image{in}}).Read()
	if err != nil || !slices.Equal(img.(*image.RGBA).Pix, in.Pix) {
		t.Errorf("got %+v, %v", img, err)
	}
}

func TestTransformAllocatesNothing(t *testing.T) {
	img := image.NewYCbCr(image.Rect(0, 0, 64, 48), image.YCbCrSubsampleRatio420)
	out := transformed(t, "binomial=5,canny", stream.Config{}, video.ReaderFunc(func() (image.Image, func(), error) { return img, nil, nil }))
	if n := testing.AllocsPerRun(10, func() { _, _, _ = out.Read() }); n != 0 {
		t.Errorf("%v allocations a frame", n)
	}
}
