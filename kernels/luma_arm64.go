//go:build !purego

package kernels

//go:noescape
func everyOtherNEON(dst, src []uint8, shift int)

//go:noescape
func lumaNEON(dst, src []uint8, w0, w1, w2 int32)

func init() {
	everyOther.offer(neon, everyOtherNEON)
	luma.offer(neon, lumaNEON)
}
