package job

import (
	"slices"
	"sync/atomic"

	"github.com/edgerow/edgerow/stream"
)

// counter counts the whole frames that its sink has taken.
type counter struct {
	stream.Sink
	frames atomic.Int64
}

func (c *counter) EndFrame() error {
	err := c.Sink.EndFrame()
	if err == nil {
		c.frames.Add(1)
	}
	return err
}

// tee gives each row to several sinks.
type tee []stream.Sink

func (t tee) each(call func(stream.Sink) error) error {
	for _, sink := range t {
		if err := call(sink); err != nil {
			return err
		}
	}
	return nil
}

func (t tee) BeginFrame(source stream.Frame, format stream.Format) error {
	return t.each(func(s stream.Sink) error { return s.BeginFrame(source, format) })
}

func (t tee) WriteRow(row stream.Row) error {
	return t.each(func(s stream.Sink) error { return s.WriteRow(row) })
}

func (t tee) EndFrame() error { return t.each(stream.Sink.EndFrame) }

// viewed gives its sink the 8-bit view of exact rows, the same that Config.View would.
type viewed struct {
	out  stream.Sink
	view stream.View

	format stream.Format
	viewer *stream.Viewer
	// A view that scales by the frame before sees the first one twice, so that one is held.
	holding bool
	held    []stream.Row
}

// mostHeld matches a pipeline's own memory limit.
const mostHeld = 512 << 20

func (v *viewed) BeginFrame(source stream.Frame, format stream.Format) (err error) {
	if v.viewer == nil || format != v.format {
		if v.viewer, err = stream.NewViewer(format, v.view); err != nil {
			return err
		}
		v.format = format
		v.holding = v.view != stream.Plain && int64(format.RowBytes())*int64(format.Height) <= mostHeld
	}
	v.viewer.Reset()
	v.held = nil
	return v.out.BeginFrame(source, v.viewer.Output())
}

func (v *viewed) WriteRow(row stream.Row) error {
	if !v.holding {
		return v.viewer.Push(row, v.out)
	}
	kept := stream.Row{Y: row.Y}
	for _, plane := range row.Planes {
		kept.Planes = append(kept.Planes, slices.Clone(plane))
	}
	v.held = append(v.held, kept)
	return v.viewer.Push(row, stream.RowFunc(func(stream.Row) error { return nil }))
}

func (v *viewed) EndFrame() error {
	for _, row := range v.held {
		if err := v.viewer.Push(row, v.out); err != nil {
			return err
		}
	}
	v.holding, v.held = false, nil
	return v.out.EndFrame()
}
