//go:build !purego

package kernels

//go:noescape
func tally8NEON(row []uint8) (nonZero, sum, sumAbs, peak int32, sumSquares int64)

//go:noescape
func tally16NEON(row []int16) (nonZero, sum, sumAbs, peak int32, sumSquares int64)

func init() {
	tally8.offer(neon, tally8NEON)
	tally16.offer(neon, tally16NEON)
}
