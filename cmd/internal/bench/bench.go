// Package bench times pipelines on this machine.
package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/edgerow/edgerow/cmd/internal/console"
	"github.com/edgerow/edgerow/cmd/internal/job"
	"github.com/edgerow/edgerow/cmd/internal/option"
	"github.com/edgerow/edgerow/cmd/internal/report"
	"github.com/edgerow/edgerow/cmd/internal/source"
	"github.com/edgerow/edgerow/stream"
)

const (
	// MostFrames bounds the timings that are kept.
	MostFrames = 1 << 20
	// mostBytes bounds a frame, and a result.
	mostBytes = 512 << 20
)

// Bench times one pipeline on a source's first frame.
type Bench struct {
	Source   source.Options
	Pipeline job.Pipeline
	// Frames is how many runs to time. If it is 0, they go on for Time, or else a second.
	Frames int
	Time   time.Duration
}

// Result is what a Bench found.
type Result struct {
	Pipeline string `json:"pipeline"`
	Width    int    `json:"width"`
	Height   int    `json:"height"`
	Threads  int    `json:"threads"`
	SIMD     string `json:"simd"`
	// Output is the type of the result's samples, and OutputBytes its length.
	Output      string `json:"output"`
	OutputBytes int    `json:"output_bytes"`
	MemoryBytes int64  `json:"memory_bytes"`
	Frames      int    `json:"frames"`
	// Median and Fastest are milliseconds a frame.
	Median     float64 `json:"ms_per_frame"`
	Fastest    float64 `json:"fastest_ms"`
	PerSecond  float64 `json:"frames_per_second"`
	Megapixels float64 `json:"megapixels_per_second"`
}

func (r Result) String() string {
	return fmt.Sprintf("%s at %dx%d to %s, %s, SIMD %s\n%.3f ms a frame (median of %d; fastest %.3f), %.1f frames and %.0f megapixels a second",
		r.Pipeline, r.Width, r.Height, r.Output, report.Count(r.Threads, "thread"), r.SIMD, r.Median, r.Frames, r.Fastest, r.PerSecond, r.Megapixels)
}

// Do runs the bench. The source defaults to the demo, and patterns to 1920x1080.
func (b Bench) Do(ctx context.Context, con *console.Console) (Result, error) {
	if _, err := b.Pipeline.Check(); err != nil {
		return Result{}, err
	}
	if b.Source.Name = cmp.Or(b.Source.Name, "demo"); b.Source.Name == "demo" || b.Source.Name == "chart" {
		b.Source.Size = cmp.Or(b.Source.Size, option.Size{Width: 1920, Height: 1080})
	}
	frame, err := firstFrame(ctx, b.Source, con)
	if err != nil {
		return Result{}, err
	}
	return b.measure(frame)
}

// firstFrame copies a source's first frame into memory.
func firstFrame(ctx context.Context, o source.Options, con *console.Console) (stream.Frame, error) {
	src, err := source.Open(ctx, o, con)
	if err != nil {
		return stream.Frame{}, err
	}
	defer src.Close()
	frame, err := src.Next(ctx)
	if errors.Is(err, io.EOF) {
		err = fmt.Errorf("%s has no frame", src.Name)
	}
	if err != nil {
		return stream.Frame{}, err
	}
	held := stream.Frame{Width: frame.Width, Height: frame.Height, Pixels: frame.Pixels, Stride: frame.Pixels.RowBytes(frame.Width)}
	if err := checkFits(held.Stride, held.Height); err != nil {
		return stream.Frame{}, err
	}
	for y := range frame.Height { // it grows with the rows that arrive, not with what a header claims
		row, err := frame.Row(y)
		if err != nil {
			return stream.Frame{}, err
		}
		held.Pix = append(held.Pix, row[:held.Stride]...)
	}
	return held, nil
}

func checkFits(rowBytes, rows int) error {
	if size := int64(rowBytes) * int64(rows); size > mostBytes {
		return fmt.Errorf("bench holds whole frames of at most %d MiB, and this one takes %d MiB; use a smaller one", mostBytes>>20, size>>20)
	}
	return nil
}

// build returns the pipeline with the result that is timed: the 8-bit view, unless that would lose a
// sign, or another view was asked for.
func (b Bench) build(frame stream.Frame) (*stream.Pipeline, error) {
	config := &b.Pipeline.Config
	config.Width, config.Height, config.Pixels = frame.Width, frame.Height, frame.Pixels
	pipeline, err := b.Pipeline.Build()
	if err != nil || config.View != stream.Exact || pipeline.Output().Samples.Min < 0 {
		return pipeline, err
	}
	config.View = stream.Plain
	return b.Pipeline.Build()
}

func (b Bench) measure(frame stream.Frame) (Result, error) {
	pipeline, err := b.build(frame)
	if err != nil {
		return Result{}, err
	}
	format, plan := pipeline.Output(), pipeline.Plan()
	if err := checkFits(format.RowBytes(), format.Height); err != nil {
		return Result{}, err
	}
	result := make([]byte, format.RowBytes()*format.Height)
	times, err := repeat(b.Frames, cmp.Or(b.Time, time.Second), func() error { return pipeline.FilterInto(result, frame) })
	if err != nil {
		return Result{}, err
	}
	median := times.median()
	return Result{
		Pipeline: b.Pipeline.Text, Width: frame.Width, Height: frame.Height, Threads: plan.Threads, SIMD: plan.SIMD,
		Output: format.Samples.Lane().String(), OutputBytes: len(result), MemoryBytes: plan.MemoryBytes,
		Frames: len(times), Median: median, Fastest: milliseconds(times[0]),
		PerSecond: 1000 / median, Megapixels: float64(frame.Width) * float64(frame.Height) / median / 1000,
	}, nil
}

// timings is in rising order, and never empty.
type timings []time.Duration

// repeat times work count times or, if that is 0, for a while and at least three times. One run before
// those, which faults the memory in, is not counted.
func repeat(count int, while time.Duration, work func() error) (timings, error) {
	if err := work(); err != nil {
		return nil, err
	}
	var times timings
	var spent time.Duration
	for len(times) < cmp.Or(count, 3) || count == 0 && spent < while && len(times) < MostFrames {
		start := time.Now()
		if err := work(); err != nil {
			return nil, err
		}
		took := max(time.Since(start), 1) // a coarse clock may see no time pass
		times, spent = append(times, took), spent+took
	}
	slices.Sort(times)
	return times, nil
}

func (t timings) median() float64 { return milliseconds((t[(len(t)-1)/2] + t[len(t)/2]) / 2) }

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
