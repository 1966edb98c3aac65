// Package raw reads and writes frames that have no header.
package raw

import (
	"fmt"
	"strings"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/planar"
	"github.com/edgerow/edgerow/stream"
)

// maxStride leaves room to pad the widest row of RGB.
const maxStride = 4 * stream.MaxWidth

var formats = []string{"gray", "yuv420", "nv12", "yuyv", "uyvy", "rgb24", "bgr24"}

// Spec is what the user says about headerless input.
type Spec struct {
	Width, Height int
	// Format is one of the names in formats. Empty is gray.
	Format string
	// Stride is the distance between rows of the first plane, or 0 for rows with no padding.
	Stride int
}

// CheckFormat refuses an unknown name of a pixel format.
func CheckFormat(name string) error {
	_, err := Spec{Width: 1, Height: 1, Format: name}.Layout()
	return err
}

// Layout checks the spec, and says where its samples lie.
func (s Spec) Layout() (planar.Layout, error) {
	l := planar.Layout{Width: s.Width, Height: s.Height, Depth: 8, Stride: s.Stride}
	if err := input.CheckSize(int64(s.Width), int64(s.Height)); err != nil {
		return l, fmt.Errorf("--size: %w", err)
	}
	switch strings.ToLower(s.Format) {
	case "", "gray":
	case "yuv420":
		l.ShiftX, l.ShiftY = 1, 1
	case "nv12":
		l.ShiftX, l.ShiftY, l.Paired = 1, 1, true
	case "yuyv":
		l.Pixels = stream.YUYV
	case "uyvy":
		l.Pixels = stream.UYVY
	case "rgb24":
		l.Pixels = stream.RGB24
	case "bgr24":
		l.Pixels = stream.BGR24
	default:
		return l, fmt.Errorf("unknown --pixel-format %q; use one of %s", s.Format, strings.Join(formats, ", "))
	}
	switch tight := l.Pixels.RowBytes(s.Width); {
	case s.Stride == 0:
		l.Stride = tight
	case s.Stride < tight || s.Stride > maxStride:
		return l, fmt.Errorf("--stride %d is outside %d..%d; it counts bytes from one row to the next", s.Stride, tight, maxStride)
	}
	if l.ShiftX > 0 {
		l.ChromaStride = (l.Stride + 1) / 2
	}
	if l.Paired {
		l.ChromaStride = max(l.Stride, 2*l.ChromaWidth())
	}
	return l, nil
}

// Fits reports whether length bytes are a whole number of frames.
func (s Spec) Fits(length int64) bool {
	l, err := s.Layout()
	return err == nil && length > 0 && length%l.FrameBytes() == 0
}

// misfit explains an input whose length is not a whole number of frames, and says what would fit.
func (s Spec) misfit(length int64) error {
	l, _ := s.Layout()
	if s.Format == "" {
		s.Format = formats[0]
	}
	var fixes []string
	if stride := s.paddedStride(length); stride == l.Pixels.RowBytes(s.Width) {
		fixes = append(fixes, "no --stride")
	} else if stride > 0 {
		fixes = append(fixes, fmt.Sprintf("--stride %d", stride))
	}
	for _, format := range formats {
		if other := (Spec{s.Width, s.Height, format, s.Stride}); other.Fits(length) {
			fixes = append(fixes, "--pixel-format "+format)
		}
	}
	advice := "check --size and --pixel-format"
	if fixes != nil {
		advice = "it would fit " + strings.Join(fixes, ", or ")
	}
	return fmt.Errorf("%w: %d bytes are not a whole number of %dx%d %s frames of %d bytes; %s",
		input.ErrCut, length, s.Width, s.Height, s.Format, l.FrameBytes(), advice)
}

// paddedStride returns the likeliest stride that fits, or 0. Hardware rounds rows up to a power of
// two, so those come first; any other padding is believed only if it is short.
func (s Spec) paddedStride(length int64) int {
	s.Stride = 0
	l, _ := s.Layout()
	for align := 1; align <= 4096; align *= 2 {
		if s.Stride = (l.Stride + align - 1) / align * align; s.Fits(length) {
			return s.Stride
		}
	}
	for s.Stride = l.Stride; s.Stride <= l.Stride+256; s.Stride++ {
		if s.Fits(length) {
			return s.Stride
		}
	}
	return 0
}
