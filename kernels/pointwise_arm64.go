//go:build !purego

package kernels

//go:noescape
func above8NEON(dst, src []uint8, level int32)

//go:noescape
func above16NEON(dst []uint8, src []int16, level int32)

//go:noescape
func above32NEON(dst []uint8, src []int32, level int32)

//go:noescape
func abs16NEON(dst, src []int16)

//go:noescape
func abs32NEON(dst, src []int32)

//go:noescape
func max8NEON(dst, src []uint8)

//go:noescape
func max16NEON(dst, src []int16)

//go:noescape
func max32NEON(dst, src []int32)

//go:noescape
func clampNEON(dst []uint8, src []int16, offset int32)

func init() {
	above8.offer(neon, above8NEON)
	above16.offer(neon, above16NEON)
	above32.offer(neon, above32NEON)
	abs16.offer(neon, abs16NEON)
	abs32.offer(neon, abs32NEON)
	max8.offer(neon, max8NEON)
	max16.offer(neon, max16NEON)
	max32.offer(neon, max32NEON)
	clamp.offer(neon, clampNEON)
}
