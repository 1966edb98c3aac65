//go:build !purego

package kernels

//go:noescape
func magnitudeL1NEON(dst, x, y []int16)

//go:noescape
func magnitudeL2NEON(dst, x, y []int16)

//go:noescape
func lengthNEON(dst []int32, channels [][]int32)

//go:noescape
func direction16NEON(dst, x, y []int16)

//go:noescape
func direction32NEON(dst []int16, x, y []int32)

func init() {
	magnitudeL1.offer(neon, magnitudeL1NEON)
	magnitudeL2.offer(neon, magnitudeL2NEON)
	length.offer(neon, lengthNEON)
	direction16.offer(neon, direction16NEON)
	direction32.offer(neon, direction32NEON)
}
