//go:build !purego

package kernels

//go:noescape
func similarNEON(sums, totals []int32, centre []uint8, rows [][]uint8, terms []windowTerm, likeness *likenessTable)

func init() {
	similar.offer(neon, similarNEON)
}
