// Package source opens whatever -i names.
package source

import (
	"cmp"
	"context"
	"errors"
	"os"

	"github.com/edgerow/edgerow/cmd/internal/console"
	"github.com/edgerow/edgerow/cmd/internal/option"
	"github.com/edgerow/edgerow/cmd/internal/usage"
	"github.com/edgerow/edgerow/devices/camera"
	"github.com/edgerow/edgerow/devices/file"
	"github.com/edgerow/edgerow/devices/live"
	"github.com/edgerow/edgerow/devices/netcam"
	"github.com/edgerow/edgerow/devices/pattern"
	"github.com/edgerow/edgerow/stream"
)

// Kind is how a source behaves in time.
type Kind int

// The kinds of source.
const (
	Files  Kind = iota // can be read again
	Pipe               // can be read once, at any speed
	Demo               // endless, at any speed
	Chart              // one picture, without end
	Camera             // keeps its own time; a network stream too
)

// Options describe a source.
type Options struct {
	// Name is empty for the camera if there is one, and else the demo.
	Name        string
	Size        option.Size
	PixelFormat string
	Stride      int
	Rate        stream.Rate
	Color       bool
	Loop        bool
	// Unattended reopens a camera that fails, and lets a network stream skip frames as a camera does.
	Unattended bool
	// Wait, with Unattended, treats a camera that is missing at the start as one that was lost.
	Wait bool
}

// Source is an open source.
type Source struct {
	stream.Source
	Kind Kind
	// Name is for messages, and holds no credentials.
	Name string
	// Path is the name if it stands for files or a pipe, and else empty.
	Path string
	// Endless is set where no last frame is to be expected.
	Endless bool
}

// Open opens a source, and tells the console of any warnings. If ctx ends first, the error is its cause.
func Open(ctx context.Context, o Options, con *console.Console) (*Source, error) {
	if err := checkName(o.Name); err != nil {
		return nil, err
	}
	if o.Name != "" {
		return open(ctx, o, con)
	}
	o.Name = "camera"
	src, err := open(ctx, o, con)
	if !errors.Is(err, camera.ErrNoCamera) {
		return src, err
	}
	con.Printf("no camera found, so this is the demo; \"edgerow devices\" says why, and -i names a source")
	o.Name = "demo"
	return open(ctx, o, con)
}

func open(ctx context.Context, o Options, con *console.Console) (s *Source, err error) {
	s = &Source{Name: o.Name}
	drawn := pattern.Options{Width: o.Size.Width, Height: o.Size.Height, Color: o.Color, Rate: o.Rate}
	switch {
	case o.Name == "demo":
		s.Kind = Demo
		s.Source, err = pattern.Demo(drawn)
		err = usage.Wrap(err)
	case o.Name == "chart":
		s.Kind = Chart
		s.Source, err = pattern.Chart(drawn)
		err = usage.Wrap(err)
	case netcam.IsAddress(o.Name):
		s.Kind, s.Name = Camera, "the network stream"
		s.Source, err = o.keepOpen(ctx, func(ctx context.Context) (stream.Source, error) {
			return netcam.Open(ctx, o.Name, netcam.Options{Color: o.Color, SkipLate: o.Unattended})
		})
	case camera.IsName(o.Name):
		s.Kind = Camera
		s.Source, err = o.keepOpen(ctx, func(ctx context.Context) (stream.Source, error) {
			return camera.Open(ctx, o.Name, camera.Options{
				Width: o.Size.Width, Height: o.Size.Height, Rate: o.Rate,
				PixelFormat: o.PixelFormat, Stride: o.Stride, Color: o.Color, Warn: con.Warn,
			})
		})
	default:
		if o.PixelFormat == "mjpeg" { // it has headers, which say so themselves
			o.PixelFormat = ""
		}
		if s.Kind, s.Path = pathKind(o.Name), o.Name; s.Path == "-" {
			s.Name = "standard input"
		}
		s.Source, err = file.Open(o.Name, file.ReadOptions{
			Width: o.Size.Width, Height: o.Size.Height, PixelFormat: o.PixelFormat, Stride: o.Stride,
			Color: o.Color, Loop: o.Loop, Warn: con.Warn,
		})
	}
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	if o.PixelFormat != "" && (s.Kind == Demo || s.Kind == Chart) {
		con.Warn("--pixel-format does not change " + s.Name + ", which is gray, or with --color may be rgb24")
	}
	if o.Size.Width != 0 && s.Path != "" {
		s.Source = &sizeCheck{Source: s.Source, asked: o.Size, warn: con.Warn}
	}
	if o.Rate.Num != 0 && !camera.IsName(o.Name) { // a camera knows the rate that it granted
		s.Source = retimed{s.Source, o.Rate}
	}
	s.Endless = s.Kind != Pipe && (s.Kind != Files || o.Loop)
	return s, nil
}

// keepOpen opens a camera, for good if it is unattended.
func (o Options) keepOpen(ctx context.Context, open live.OpenFunc) (stream.Source, error) {
	if o.Wait {
		return live.Reopen(open, live.ReopenOptions{}), nil
	}
	first, err := open(ctx)
	if err != nil || !o.Unattended {
		return first, err
	}
	return live.Reopen(open, live.ReopenOptions{First: first}), nil
}

func pathKind(path string) Kind {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	if err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return Pipe
	}
	return Files
}

// Pace plays the source at its own rate, as a camera does already.
func (s *Source) Pace() {
	if s.Kind != Camera {
		s.Source = live.Pace(s.Source, stream.Rate{})
	}
}

// Close closes the source as it now is, with all that has been wrapped around it.
func (s *Source) Close() error { return s.Source.Close() }
