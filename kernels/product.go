package kernels

import "github.com/edgerow/edgerow/fixedpoint"

var (
	product16 = newTwins("product16", product16Go)
	product32 = newTwins("product32", product32Go)
)

// Product gives a·b / 2^shift with halves rounded up, which must fit in an int32. The lane of a and b
// is int16, with a shift of at most 30, or int32, with one of at most 62.
func Product(dst []int32, a, b []byte, lane fixedpoint.Lane, shift int) {
	if n := len(dst); lane == fixedpoint.Int16 {
		product16.pick(n)(dst, first(fixedpoint.As[int16](a), n), first(fixedpoint.As[int16](b), n), 1<<shift>>1, shift)
	} else {
		product32.pick(n)(dst, first(fixedpoint.As[int32](a), n), first(fixedpoint.As[int32](b), n), 1<<shift>>1, shift)
	}
}

func product16Go(dst []int32, a, b []int16, half int64, shift int) {
	a, b = a[:len(dst)], b[:len(dst)]
	for x := range dst {
		dst[x] = (int32(a[x])*int32(b[x]) + int32(half)) >> (shift & 31)
	}
}

func product32Go(dst, a, b []int32, half int64, shift int) {
	a, b = a[:len(dst)], b[:len(dst)]
	for x := range dst {
		dst[x] = int32((int64(a[x])*int64(b[x]) + half) >> (shift & 63))
	}
}
