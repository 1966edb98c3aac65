package netcam

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/edgerow/edgerow/stream"
)

const (
	maxJPEGBytes = 16 << 20
	maxGapBytes  = 1 << 20 // of boundaries, headers and padding between two JPEGs
	maxLineBytes = 128
	// maxAge is how far back a server's timestamp may lie. Older ones are on another clock, such as
	// mjpg-streamer's, which counts from boot.
	maxAge = 10 * time.Second
)

// JPEG's markers: 0xFF, then a code.
const (
	marker       = 0xFF
	firstRestart = 0xD0
	startOfImage = 0xD8
	endOfImage   = 0xD9
)

var errTooLarge = fmt.Errorf("a JPEG is over the limit of %d MiB", maxJPEGBytes>>20)

// parts splits an MJPEG stream by the structure of the JPEGs themselves. Camera servers get boundaries,
// line ends and lengths wrong in ways that mime/multipart refuses, and it holds each frame back until
// the next begins.
type parts struct {
	in   *bufio.Reader
	line []byte

	count    uint64 // the next frame's sequence number, barring a gap
	expected uint64 // the X-Sequence that would mean no gap, or 0
	card     bool   // the part's X-Signal says that it stands in for a picture
}

// next returns a frame with one JPEG as its Pix. It passes over another edgerow's "no signal" cards,
// whose lettering would be measured as edges and would hide the loss of the camera.
func (p *parts) next(buf []byte) (stream.Frame, error) {
	for {
		frame, err := p.readPart(buf)
		if err != nil || !p.card {
			frame.Sequence = p.count
			p.count++
			return frame, err
		}
		buf = frame.Pix
	}
}

func (p *parts) readPart(buf []byte) (stream.Frame, error) {
	frame := stream.Frame{}
	p.card = false
	if err := p.seekImage(&frame); err != nil {
		return frame, err
	}
	if now := time.Now(); frame.Time.After(now) || now.Sub(frame.Time) > maxAge {
		frame.Time = now
	}
	jpeg, err := p.readImage(buf)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	frame.Pix = jpeg
	return frame, err
}

// seekImage reads past the start-of-image marker, and heeds the headers on the way.
func (p *parts) seekImage(frame *stream.Frame) error {
	p.line = p.line[:0]
	var previous byte
	for range maxGapBytes {
		b, err := p.in.ReadByte()
		switch {
		case err != nil:
			return err
		case previous == marker && b == startOfImage:
			return nil
		case b == '\n':
			p.header(frame)
			p.line = p.line[:0]
		case len(p.line) < maxLineBytes:
			p.line = append(p.line, b)
		}
		previous = b
	}
	return fmt.Errorf("no JPEG in %d MiB of the stream; is it MJPEG?", maxGapBytes>>20)
}

func (p *parts) header(frame *stream.Frame) {
	key, value, _ := bytes.Cut(p.line, []byte(":"))
	value = bytes.TrimSpace(value)
	switch {
	case bytes.EqualFold(key, []byte("X-Sequence")):
		if n, err := strconv.ParseUint(string(value), 10, 63); err == nil {
			if p.expected != 0 && n > p.expected && n-p.expected < 1<<20 {
				p.count += n - p.expected
			}
			p.expected = n + 1
		}
	case bytes.EqualFold(key, []byte("X-Signal")):
		p.card = string(value) == "lost" || string(value) == "waiting"
	case bytes.EqualFold(key, []byte("X-Timestamp")):
		if seconds, err := strconv.ParseFloat(string(value), 64); err == nil && seconds > 0 && seconds < 1e11 {
			frame.Time = time.UnixMicro(int64(seconds*1e6 + 0.5))
		}
	}
}

// readImage reads from just after the start of an image to its end, reusing the memory of jpeg.
// Segments are stepped over by their lengths, since one may hold a thumbnail with markers of its own.
func (p *parts) readImage(jpeg []byte) ([]byte, error) {
	jpeg = append(jpeg[:0], marker, startOfImage)
	for code := byte(startOfImage); len(jpeg) <= maxJPEGBytes; {
		if code != marker { // any number of 0xFF may come before a code
			data, err := p.in.ReadSlice(marker)
			jpeg = append(jpeg, data...)
			if errors.Is(err, bufio.ErrBufferFull) {
				continue
			} else if err != nil {
				return nil, err
			}
		}
		var err error
		if code, err = p.in.ReadByte(); err != nil {
			return nil, err
		}
		jpeg = append(jpeg, code)
		switch {
		case code == endOfImage:
			return jpeg, nil
		case code == startOfImage: // the frame was cut short, and this is the next
			jpeg = jpeg[:2]
			p.count++
			p.expected = 0
		case code >= 0xC0 && code != marker && code&^7 != firstRestart:
			if jpeg, err = p.readSegment(jpeg); err != nil {
				return nil, err
			}
		}
	}
	return nil, errTooLarge
}

func (p *parts) readSegment(jpeg []byte) ([]byte, error) {
	length, err := p.in.Peek(2)
	if err != nil {
		return nil, err
	}
	start, n := len(jpeg), int(binary.BigEndian.Uint16(length))
	jpeg = slices.Grow(jpeg, n)[:start+n]
	_, err = io.ReadFull(p.in, jpeg[start:])
	return jpeg, err
}
