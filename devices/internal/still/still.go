// Package still reads PNG, GIF, BMP, TIFF and WebP through Go's decoders, and writes PNG. Around
// the decoders it adds limits, orientation, and the frames after the first.
package still

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/edgerow/edgerow/devices/internal/input"
)

// codec is one of Go's decoders.
type codec struct {
	config func(io.Reader) (image.Config, error)
	pixels func(io.Reader) (image.Image, error)
	// density is the most pixels that a byte can stand for, or 0 where the format sets no bound.
	density int
}

// decode checks the size that data claims before the decoder allocates for it.
func (c codec) decode(data []byte) (image.Image, error) {
	config, err := c.config(bytes.NewReader(data))
	if err != nil {
		return nil, explain(err)
	}
	if err := input.CheckHeld(config.Width, config.Height); err != nil {
		return nil, err
	}
	if err := checkDensity(config.Width, config.Height, len(data), c.density); err != nil {
		return nil, err
	}
	img, err := c.pixels(bytes.NewReader(data))
	if err != nil {
		return nil, explain(err)
	}
	return img, nil
}

// checkDensity refuses a picture that is too short for its size.
func checkDensity(width, height, length, density int) error {
	if density > 0 && int64(width)*int64(height) > int64(length)*int64(density) {
		return fmt.Errorf("%w: %d bytes cannot hold %dx%d pixels", input.ErrCut, length, width, height)
	}
	return nil
}

func explain(err error) error {
	if err = input.Cut(err); errors.Is(err, input.ErrCut) {
		return err
	}
	return fmt.Errorf("%w; if other programs open the file, %s", err, input.ConvertAdvice)
}

// readAll returns the rest of the input.
func readAll(in *input.Reader) ([]byte, error) {
	if in.Remaining() > input.MaxEncoded {
		return nil, input.ErrTooLong
	}
	data, err := in.Append(make([]byte, 0, in.Remaining()), input.MaxEncoded+1)
	switch {
	case err == nil:
		return nil, input.ErrTooLong
	case errors.Is(err, input.ErrCut):
		return data, nil
	}
	return nil, err
}
