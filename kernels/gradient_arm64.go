//go:build !purego

package kernels

//go:noescape
func sobelNEON(gx, gy []int16, above, row, below []uint8)

//go:noescape
func scharrNEON(gx, gy []int16, above, row, below []uint8)

//go:noescape
func sobelL1NEON(dst, above, row, below []uint8)

//go:noescape
func laplacianNEON(dst []int16, above, row, below []uint8)

func init() {
	sobel.offer(neon, sobelNEON)
	scharr.offer(neon, scharrNEON)
	sobelL1.offer(neon, sobelL1NEON)
	laplacian.offer(neon, laplacianNEON)
}
