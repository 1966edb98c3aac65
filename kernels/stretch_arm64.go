//go:build !purego

package kernels

//go:noescape
func stretch16NEON(dst []uint8, src []int16, full, up, factor, bias int32) uint32

//go:noescape
func stretch32NEON(dst []uint8, src []int32, full, up, factor, bias int32) uint32

func init() {
	stretch16.offer(neon, stretch16NEON)
	stretch32.offer(neon, stretch32NEON)
}
