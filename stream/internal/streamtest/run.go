package streamtest

import (
	"fmt"
	"math"
	"testing"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

// Build builds a pipeline for a picture. Three planes are taken as red, green and blue.
func Build(tb testing.TB, text string, p Picture, config stream.Config) *stream.Pipeline {
	tb.Helper()
	config.Width, config.Height = p.Width, p.Height
	if len(p.Planes) == 3 {
		config.Pixels = stream.RGB24
	}
	pipeline, err := stream.Build(text, config)
	if err != nil {
		tb.Fatalf("%s on %dx%d: %v", text, p.Width, p.Height, err)
	}
	return pipeline
}

// Run filters a picture, and checks that the rows come in order and within their declared range.
func Run(tb testing.TB, text string, p Picture, config stream.Config) Picture {
	tb.Helper()
	pipeline := Build(tb, text, p, config)
	result := NewCollector(pipeline.Output())
	if err := pipeline.Filter(p.Frame(), result); err != nil {
		tb.Fatalf("%s on %dx%d: %v", text, p.Width, p.Height, err)
	}
	return result.Picture
}

// Collector gathers the rows of one frame.
type Collector struct {
	Picture
	format stream.Format
	// Rows counts those that have come.
	Rows int
}

// NewCollector returns an empty collector.
func NewCollector(f stream.Format) *Collector {
	return &Collector{Picture: Picture{f.Width, f.Height, make([][]float64, f.Planes())}, format: f}
}

// WriteRow adds a row, or says how it breaks its format.
func (c *Collector) WriteRow(row stream.Row) error {
	if row.Y != c.Rows || len(row.Planes) != len(c.Planes) {
		return fmt.Errorf("got row %d with %d planes, want row %d with %d", row.Y, len(row.Planes), c.Rows, len(c.Planes))
	}
	c.Rows++
	samples := c.format.Samples
	for p := range row.Planes {
		for x := range c.Width {
			var n int64
			switch samples.Lane() {
			case fixedpoint.Uint8:
				n = int64(row.Planes[p][x])
			case fixedpoint.Int16:
				n = int64(row.Int16(p)[x])
			default:
				n = int64(row.Int32(p)[x])
			}
			if n < samples.Min || n > samples.Max || c.format.Binary && n != 0 && n != 255 {
				return fmt.Errorf("%d at (%d, %d) is outside the declared format %+v", n, x, row.Y, c.format)
			}
			c.Planes[p] = append(c.Planes[p], samples.Value(n))
		}
	}
	return nil
}

// Compare says where two pictures first differ by more than the tolerance, if they do.
func Compare(got, want Picture, tolerance float64) error {
	if got.Width != want.Width || got.Height != want.Height || len(got.Planes) != len(want.Planes) {
		return fmt.Errorf("got %dx%dx%d, want %dx%dx%d", got.Width, got.Height, len(got.Planes), want.Width, want.Height, len(want.Planes))
	}
	for p, plane := range want.Planes {
		if len(got.Planes[p]) != len(plane) {
			return fmt.Errorf("got %d rows, want %d", len(got.Planes[p])/want.Width, want.Height)
		}
		for i, v := range plane {
			if difference := math.Abs(got.Planes[p][i] - v); difference > tolerance || math.IsNaN(difference) {
				return fmt.Errorf("plane %d at (%d, %d) of %dx%d is %v, want %v within %v",
					p, i%want.Width, i/want.Width, want.Width, want.Height, got.Planes[p][i], v, tolerance)
			}
		}
	}
	return nil
}
