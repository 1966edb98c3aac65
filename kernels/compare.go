package kernels

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
)

// These row functions compare each sample with one from another row.
var (
	crossings8  = newTwins("crossings8", crossingsGo[uint8])
	crossings16 = newTwins("crossings16", crossingsGo[int16])
	crossings32 = newTwins("crossings32", crossingsGo[int32])
	stronger16  = newTwins("stronger16", strongerGo[int16])
	stronger32  = newTwins("stronger32", strongerGo[int32])
)

// Crossings gives 255 where a sample and its right neighbour, or the one below, differ by at least
// step and just one is above 0. Only row has a sample more than dst.
func Crossings(dst []uint8, row, below []byte, lane fixedpoint.Lane, step int64) {
	n, short := len(dst), uint32(min(max(step-1, 0), math.MaxUint32>>(32-8*lane.Size())))
	switch lane {
	case fixedpoint.Uint8:
		crossings8.pick(n)(dst, first(row, n+1), first(below, n), short)
	case fixedpoint.Int16:
		crossings16.pick(n)(dst, first(fixedpoint.As[int16](row), n+1), first(fixedpoint.As[int16](below), n), short)
	default:
		crossings32.pick(n)(dst, first(fixedpoint.As[int32](row), n+1), first(fixedpoint.As[int32](below), n), short)
	}
}

// KeepStronger replaces each of Canny's packed gradients in dst by that in src, where that has the
// larger magnitude. The lane is int16 or int32.
func KeepStronger(dst, src []byte, lane fixedpoint.Lane) {
	if src = first(src, len(dst)); lane == fixedpoint.Int16 {
		stronger16.pick(len(dst)/2)(fixedpoint.As[int16](dst), fixedpoint.As[int16](src))
	} else {
		stronger32.pick(len(dst)/4)(fixedpoint.As[int32](dst), fixedpoint.As[int32](src))
	}
}

// crossingsGo takes the largest difference that falls short.
func crossingsGo[T fixedpoint.Sample](dst []uint8, row, below []T, short uint32) {
	crosses := func(a, b int32) bool { return (a > 0) != (b > 0) && uint32(max(a, b)-min(a, b)) > short }
	right := row[1:][:len(dst)]
	row, below = row[:len(dst)], below[:len(dst)]
	for x := range dst {
		var mark uint8
		if here := int32(row[x]); crosses(here, int32(right[x])) || crosses(here, int32(below[x])) {
			mark = 255
		}
		dst[x] = mark
	}
}

func strongerGo[T int16 | int32](dst, src []T) {
	for x, packed := range src[:len(dst)] {
		best := dst[x]
		if packed > best|(one-1) {
			best = packed
		}
		dst[x] = best
	}
}
