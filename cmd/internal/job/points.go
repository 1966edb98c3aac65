package job

import (
	"bytes"
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

// pointList is a sink that lists the marks of a peaks stage, each with the value that peaks saw.
type pointList struct {
	out io.Writer

	// mu guards what the tap's thread shares with the sink's.
	mu    sync.Mutex
	input stream.Format
	// waiting holds peaks' input, from the row whose marks come next. spare holds rows for reuse.
	waiting, spare []stream.Row

	frame uint64
	lines []byte // of this frame, which may yet break off
}

// tap returns stages with one more before the last, which passes its rows on and keeps a copy.
func (p *pointList) tap(stages []stream.Stage) []stream.Stage {
	tap := stream.NewStage("points", func(in stream.Format) (stream.Step, error) {
		p.input = in
		return stream.Step{Output: in, Row: p.keep, Sequential: true}, nil
	})
	return slices.Insert(slices.Clone(stages), len(stages)-1, tap)
}

func (p *pointList) keep(dst stream.Row, src stream.Window) {
	p.mu.Lock()
	defer p.mu.Unlock()
	var kept stream.Row
	if last := len(p.spare) - 1; last >= 0 {
		kept, p.spare = p.spare[last], p.spare[:last]
	}
	kept.Planes = slices.Grow(kept.Planes[:0], len(dst.Planes))[:len(dst.Planes)]
	for i, plane := range src.Row(0).Planes {
		copy(dst.Planes[i], plane)
		kept.Planes[i] = append(kept.Planes[i][:0], plane...)
	}
	p.waiting = append(p.waiting, kept)
}

func (p *pointList) BeginFrame(source stream.Frame, _ stream.Format) error {
	p.frame, p.lines, p.waiting = source.Sequence, p.lines[:0], p.waiting[:0]
	return nil
}

func (p *pointList) WriteRow(marks stream.Row) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	values := p.waiting[0]
	p.waiting, p.spare = slices.Delete(p.waiting, 0, 1), append(p.spare, values)
	for plane, row := range marks.Planes {
		for x := 0; ; x++ {
			gap := bytes.IndexByte(row[x:], 255)
			if gap < 0 {
				break
			}
			x += gap
			p.add(x, marks.Y, plane, sample(values, p.input.Samples, plane, x))
		}
	}
	return nil
}

// add builds a line by hand, because encoding/json would allocate for each.
func (p *pointList) add(x, y, plane int, value float64) {
	line := strconv.AppendUint(append(p.lines, `{"frame":`...), p.frame, 10)
	line = strconv.AppendInt(append(line, `,"x":`...), int64(x), 10)
	line = strconv.AppendInt(append(line, `,"y":`...), int64(y), 10)
	line = strconv.AppendFloat(append(line, `,"value":`...), value, 'f', -1, 64)
	if p.input.Planes() > 1 {
		line = strconv.AppendInt(append(line, `,"channel":`...), int64(plane), 10)
	}
	line = append(line, "}\n"...)
	p.lines = line
}

func (p *pointList) EndFrame() error {
	if len(p.lines) == 0 {
		return nil
	}
	_, err := p.out.Write(p.lines)
	return err
}

// sample returns one value of a row, in true units.
func sample(row stream.Row, format fixedpoint.Format, plane, x int) float64 {
	switch format.Lane() {
	case fixedpoint.Int16:
		return format.Value(int64(row.Int16(plane)[x]))
	case fixedpoint.Int32:
		return format.Value(int64(row.Int32(plane)[x]))
	default:
		return float64(row.Planes[plane][x])
	}
}
