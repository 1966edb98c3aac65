//go:build !purego

package kernels

//go:noescape
func product16NEON(dst []int32, a, b []int16, half int64, shift int)

//go:noescape
func product32NEON(dst, a, b []int32, half int64, shift int)

func init() {
	product16.offer(neon, product16NEON)
	product32.offer(neon, product32NEON)
}
