//go:build !purego

package kernels

//go:noescape
func boxDownNEON(columns, kept []int16, entering, leaving []uint8)

//go:noescape
func boxAcross16NEON(dst []uint8, entering, leaving []int16, total, factor uint32, shift int) uint32

//go:noescape
func boxAcross32NEON(dst []uint8, entering, leaving []int16, total, factor uint32, shift int) uint32

func init() {
	boxDown.offer(neon, boxDownNEON)
	boxAcross16.offer(neon, boxAcross16NEON)
	boxAcross32.offer(neon, boxAcross32NEON)
}
