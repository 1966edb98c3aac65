//go:build !purego

package kernels

//go:noescape
func crossings8NEON(dst, row, below []uint8, short uint32)

//go:noescape
func crossings16NEON(dst []uint8, row, below []int16, short uint32)

//go:noescape
func crossings32NEON(dst []uint8, row, below []int32, short uint32)

//go:noescape
func stronger16NEON(dst, src []int16)

//go:noescape
func stronger32NEON(dst, src []int32)

func init() {
	crossings8.offer(neon, crossings8NEON)
	crossings16.offer(neon, crossings16NEON)
	crossings32.offer(neon, crossings32NEON)
	stronger16.offer(neon, stronger16NEON)
	stronger32.offer(neon, stronger32NEON)
}
