package kernels

import (
	"cmp"
	"slices"
)

// slidingSum16 is sum16 for single taps that lie side by side in runs of odd length.
var slidingSum16 = newTwins("slidingSum16", sumGo[int16])

// x86 multiplies neighbouring samples in one instruction, so sliding along a run halves its loads.
// NEON gains more by folding symmetric taps, and so does plain Go.
var slidingPays = active >= avx2

// oddRuns returns each row's terms from its first to its last, with zeros in the gaps, if all those
// runs have an odd length and few gaps.
func oddRuns(terms []Term) (runs [][]Term) {
	sorted := slices.SortedFunc(slices.Values(terms), func(a, b Term) int { return cmp.Or(a.Row-b.Row, a.X-b.X) })
	room := len(terms) + len(terms)/4 + 1
	for i, t := range sorted {
		if i == 0 || t.Row != sorted[i-1].Row {
			runs, room = append(runs, []Term{t}), room-2
			continue
		}
		run, gap := &runs[len(runs)-1], t.X-sorted[i-1].X
		if room -= gap; gap == 0 || room < 0 {
			return nil
		}
		for x := t.X - gap + 1; x < t.X; x++ {
			*run = append(*run, Term{Row: t.Row, X: x})
		}
		*run = append(*run, t)
	}
	if room < 0 || slices.ContainsFunc(runs, func(run []Term) bool { return len(run)%2 == 0 }) {
		return nil
	}
	return runs
}

// slide lays runs out as single taps, each run closed by a tap of weight 0 to fill its last pair.
func (s *Sum) slide(runs [][]Term) {
	var terms []Term
	for _, run := range runs {
		last := run[len(run)-1]
		terms = append(append(terms, run...), Term{Row: last.Row, X: last.X})
	}
	s.sources = make([]source, 0, len(terms))
	s.narrow, s.single = slidingSum16, s.pair(terms, 1)
	var left int16
	for i := range s.single {
		p := &s.single[i]
		p.carried, left = [2]int16{left, p.weight[0]}, p.weight[1]
	}
}
