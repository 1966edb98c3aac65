package mjpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/stream"
)

// Magic is how a JPEG starts.
const Magic = "\xff\xd8\xff"

// maxGap bounds what may lie between two pictures, padding aside: the boundary and part headers of
// a stream that was saved from a web camera.
const maxGap = 4 << 10

// Decoder reads one JPEG, or many back to back.
type Decoder struct {
	in    *input.Reader
	color bool
	data  []byte
	last  header // of the picture before
}

// NewDecoder returns an [input.Decoder] of the pictures in in.
func NewDecoder(in *input.Reader, color bool) *Decoder { return &Decoder{in: in, color: color} }

// Begin implements [input.Decoder].
func (d *Decoder) Begin(frames uint64) (stream.Frame, error) {
	if d.last.multiPicture {
		return stream.Frame{}, io.EOF
	}
	if err := d.seekPicture(); errors.Is(err, errStray) && frames == 1 && (d.last.exif != nil || !d.anotherFollows()) {
		return stream.Frame{}, io.EOF // phones append all sorts to a photograph, even a film
	} else if err != nil {
		return stream.Frame{}, err
	}
	if err := d.readPicture(); err != nil {
		return stream.Frame{}, fmt.Errorf("%w, %d bytes into the JPEG", err, len(d.data))
	}
	h, err := parseHeader(d.data)
	if err != nil {
		return stream.Frame{}, err
	}
	d.last = h
	return h.decode(d.data, d.color)
}

var errStray = errors.New("no JPEG starts where the frame should; the data is damaged")

// seekPicture passes over padding and text, up to the start of a picture or the end of the input.
func (d *Decoder) seekPicture() error {
	for gap := 0; gap < maxGap; d.in.Discard(1) {
		next, err := d.in.Peek(len(Magic))
		switch {
		case string(next) == Magic || string(next) == Magic[:2]:
			return nil
		case len(next) == 0 || err != nil && !errors.Is(err, io.EOF):
			return err
		case next[0] == 0 || next[0] == 0xff:
		case next[0] >= '\t' && next[0] <= '~':
			gap++
		default:
			return errStray
		}
	}
	return errStray
}

// anotherFollows reports whether the rest of the input has the start of a picture in it.
func (d *Decoder) anotherFollows() bool {
	for {
		if _, err := d.in.Peek(len(Magic)); err != nil {
			return !errors.Is(err, io.EOF)
		}
		if bytes.Contains(d.in.Buffered(), []byte(Magic)) {
			return true
		}
		d.in.Discard(len(d.in.Buffered()) - len(Magic) + 1)
	}
}

// readPicture collects the bytes up to the end marker. It steps over segments by their lengths,
// because a thumbnail within one has an end marker of its own.
func (d *Decoder) readPicture() (err error) {
	if d.data, err = d.in.Append(d.data[:0], 2); err != nil {
		return err
	}
	for len(d.data) <= input.MaxEncoded {
		next, err := d.in.Peek(2)
		if err != nil {
			return input.Cut(err)
		}
		length := 2
		switch marker := next[1]; {
		case next[0] != 0xff:
			if length = bytes.IndexByte(d.in.Buffered(), 0xff); length < 0 {
				length = len(d.in.Buffered())
			}
		case marker == 0xff:
			length = 1
		case marker == soi:
			return input.ErrCut
		case marker == eoi:
			d.data, err = d.in.Append(d.data, length)
			return err
		case hasLength(marker):
			if next, err = d.in.Peek(4); err != nil {
				return input.Cut(err)
			}
			length += int(binary.BigEndian.Uint16(next[2:]))
		}
		if d.data, err = d.in.Append(d.data, length); err != nil {
			return err
		}
	}
	return input.ErrTooLong
}
