package measure

import (
	"context"

	"github.com/edgerow/edgerow/stream"
)

// Tap is a [Meter] for [stream.Run], where a sink alone never sees the source's rows. Give it to Run
// both as the source and as a sink of exact rows.
type Tap struct {
	src    stream.Source
	report func(stream.Frame, Values) error
	meter  Meter
	frame  stream.Frame // as src gave it

	luma       *stream.Pipeline
	lumaConfig stream.Config
}

// NewTap passes on the frames of src, and calls report after each one. An error from report ends
// the run.
func NewTap(src stream.Source, report func(stream.Frame, Values) error) *Tap {
	return &Tap{src: src, report: report}
}

// Next returns the source's next frame. One that lies in memory stays there.
func (t *Tap) Next(ctx context.Context) (stream.Frame, error) {
	frame, err := t.src.Next(ctx)
	if err != nil {
		return frame, err
	}
	config := stream.Config{Width: frame.Width, Height: frame.Height, Pixels: frame.Pixels, Threads: 1}
	if t.luma == nil || config != t.lumaConfig {
		if t.luma, err = stream.Build("copy", config); err != nil {
			return stream.Frame{}, err
		}
		t.lumaConfig = config
	}
	t.luma.Reset()
	t.meter.source.reset(frame.Width)
	t.frame = frame
	if frame.Pix == nil {
		frame.Rows = tappedRows{t}
	}
	return frame, nil
}

// Close closes the source.
func (t *Tap) Close() error { return t.src.Close() }

// BeginFrame starts the measurement of a result.
func (t *Tap) BeginFrame(_ stream.Frame, format stream.Format) error {
	t.meter.result.reset(format)
	return nil
}

// WriteRow takes the next row of the result.
func (t *Tap) WriteRow(row stream.Row) error { return t.meter.WriteRow(row) }

// EndFrame reports the frame's values.
func (t *Tap) EndFrame() error {
	if t.frame.Pix != nil {
		if err := t.luma.Filter(t.frame, lumaRows{&t.meter}); err != nil {
			return err
		}
	}
	if err := t.meter.EndFrame(); err != nil {
		return err
	}
	return t.report(t.frame, t.meter.Values())
}

// tappedRows measures the source's rows as they are read.
type tappedRows struct{ tap *Tap }

func (r tappedRows) ReadRow() ([]byte, error) {
	row, err := r.tap.frame.Rows.ReadRow()
	if err != nil {
		return nil, err
	}
	return row, r.tap.luma.Push(row, lumaRows{&r.tap.meter})
}

type lumaRows struct{ meter *Meter }

func (l lumaRows) WriteRow(row stream.Row) error {
	l.meter.SourceRow(row.Planes[0])
	return nil
}
