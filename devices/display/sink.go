// Package display shows results on a small panel. [Sink] feeds any periph display.Drawer, and
// [ST7789] drives the common SPI panels. Neither holds a frame.
package display

import (
	"cmp"
	"fmt"
	"image"
	"time"

	"periph.io/x/conn/v3/display"

	"github.com/edgerow/edgerow/stream"
)

// Options adjust a [Sink].
type Options struct {
	// View is how exact rows become a picture. Leave it empty for stream.Plain, and for rows that
	// are a view already.
	View stream.View
	// Share is the part of the time that drawing may take from the pipeline, 0.25 if left at 0.
	// Frames that come too soon for that are skipped. With 1, every frame is drawn.
	Share float64
}

// Sink is a [stream.Sink] that scales each frame to fit a panel, keeping its shape. Each of the
// panel's pixels shows, of those that it stands for, the one that stands out most from the
// background, so thin edges survive. It takes an 8-bit view, grey or colour, or exact rows.
type Sink struct {
	panel   display.Drawer
	options Options

	format stream.Format
	viewer *stream.Viewer
	canvas *canvas

	drawing bool          // as against skipping this frame
	began   time.Time     // when the last frame that was drawn began
	spent   time.Duration // on that frame
}

// NewSink returns a Sink for frames of any size and format. The panel stays the caller's to close.
func NewSink(panel display.Drawer, o Options) *Sink {
	o.View = cmp.Or(o.View, stream.Plain)
	if !(o.Share > 0) {
		o.Share = 0.25
	}
	return &Sink{panel: panel, options: o}
}

// BeginFrame decides whether there is time to draw this frame.
func (s *Sink) BeginFrame(_ stream.Frame, format stream.Format) error {
	now := time.Now()
	s.drawing = false
	if float64(s.spent) > s.options.Share*float64(now.Sub(s.began)) {
		return nil
	}
	if s.canvas == nil || format != s.format {
		if err := s.prepare(format); err != nil {
			return err
		}
	}
	s.viewer.Reset()
	s.canvas.rewind()
	s.drawing, s.began, s.spent = true, now, time.Since(now)
	return nil
}

func (s *Sink) prepare(format stream.Format) error {
	if s.panel.Bounds().Empty() || format.Width < 1 || format.Height < 1 {
		return fmt.Errorf("cannot show %dx%d pixels on %v, whose size is %v", format.Width, format.Height, s.panel, s.panel.Bounds().Size())
	}
	viewer, err := stream.NewViewer(format, s.options.View)
	if err != nil {
		return err
	}
	canvas := newCanvas(s.panel, viewer.Output())
	if s.canvas == nil || s.canvas.area != canvas.area {
		if err := s.panel.Draw(s.panel.Bounds(), image.Black, image.Point{}); err != nil {
			return err
		}
	}
	s.format, s.viewer, s.canvas = format, viewer, canvas
	return nil
}

// WriteRow takes the next row, and waits for the panel whenever a strip is full.
func (s *Sink) WriteRow(row stream.Row) error {
	if !s.drawing {
		return nil
	}
	start := time.Now()
	err := s.viewer.Push(row, s.canvas)
	s.spent += time.Since(start)
	return err
}

// EndFrame has nothing left to draw. Of a frame that breaks off, the top stays on the panel until
// the next one covers it.
func (s *Sink) EndFrame() error {
	s.drawing = false
	return nil
}
