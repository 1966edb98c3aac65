package mediadev

import (
	"cmp"
	"image"
	"image/color"

	"github.com/pion/mediadevices/pkg/io/video"

	"github.com/edgerow/edgerow/stream"
)

// TransformOptions configure [Transform].
type TransformOptions struct {
	// Config is the pipeline's. Its size and pixel format are taken from the images, and an exact View
	// means stream.Plain, since an image has 8 bits.
	Config stream.Config
	// StudioRange is as in [Options].
	StudioRange bool
}

// Transform runs a pipeline on each image of a video, and rebuilds it when their size changes. It gives
// 4:2:0 images of full range, the form that mediadevices' encoders take, or image.RGBA for a view in
// colour. Like mediadevices' own transforms, it reuses an image's memory at the next Read.
func Transform(o TransformOptions, stages ...stream.Stage) video.TransformFunc {
	o.Config.View = cmp.Or(o.Config.View, stream.Plain)
	return func(r video.Reader) video.Reader {
		return &transformer{
			in: r, config: o.Config, stages: stages,
			converter: converter{Options: Options{Color: o.Config.Color, StudioRange: o.StudioRange}},
		}
	}
}

type transformer struct {
	converter
	in       video.Reader
	config   stream.Config
	stages   []stream.Stage
	pipeline *stream.Pipeline
	out      image.Image
	rows     stream.RowFunc // writes to out
}

func (t *transformer) Read() (image.Image, func(), error) {
	img, release, err := t.in.Read()
	if err != nil {
		return nil, func() {}, err
	}
	if release != nil {
		defer release()
	}
	if err := t.filter(img); err != nil {
		return nil, func() {}, err
	}
	return t.out, func() {}, nil
}

func (t *transformer) filter(img image.Image) error {
	frame, err := t.frame(img)
	if err != nil {
		return err
	}
	if c := &t.config; t.pipeline == nil || c.Width != frame.Width || c.Height != frame.Height || c.Pixels != frame.Pixels {
		c.Width, c.Height, c.Pixels = frame.Width, frame.Height, frame.Pixels
		if t.pipeline, err = stream.New(*c, t.stages...); err != nil {
			return err
		}
		t.out, t.rows = newCanvas(t.pipeline.Output())
	}
	return t.pipeline.Filter(frame, t.rows)
}

func newCanvas(f stream.Format) (image.Image, stream.RowFunc) {
	bounds := image.Rect(0, 0, f.Width, f.Height)
	if f.Color {
		img := image.NewRGBA(bounds)
		return img, func(row stream.Row) error {
			for x := range f.Width {
				img.SetRGBA(x, row.Y, color.RGBA{row.Planes[0][x], row.Planes[1][x], row.Planes[2][x], 255})
			}
			return nil
		}
	}
	img := image.NewYCbCr(bounds, image.YCbCrSubsampleRatio420)
	for i := range img.Cb {
		img.Cb[i], img.Cr[i] = 128, 128
	}
	return img, func(row stream.Row) error {
		copy(img.Y[row.Y*img.YStride:][:f.Width], row.Planes[0])
		return nil
	}
}
