// Package still reads PNG, GIF, BMP, TIFF and WebP through Go's decoders, and writes PNG. Around
// the decoders it adds limits, orientation, and the frames after the first.
package still

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"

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

// readCounted returns one picture of a format whose magic is followed by its length, less uncounted
// bytes. Some writers get that length wrong, so it ends the picture only where another one starts.
func readCounted(in *input.Reader, magic string, uncounted int64) (data []byte, err error) {
	head, err := in.Peek(len(magic) + 4)
	if len(head) == 0 {
		return nil, err
	} else if err != nil {
		return nil, input.Cut(err)
	}
	length := int64(binary.LittleEndian.Uint32(head[len(magic):])) + uncounted
	if length > int64(len(head)) && length <= input.MaxEncoded {
		data, err = in.Append(make([]byte, 0, min(length, in.Remaining())), int(length))
		if errors.Is(err, input.ErrCut) {
			return data, nil // the decoder finds the place
		} else if err != nil {
			return nil, err
		}
		if next, _ := in.Peek(len(magic)); string(next) == magic {
			return data, nil
		}
	}
	return appendRest(data, in)
}

// appendRest adds the rest of the input to data.
func appendRest(data []byte, in *input.Reader) ([]byte, error) {
	room := input.MaxEncoded - len(data)
	if in.Remaining() > int64(room) {
		return nil, input.ErrTooLong
	}
	data, err := in.Append(slices.Grow(data, int(in.Remaining())), room+1)
	switch {
	case err == nil:
		return nil, input.ErrTooLong
	case errors.Is(err, input.ErrCut):
		return data, nil
	}
	return nil, err
}
