//go:build !purego

package kernels

//go:noescape
func binomial3NEON(dst, src []uint8, history []int16, oldest int, ends *rowEnds)

//go:noescape
func binomial5NEON(dst, src []uint8, history []int16, oldest int, ends *rowEnds)

func init() {
	binomial3.offer(neon, binomial3NEON)
	binomial5.offer(neon, binomial5NEON)
}
