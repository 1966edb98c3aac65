package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"strings"

	"github.com/edgerow/edgerow/devices/pattern"
	"github.com/edgerow/edgerow/stream"
)

// tile is a pipeline and the way it is shown.
type tile struct {
	pipeline string
	view     stream.View
	color    bool
}

// arguments returns what gives the same picture after `edgerow run`.
func (t tile) arguments() string {
	text := t.pipeline
	if strings.Contains(text, "[") {
		text = "'" + text + "'"
	}
	if t.view != stream.Plain {
		text += " --view " + string(t.view)
	}
	if t.color {
		text += " --color"
	}
	return text
}

// render shows the second frame, by which a view has learnt its scale.
func (t tile) render(next func() (stream.Frame, error)) (image.Image, error) {
	frame, err := next()
	if err != nil {
		return nil, err
	}
	p, err := stream.Build(t.pipeline, stream.Config{Width: frame.Width, Height: frame.Height, Pixels: frame.Pixels, Color: t.color, View: t.view})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.arguments(), err)
	}
	out := p.Output()
	pix := make([]byte, out.RowBytes()*out.Height)
	if err := p.FilterInto(pix, frame); err != nil {
		return nil, err
	}
	if frame, err = next(); err != nil {
		return nil, err
	}
	if err := p.FilterInto(pix, frame); err != nil {
		return nil, err
	}
	bounds := image.Rect(0, 0, out.Width, out.Height)
	if !out.Color {
		return &image.Gray{Pix: pix, Stride: out.Width, Rect: bounds}, nil
	}
	picture := image.NewRGBA(bounds)
	for y := range out.Height {
		row := pix[y*out.RowBytes():]
		for x := range out.Width {
			picture.SetRGBA(x, y, color.RGBA{R: row[x], G: row[out.Width+x], B: row[2*out.Width+x], A: 255})
		}
	}
	return picture, nil
}

// writeDemo pictures the demo source beside its edges and its gradient.
func writeDemo(docs string) error {
	const width, height, gap = 400, 300, 4
	tiles := []tile{{"copy", stream.Plain, true}, {"binomial=5,canny", stream.Plain, false}, {"binomial=3,sobel", stream.Hue, false}}
	sheet := image.NewRGBA(image.Rect(0, 0, len(tiles)*(width+gap)-gap, height))
	for i, t := range tiles {
		source, err := pattern.Demo(pattern.Options{Width: width, Height: height, Color: t.color})
		if err != nil {
			return err
		}
		picture, err := t.render(func() (stream.Frame, error) { return source.Next(context.Background()) })
		if err := errors.Join(err, source.Close()); err != nil {
			return err
		}
		draw.Draw(sheet, picture.Bounds().Add(image.Pt(i*(width+gap), 0)), picture, image.Point{}, draw.Src)
	}
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, sheet); err != nil {
		return err
	}
	return save(docs, "images/demo.png", file.Bytes())
}
