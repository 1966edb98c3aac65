package stages

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/ringbuf"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "peaks", Family: Matching, Accuracy: "exact", Example: "sobel,tensor=2,corners,peaks=3000",
		Summary: "255 at local maxima above the level",
		Details: "A pixel is marked when nothing within `radius` of it, across and down, is higher. " +
			"Of equal pixels within that reach the first in reading order wins, so a plateau gets one mark, at the left end of its top row; " +
			"only one with arms that rise further than `radius` apart gets a mark for each. " +
			"Only pixels inside the picture count, whatever the border. `edgerow run --points FILE` lists the marks.",
		Params: []Param{
			levelParam(),
			{Name: "radius", Help: "how far a peak must be from anything higher", Type: Integer, Default: "5", Min: 1, Max: 255, Usual: [2]float64{1, 32}},
		},
		Plan: planPeaks,
	})
}

func planPeaks(b *Builder, a Args) error {
	if err := b.need(engine.Scalar); err != nil {
		return err
	}
	in, out, radius := b.In, marks(b.In, engine.Scalar, 1), a.Int("radius")
	level := integerLevel(a.Number("level"), in.Samples)
	if level == in.Samples.Max {
		b.eachPlaneSum(out, engine.Point, kernels.SumSpec{In: in.Samples})
		return nil
	}
	start := [...]func(*engine.Memory, engine.Format, int, int64) engine.RowFunc{startPeaks[uint8], startPeaks[int16], startPeaks[int32]}[in.Lane()]
	b.Add(engine.Step{
		Out: out, Window: engine.Around(0, radius, ringbuf.Replicate), Cost: (2*radius + 2*bits.Len(uint(radius)) + 10) * in.Planes(),
		Start: func(m *engine.Memory) engine.RowFunc { return start(m, in, radius, level+1) },
	})
	return nil
}

// peakFinder finds the highest value of every window with whole rows at a time, and looks for ties
// only at the few pixels that reach it.
type peakFinder[T fixedpoint.Sample] struct {
	in     engine.Format
	radius int
	// least is a row of the lowest value that passes. The highest of each column is in above for the
	// rows above, and in columns for all.
	least, above, spare []byte
	columns             *engine.Padded
	// reaches gives 1 where the first of pair equals the second, and 0 where it is lower.
	reaches *kernels.Sum
	pair    [2][]byte
}

func startPeaks[T fixedpoint.Sample](m *engine.Memory, in engine.Format, radius int, least int64) engine.RowFunc {
	lane := in.Lane()
	f := &peakFinder[T]{
		in: in, radius: radius,
		least: m.Row(in.Width, lane), above: m.Row(in.Width, lane), spare: m.Row(in.Width+2*radius, lane),
		columns: m.Padded(in.Width, radius, radius, lane, ringbuf.Replicate),
		reaches: m.Sum(kernels.SumSpec{Terms: []kernels.Term{{Weight: 1}, {Row: 1, Weight: -1}}, In: in.Samples, Bias: 2, Shift: 1}),
	}
	for x := range in.Width {
		fixedpoint.As[T](f.least)[x] = T(least)
	}
	return func(dst, src [][]byte, at engine.Position) {
		for p := range dst {
			f.mark(dst[p], src[p:], at.Y)
		}
	}
}

func (f *peakFinder[T]) mark(dst []byte, window [][]byte, y int) {
	lane, planes := f.in.Lane(), f.in.Planes()
	row := func(down int) []byte { return window[(f.radius+down)*planes] }
	copy(f.above, row(-1))
	for up := 2; up <= min(f.radius, y); up++ {
		kernels.Max(f.above, row(-up), lane)
	}
	copy(f.columns.Inner, f.least)
	kernels.Max(f.columns.Inner, f.above, lane)
	for down := 0; down <= min(f.radius, f.in.Height-1-y); down++ {
		kernels.Max(f.columns.Inner, row(down), lane)
	}
	f.pair = [2][]byte{row(0), f.highestAcross()}
	f.reaches.Apply(dst, f.pair[:])
	f.pair[0] = nil

	values, above := fixedpoint.As[T](row(0)), fixedpoint.As[T](f.above)
	for x := 0; x < len(dst); x++ {
		if dst[x] == 0 {
			skip := bytes.IndexByte(dst[x:], 1)
			if skip < 0 {
				return
			}
			x += skip
		}
		// The search to the left ends at the candidate before, and those that pass it lie a radius
		// apart, so that a row's searches add up to a few times its width.
		from, left := max(x-f.radius, 0), x-1
		for left >= from && values[left] != values[x] {
			left--
		}
		dst[x] = 0
		if left < from && (y == 0 || !slices.Contains(above[from:min(x+f.radius+1, len(dst))], values[x])) {
			dst[x] = 255
		}
	}
}

// highestAcross doubles the run of columns that each sample covers until it is a whole window.
func (f *peakFinder[T]) highestAcross() []byte {
	f.columns.Pad()
	lane, runs, next := f.in.Lane(), f.columns.Whole, f.spare
	for covered, side := 1, 2*f.radius+1; covered < side; {
		more := min(covered, side-covered)
		next = next[:len(runs)-more*lane.Size()]
		copy(next, runs)
		kernels.Max(next, runs[more*lane.Size():], lane)
		runs, next, covered = next, runs, covered+more
	}
	return runs
}
