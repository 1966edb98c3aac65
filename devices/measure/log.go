package measure

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/edgerow/edgerow/stream"
)

// Log writes a line of JSON for each frame:
//
//	{"frame":3,"time":0.12,"edges":0.0625,"mean":15.9375,"peak":255,"focus":812.5}
//
// "frame" is the frame's Sequence. "time" is in seconds: Unix time of capture, else the place in
// the recording, and null for a source with neither clock nor rate.
type Log struct {
	w    io.Writer
	line []byte
}

// NewLog returns a Log that hands each line to w in a single Write. Give it an unbuffered file, and
// a process that is killed leaves only whole lines.
func NewLog(w io.Writer) *Log { return &Log{w: w} }

// Write adds a frame's line. It builds the line by hand, because encoding/json would allocate.
func (l *Log) Write(frame stream.Frame, v Values) error {
	line := strconv.AppendUint(append(l.line[:0], `{"frame":`...), frame.Sequence, 10)
	switch rate := frame.Rate; {
	case !frame.Time.IsZero():
		line = appendNumber(line, "time", float64(frame.Time.UnixMicro())/1e6)
	case rate.PerSecond() > 0:
		line = appendNumber(line, "time", float64(frame.Sequence)*float64(rate.Den)/float64(rate.Num))
	default:
		line = append(line, `,"time":null`...)
	}
	line = appendNumber(line, "edges", v.Edges)
	line = appendNumber(line, "mean", v.Mean)
	line = appendNumber(line, "peak", v.Peak)
	line = appendNumber(line, "focus", v.Focus)
	line = append(line, "}\n"...)
	l.line = line

	if n, err := l.w.Write(line); err != nil {
		return fmt.Errorf("writing measurements: %w", errors.Join(err, l.takeBack(n)))
	}
	return nil
}

func appendNumber(line []byte, key string, value float64) []byte {
	line = append(append(append(line, `,"`...), key...), `":`...)
	return strconv.AppendFloat(line, value, 'f', -1, 64)
}

// takeBack removes the start of a line from a file whose disk had no room for the rest.
func (l *Log) takeBack(written int) error {
	file, ok := l.w.(interface {
		io.Seeker
		Truncate(size int64) error
	})
	if !ok || written == 0 {
		return nil
	}
	end, err := file.Seek(-int64(written), io.SeekCurrent)
	if err != nil {
		return err
	}
	return file.Truncate(end)
}
