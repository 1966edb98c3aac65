package measure_test

import (
	"context"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/stream"
)

// clip plays grey pictures in any pixel format, from memory or row by row.
type clip struct {
	pictures [][][]byte
	pixels   stream.PixelFormat
	byRows   bool
	rows     [][]byte
}

func (c *clip) Next(context.Context) (stream.Frame, error) {
	if len(c.pictures) == 0 {
		return stream.Frame{}, io.EOF
	}
	luma := c.pictures[0]
	c.pictures, c.rows = c.pictures[1:], nil
	for _, row := range luma {
		var packed []byte
		for _, v := range row {
			packed = append(packed, map[stream.PixelFormat][]byte{stream.Gray: {v}, stream.YUYV: {v, 128}, stream.BGR24: {v, v, v}}[c.pixels]...)
		}
		c.rows = append(c.rows, packed)
	}
	frame := stream.Frame{Width: len(luma[0]), Height: len(luma), Pixels: c.pixels, Rows: c}
	if !c.byRows {
		frame.Pix, frame.Stride, frame.Rows = slices.Concat(c.rows...), len(c.rows[0]), nil
	}
	return frame, nil
}

func (c *clip) ReadRow() ([]byte, error) {
	row := c.rows[0]
	c.rows = c.rows[1:]
	return row, nil
}

func (c *clip) Close() error { return nil }

func TestTapSeesTheWholeSourceWhateverThePipeline(t *testing.T) {
	pictures := [][][]byte{texture(40, 200), texture(40, 200), texture(18, 9)}
	stages, err := stream.Parse("crop=1:1:2:1")
	must(t, err)
	var want []measure.Values
	for _, luma := range pictures {
		cropped := result(grey(2, 1), func(x, _, _ int) int64 { return int64(luma[1][1+x]) })
		cropped.luma = luma
		want = append(want, cropped.feed(t, measure.NewMeter()))
	}
	for _, pixels := range []stream.PixelFormat{stream.Gray, stream.YUYV, stream.BGR24} {
		for _, byRows := range []bool{false, true} {
			for threads := 1; threads <= 2; threads++ {
				var got []measure.Values
				tap := measure.NewTap(&clip{pictures: pictures, pixels: pixels, byRows: byRows}, func(_ stream.Frame, v measure.Values) error {
					got = append(got, v)
					return nil
				})
				must(t, stream.Run(t.Context(), tap, tap, stream.Config{Threads: threads}, stages...))
				if !slices.Equal(got, want) {
					t.Errorf("%v, by rows %v, %d threads: got %v, want %v", pixels, byRows, threads, got, want)
				}
			}
		}
	}
}

func TestAnErrorFromTheReportEndsTheRun(t *testing.T) {
	stages, err := stream.Parse("copy")
	must(t, err)
	tap := measure.NewTap(&clip{pictures: [][][]byte{texture(4, 4)}}, func(stream.Frame, measure.Values) error { return io.ErrShortWrite })
	if err := stream.Run(t.Context(), tap, tap, stream.Config{}, stages...); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}

// still gives one frame for ever.
type still struct {
	stream.Source
	frame stream.Frame
}

func (s still) Next(context.Context) (stream.Frame, error) { return s.frame, nil }

func (s still) ReadRow() ([]byte, error) { return s.frame.Pix[:s.frame.Stride], nil }

func TestTapAllocatesNothingAfterTheFirstFrame(t *testing.T) {
	inMemory := stream.Frame{Width: 64, Height: 8, Pixels: stream.YUYV, Pix: make([]byte, 128*8), Stride: 128}
	byRows := inMemory
	byRows.Pix, byRows.Rows = nil, still{frame: inMemory}
	pipeline, err := stream.Build("sobel", stream.Config{Width: 64, Height: 8, Pixels: stream.YUYV})
	must(t, err)
	for _, source := range []stream.Frame{inMemory, byRows} {
		tap := measure.NewTap(still{frame: source}, func(stream.Frame, measure.Values) error { return nil })
		if n := testing.AllocsPerRun(3, func() {
			frame, err := tap.Next(context.Background())
			must(t, errors.Join(err, tap.BeginFrame(frame, pipeline.Output()), pipeline.Filter(frame, tap), tap.EndFrame()))
		}); n != 0 {
			t.Errorf("%v allocations a frame", n)
		}
	}
}
