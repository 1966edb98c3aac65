// Package capture is what the camera drivers have in common.
package capture

import (
	"errors"
	"strings"
	"time"
	"unicode"

	"github.com/edgerow/edgerow/devices/internal/latest"
	"github.com/edgerow/edgerow/stream"
)

// Causes that callers tell apart. Drivers wrap them with advice.
var (
	ErrNoCamera = errors.New("no camera")
	ErrBusy     = errors.New("camera is busy")
)

// Device is a camera that a driver has found.
type Device struct {
	Name   string // what opens it
	Link   string // a name that survives replugging, if there is one
	Model  string
	Driver string
	Modes  []Mode
	// Problem says why it cannot be used, if that is already known.
	Problem error
}

// Mode is a size and format that a camera offers.
type Mode struct {
	Format        Format
	Width, Height int
	// Scalable is set when smaller sizes work too.
	Scalable bool
	// MaxRate is in frames a second, or 0 if unknown.
	MaxRate float64
}

// Request is what to ask of a camera. Only Format and Stride may be left out.
type Request struct {
	Format        Format
	Width, Height int
	Stride        int
	Rate          stream.Rate
	// LumaOnly lets a driver leave out the chroma planes.
	LumaOnly bool
	// Timeout limits the wait for a camera that must deliver a frame before its layout is known.
	Timeout time.Duration
}

// Picture is one of a camera's buffers.
type Picture struct {
	Data     []byte
	Sequence uint64
	Time     time.Time
	Index    int // the driver's number for the buffer
}

// Stream is a running camera.
type Stream struct {
	Layout   Layout
	Rate     stream.Rate
	Pictures *latest.Slot[Picture]
	// Stop releases the camera and its buffers. Call it once.
	Stop func() error
}

// Printable drops whatever in a device's text could upset a terminal.
func Printable(s string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, s))
}
