//go:build !purego

package kernels

//go:noescape
func squaresNEON(high, low, src []uint8)

//go:noescape
func deviationNEON(dst, squares, sums []int32, count int32, up int)

//go:noescape
func quotientNEON(dst []int16, top, bottom []int32, scale, limit int32)

func init() {
	squares.offer(neon, squaresNEON)
	deviation.offer(neon, deviationNEON)
	quotient.offer(neon, quotientNEON)
}
