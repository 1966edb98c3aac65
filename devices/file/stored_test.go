package file

import (
	"bytes"
	"context"
	"errors"
	"os"
	"testing"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/stream"
)

// copyOnThreads takes a frame through a pipeline that changes nothing.
func copyOnThreads(t *testing.T, frame stream.Frame) ([]byte, error) {
	t.Helper()
	p, err := stream.Build("copy", stream.Config{Width: frame.Width, Height: frame.Height, Pixels: frame.Pixels, Threads: 3})
	ft.Must(t, err)
	pix := make([]byte, frame.Width*frame.Height)
	return pix, p.FilterInto(pix, frame)
}

func TestThreadsReadAFileAsAPipeGivesIt(t *testing.T) {
	const width, height = 34, 200
	noise := func(seed uint64, rowBytes int) string {
		return string(ft.Noise(rowBytes, height, stream.Gray, seed).Pix)
	}
	twice := func(header string, rowBytes int) string {
		return header + noise(1, rowBytes) + header + noise(2, rowBytes)
	}
	for name, c := range map[string]struct {
		data     string
		options  ReadOptions
		anyOrder bool
	}{
		"4:2:0":      {data: "YUV4MPEG2 W34 H200\n" + twice("FRAME\n", 51), anyOrder: true},
		"in colour":  {data: "YUV4MPEG2 W34 H200\n" + twice("FRAME\n", 51), options: ReadOptions{Color: true}},
		"16 bits":    {data: "YUV4MPEG2 W34 H200 Cmono16\n" + twice("FRAME\n", 68)},
		"PGM":        {data: twice("P5 34 200 255\n", 34), anyOrder: true},
		"PPM":        {data: twice("P6 34 200 255\n", 102), anyOrder: true},
		"deep PGM":   {data: twice("P5 34 200 65535\n", 68)},
		"raw YUYV":   {data: twice("", 68), options: ReadOptions{Width: width, Height: height, PixelFormat: "yuyv"}, anyOrder: true},
		"padded raw": {data: twice("", 40), options: ReadOptions{Width: width, Height: height, Stride: 40}},
	} {
		t.Run(name, func(t *testing.T) {
			c.options.Stdin = bytes.NewReader([]byte(c.data))
			piped := load(t, "-", c.options)
			source, err := Open(ft.Save(t, "in", []byte(c.data)), c.options)
			ft.Must(t, err)
			defer source.Close()
			for i := range 2 {
				frame, err := source.Next(t.Context())
				ft.Must(t, err)
				if _, ok := frame.Rows.(stream.RowReaderAt); ok != c.anyOrder {
					t.Errorf("rows in any order: %v", ok)
				}
				got, err1 := copyOnThreads(t, frame)
				want, err2 := copyOnThreads(t, piped[i])
				ft.Must(t, errors.Join(err1, err2))
				ft.Near(t, got, want, 0)
			}
		})
	}
}

func TestThreadsStopAtAFileThatShrinksOrAContextThatEnds(t *testing.T) {
	for says, spoil := range map[string]func(path string, cancel func()){
		"cut short":        func(path string, _ func()) { ft.Must(t, os.Truncate(path, 5000)) },
		"context canceled": func(_ string, cancel func()) { cancel() },
	} {
		path := clip420(t, 64, 300, 2)
		source, err := Open(path, ReadOptions{})
		ft.Must(t, err)
		ctx, cancel := context.WithCancel(t.Context())
		frame, err := source.Next(ctx)
		ft.Must(t, err)
		spoil(path, cancel)
		_, err = copyOnThreads(t, frame)
		ft.Says(t, err, "in.y4m: frame 0, row", says)
		_, err = source.Next(t.Context())
		ft.Says(t, err, says)
		cancel()
		ft.Must(t, source.Close())
	}
}
