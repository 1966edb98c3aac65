package kernels

var similar = newTwins("similar", similarGo)

// LikenessBand is how many differences a [Likeness] covers: as many as a byte shuffle can look up.
const LikenessBand = 128

// Likeness weighs a neighbour by its absolute difference from a pixel.
type Likeness struct {
	// The twins look up the low and the high bytes of the band that starts at base.
	low, high [LikenessBand]uint8
	// AVX2 has only 16 entries to a shuffle. Here each 16 are XORed with the 16 before, so that the
	// look-ups of all runs up to an entry's own cancel to that entry.
	lowChanges, highChanges [LikenessBand]uint8
	base                    int64
	weights                 [256]int16
}

// Set gives the differences from..from+len(weights)-1 their weights, which are not negative, and all
// others 0. There may be up to [LikenessBand] of them, for differences up to 255.
func (l *Likeness) Set(from int, weights []int16) {
	*l = Likeness{base: int64(min(from, 256-LikenessBand))}
	copy(first(l.weights[from:l.base+LikenessBand], len(weights)), weights)
	for i, w := range l.weights[l.base:][:LikenessBand] {
		l.low[i], l.high[i] = uint8(w), uint8(w>>8)
		l.lowChanges[i], l.highChanges[i] = l.low[i], l.high[i]
		if i >= 16 {
			l.lowChanges[i] ^= l.low[i-16]
			l.highChanges[i] ^= l.high[i-16]
		}
	}
}

// The generator of the twins passes over types that are named like these.
type (
	windowTerm    = Term
	likenessTable = Likeness
)

// Similar adds up, for each pixel of centre, the neighbours that the terms name. Each has the weight
// Weight·likeness/2¹⁵, rounded, with a Weight in 0..2¹⁵−1. sums gets the weighted neighbours, and totals
// the weights. The terms come in up to 128 pairs, and the first of each gives the Weight of both.
func Similar(sums, totals []int32, centre []uint8, rows [][]uint8, terms []Term, likeness *Likeness) {
	n := len(sums)
	_ = terms[(len(terms)-1)|1]
	for _, t := range terms {
		_ = first(rows[t.Row][t.X:], n)
	}
	similar.pick(n)(sums, first(totals, n), first(centre, n), rows, terms, likeness)
}

func similarGo(sums, totals []int32, centre []uint8, rows [][]uint8, terms []windowTerm, likeness *likenessTable) {
	clear(sums)
	clear(totals)
	for i, t := range terms {
		addSimilar(sums, totals, centre, rows[t.Row][t.X:], terms[i&^1].Weight, &likeness.weights)
	}
}

// addSimilar stays out of line so that it gets all the registers of a 32-bit Arm.
//
//go:noinline
func addSimilar(sums, totals []int32, centre, neighbours []uint8, nearness int32, likeness *[256]int16) {
	totals, centre, neighbours = totals[:len(sums)], centre[:len(sums)], neighbours[:len(sums)]
	for x := range sums {
		neighbour := int32(neighbours[x])
		weight := (int32(likeness[uint8(abs(neighbour-int32(centre[x])))])*nearness + 1<<14) >> 15
		sums[x] += weight * neighbour
		totals[x] += weight
	}
}
