//go:build !purego

package kernels

//go:noescape
func sum8NEON(dst []byte, lane int, single, added, subtracted []tapPair, bias int32, shift int)

//go:noescape
func sum16NEON(dst []byte, lane int, single, added, subtracted []tapPair, bias int32, shift int)

//go:noescape
func wideSum8NEON(dst []byte, lane int, taps []wideTap, bias int64, shift int)

//go:noescape
func wideSum16NEON(dst []byte, lane int, taps []wideTap, bias int64, shift int)

//go:noescape
func wideSum32NEON(dst []byte, lane int, taps []wideTap, bias int64, shift int)

func init() {
	sum8.offer(neon, sum8NEON)
	sum16.offer(neon, sum16NEON)
	slidingSum16.offer(neon, sum16NEON)
	wideSum8.offer(neon, wideSum8NEON)
	wideSum16.offer(neon, wideSum16NEON)
	wideSum32.offer(neon, wideSum32NEON)
}
