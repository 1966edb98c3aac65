//go:build !purego

package kernels

//go:noescape
func binomial3DownNEON(dst []int16, a, b, c []uint8)

//go:noescape
func binomial5DownNEON(dst []int16, a, b, c, d, e []uint8)

//go:noescape
func binomial3AcrossNEON(dst []uint8, sums []int16)

//go:noescape
func binomial5AcrossNEON(dst []uint8, sums []int16)

func init() {
	binomial3Down.offer(neon, binomial3DownNEON)
	binomial5Down.offer(neon, binomial5DownNEON)
	binomial3Across.offer(neon, binomial3AcrossNEON)
	binomial5Across.offer(neon, binomial5AcrossNEON)
}
