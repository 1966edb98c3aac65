// Package netpbm reads P1 to P7, and writes P5 and P6, a row at a time. The libraries for these
// formats decode whole images.
package netpbm

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"unicode"
	"unicode/utf8"

	"github.com/edgerow/edgerow/devices/internal/input"
)

type header struct {
	kind          byte // the digit after P
	width, height int
	channels      int
	maxval        int
}

func (h header) plain() bool { return h.kind <= '3' }

func (h header) bitmap() bool { return h.kind == '1' || h.kind == '4' }

// rowBytes returns the length of a row in the binary formats.
func (h header) rowBytes() int {
	switch {
	case h.bitmap():
		return (h.width + 7) / 8
	case h.maxval > math.MaxUint8:
		return 2 * h.width * h.channels
	}
	return h.width * h.channels
}

// Matches reports whether data starts like a Netpbm image, as far as it goes.
func Matches(data []byte) bool {
	if len(data) < 3 || data[0] != 'P' || data[1] < '1' || data[1] > '7' || !isSpace(data[2]) && data[2] != '#' {
		return false
	}
	rest := bytes.TrimSpace(data[2:])
	return len(rest) == 0 || rest[0] == '#' || rest[0] == '-' || rest[0] >= '0' && rest[0] <= '9' || data[1] == '7'
}

func isSpace(c byte) bool { return c == ' ' || c >= '\t' && c <= '\r' }

// scanner reads the text of a header, or of a plain image's samples.
type scanner struct {
	in    *input.Reader
	limit int64 // the offset beyond which a header is too long
	// Line ends that were passed tell how the header's last line is to be read.
	sawCRLF, sawCR bool
}

func (s *scanner) peek() (byte, error) {
	if s.in.Offset() > s.limit {
		return 0, fmt.Errorf("the header is over the limit of %d bytes", input.MaxHeader)
	}
	next, err := s.in.Peek(1)
	if err != nil {
		return 0, err
	}
	return next[0], nil
}

// skipComment stops in front of the end of the line.
func (s *scanner) skipComment() error {
	for {
		c, err := s.peek()
		if err != nil || c == '\n' || c == '\r' {
			return err
		}
		s.in.Discard(1)
	}
}

// skipSpace passes over white space and comments, and shows the byte after them.
func (s *scanner) skipSpace() (byte, error) {
	for before := byte(0); ; {
		c, err := s.peek()
		if err != nil {
			return 0, err
		}
		s.sawCRLF = s.sawCRLF || before == '\r' && c == '\n'
		s.sawCR = s.sawCR || before == '\r' && c != '\n'
		switch before = c; {
		case c == '#':
			if err := s.skipComment(); err != nil {
				return 0, err
			}
		case isSpace(c):
			s.in.Discard(1)
		default:
			return c, nil
		}
	}
}

// number reads a decimal number, and leaves the byte after it.
func (s *scanner) number() (n int64, err error) {
	c, err := s.skipSpace()
	if err != nil {
		return 0, input.Cut(err)
	}
	for first := true; first || !isSpace(c) && c != '#'; first = false {
		if c < '0' || c > '9' {
			return 0, fmt.Errorf("found %q where a number should be", c)
		}
		if n >= math.MaxInt64/10 {
			return 0, errors.New("a number is too long")
		}
		n = 10*n + int64(c-'0')
		s.in.Discard(1)
		if c, err = s.peek(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
	}
	return n, nil
}

// header reads up to the first sample.
func (s *scanner) header() (h header, err error) {
	*s = scanner{in: s.in, limit: s.in.Offset() + input.MaxHeader}
	magic, err := s.in.Peek(3)
	if !Matches(magic) {
		if err != nil && (magic[0] == 'P' || !errors.Is(err, io.EOF)) {
			return h, input.Cut(err)
		}
		return h, errors.New("no Netpbm header where the frame should start; " +
			"the data is damaged, or the header before gives the wrong size")
	}
	h.kind = magic[1]
	s.in.Discard(2)

	var width, height int64
	channels, maxval := int64(1), int64(1)
	fields := []*int64{&width, &height, &maxval}
	switch h.kind {
	case '1', '4':
		fields = fields[:2]
	case '3', '6':
		channels = 3
	case '7':
		fields, channels, maxval = nil, 0, 0
		err = s.pamFields(map[string]*int64{"WIDTH": &width, "HEIGHT": &height, "DEPTH": &channels, "MAXVAL": &maxval})
	}
	for i := 0; i < len(fields) && err == nil; i++ {
		*fields[i], err = s.number()
	}
	if err == nil {
		err = input.CheckSize(width, height)
	}
	switch {
	case err != nil:
		return h, fmt.Errorf("header: %w", input.Cut(err))
	case maxval < 1 || maxval > math.MaxUint16:
		return h, fmt.Errorf("header: a maxval of %d is outside 1..65535", maxval)
	case channels < 1 || channels > 4:
		return h, fmt.Errorf("header: a DEPTH of %d is outside 1..4 (grey or RGB, with or without alpha)", channels)
	}
	h.width, h.height, h.channels, h.maxval = int(width), int(height), int(channels), int(maxval)
	if !h.plain() {
		err = s.endHeader(int64(h.rowBytes()) * height)
	}
	s.limit = math.MaxInt64
	return h, input.Cut(err)
}

// pamFields reads the lines of a P7 header, up to and including the word ENDHDR.
func (s *scanner) pamFields(fields map[string]*int64) error {
	for {
		c, err := s.skipSpace()
		var word []byte
		for ; err == nil && !isSpace(c); c, err = s.peek() {
			word = append(word, c)
			s.in.Discard(1)
		}
		if err != nil || string(word) == "ENDHDR" {
			return err
		}
		if field, ok := fields[string(word)]; ok {
			*field, err = s.number()
		} else if string(word) == "TUPLTYPE" {
			var kind []byte
			for c, err = s.peek(); err == nil && c != '\n' && c != '\r'; c, err = s.peek() {
				kind = append(kind, c)
				s.in.Discard(1)
			}
			if bytes.Contains(kind, []byte("CMYK")) {
				return errors.New("CMYK is not read from a PAM file; convert it to RGB")
			}
		} else {
			err = fmt.Errorf("unknown field %.24q", word)
		}
		if err != nil {
			return err
		}
	}
}

// endHeader passes the one white space before a binary raster, whose first byte may itself look
// like white space or a comment. Files with CRLF or a last comment break that rule, and are told
// apart by their length, or else by their other line ends.
func (s *scanner) endHeader(raster int64) error {
	if c, _ := s.peek(); c == '#' {
		if err := s.skipComment(); err != nil {
			return err
		}
	}
	last, err := s.in.ReadByte()
	if err != nil {
		return err
	}
	if c, _ := s.peek(); last == '\r' && c == '\n' {
		strict := s.sawCR && !s.sawCRLF || s.in.Regular() && !s.sawCRLF && s.in.Remaining() == raster
		if !strict {
			s.in.Discard(1)
		}
	}
	const longestComment = 1024
	if surplus := s.in.Remaining() - raster; surplus > int64(len("\r\n")) && surplus <= longestComment {
		if line, _ := s.in.Peek(int(surplus)); isComment(line) {
			s.in.Discard(len(line))
		}
	}
	return nil
}

func isComment(line []byte) bool {
	text, ended := bytes.CutSuffix(line, []byte("\n"))
	text = bytes.TrimSpace(text)
	return ended && bytes.HasPrefix(text, []byte("#")) && utf8.Valid(text) && !bytes.ContainsFunc(text, unicode.IsControl)
}
