package input

import (
	"errors"
	"fmt"
	"math"

	"github.com/edgerow/edgerow/stream"
)

// The limits, which are checked before anything is allocated.
const (
	// MaxHeight is the tallest frame that is read a row at a time.
	MaxHeight = math.MaxInt32
	// MaxPixels is the largest frame that is held whole. It admits a 64-megapixel camera.
	MaxPixels = 1 << 26
	// MaxHeader is the longest header of a Y4M or Netpbm file, comments included.
	MaxHeader = 1 << 20
	// MaxEncoded is the longest compressed picture.
	MaxEncoded = 1 << 29
)

// CheckSize refuses a frame that cannot be read even a row at a time.
func CheckSize(width, height int64) error {
	switch {
	case width < 1 || height < 1:
		return fmt.Errorf("a size of %dx%d holds no pixels", width, height)
	case width > stream.MaxWidth:
		return fmt.Errorf("a width of %d is over the limit of %d", width, stream.MaxWidth)
	case height > MaxHeight:
		return fmt.Errorf("a height of %d is over the limit of %d", height, MaxHeight)
	}
	return nil
}

// CheckHeld refuses a frame that is too large to hold whole.
func CheckHeld(width, height int) error {
	if err := CheckSize(int64(width), int64(height)); err != nil {
		return err
	}
	if int64(width)*int64(height) > MaxPixels {
		return fmt.Errorf("%dx%d is over the limit of %d pixels for a frame that is held whole; "+
			"PGM and PPM are read a row at a time, at any height", width, height, MaxPixels)
	}
	return nil
}

// ErrTooLong refuses a compressed picture of more than MaxEncoded bytes.
var ErrTooLong = errors.New("the picture is over the limit of 512 MiB")
