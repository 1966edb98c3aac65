//go:build !purego

package kernels

//go:noescape
func cannyGradientL1NEON(dst []int16, above, row, below []uint8)

//go:noescape
func cannyGradientL2NEON(dst []int32, above, row, below []uint8)

//go:noescape
func thin16NEON(candidates, strong []uint64, above, row, below []int16, low, high int32)

//go:noescape
func thin32NEON(candidates, strong []uint64, above, row, below []int32, low, high int32)

//go:noescape
func expandBitsNEON(dst []uint8, bits []uint64)

func init() {
	cannyGradientL1.offer(neon, cannyGradientL1NEON)
	cannyGradientL2.offer(neon, cannyGradientL2NEON)
	thin16.offer(neon, thin16NEON)
	thin32.offer(neon, thin32NEON)
	expandBits.offer(neon, expandBitsNEON)
}
