//go:build !purego

package kernels

//go:noescape
func splitTriplesNEON(a, b, c, src []uint8)

//go:noescape
func splitYUVNEON(red, green, blue, src []uint8, lumaShift int)

//go:noescape
func evens16NEON(dst, src []int16)

//go:noescape
func evens32NEON(dst, src []int32)

func init() {
	splitTriples.offer(neon, splitTriplesNEON)
	splitYUV.offer(neon, splitYUVNEON)
	evens16.offer(neon, evens16NEON)
	evens32.offer(neon, evens32NEON)
}
