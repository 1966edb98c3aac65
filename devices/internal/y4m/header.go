// Package y4m reads and writes YUV4MPEG2 streams a row at a time.
package y4m

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/devices/internal/planar"
	"github.com/edgerow/edgerow/stream"
)

// Magic is how a stream starts.
const Magic = "YUV4MPEG2"

const frameMagic = "FRAME"

// parseHeader reads the tags that follow the magic. Interlacing and aspect change no sample, and
// unknown tags are allowed by the format, so all of those are passed over.
func parseHeader(tags string) (l planar.Layout, rate stream.Rate, err error) {
	var width, height, space string
	oldSpace := "420"
	for tag := range strings.FieldsSeq(tags) {
		switch value := tag[1:]; tag[0] {
		case 'W':
			width = value
		case 'H':
			height = value
		case 'C':
			space = value
		case 'F':
			rate = parseRate(value)
		case 'X':
			l.FullRange = l.FullRange || value == "COLORRANGE=FULL"
			if old, ok := strings.CutPrefix(value, "YSCSS="); ok { // mjpegtools' forerunner of C
				oldSpace = old
			}
		}
	}
	if width == "" || height == "" {
		return l, rate, errors.New("the Y4M header lacks its W or H tag")
	}
	w, errW := strconv.ParseInt(width, 10, 64)
	h, errH := strconv.ParseInt(height, 10, 64)
	if errW != nil || errH != nil {
		return l, rate, fmt.Errorf("the Y4M header's size, %.24q by %.24q, is not two usable numbers", width, height)
	}
	if err := input.CheckSize(w, h); err != nil {
		return l, rate, err
	}
	l.Width, l.Height = int(w), int(h)
	if space == "" {
		space = oldSpace
	}
	if !setPlanes(&l, strings.ToLower(space)) {
		return l, rate, fmt.Errorf("unknown Y4M colour space %.24q; "+
			"mono, 411, 420, 422, 440 and 444 are read, at 8 to 16 bits", space)
	}
	return l, rate, nil
}

// parseRate gives the zero Rate for anything but two positive numbers: 0:0 is how Y4M says unknown.
func parseRate(text string) stream.Rate {
	numerator, denominator, _ := strings.Cut(text, ":")
	num, errN := strconv.ParseInt(numerator, 10, 32)
	den, errD := strconv.ParseInt(denominator, 10, 32)
	if errN != nil || errD != nil || num <= 0 || den <= 0 {
		return stream.Rate{}
	}
	return stream.Rate{Num: int(num), Den: int(den)}
}

// setPlanes completes a layout from a C tag such as 420mpeg2, 422p10 or mono16.
func setPlanes(l *planar.Layout, space string) bool {
	variant, mono := strings.CutPrefix(space, "mono")
	if !mono {
		if len(space) < 3 {
			return false
		}
		switch variant = space[3:]; space[:3] {
		case "411":
			l.ShiftX = 2
		case "420":
			l.ShiftX, l.ShiftY = 1, 1
		case "422":
			l.ShiftX = 1
		case "440":
			l.ShiftY = 1
		case "444":
		default:
			return false
		}
	}
	l.Depth = 8
	switch variant {
	case "", "jpeg", "mpeg2", "paldv": // these differ only in where chroma is sited
	case "alpha":
		l.Alpha = true
	default:
		depth, err := strconv.Atoi(strings.TrimPrefix(variant, "p"))
		if err != nil || depth < 8 || depth > 16 {
			return false
		}
		l.Depth = depth
	}
	l.Stride = l.Width * l.SampleBytes()
	if !mono {
		l.ChromaStride = l.ChromaWidth() * l.SampleBytes()
	}
	return true
}
