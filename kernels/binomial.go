package kernels

var (
	binomial3Down   = newTwins("binomial3Down", binomial3DownGo)
	binomial5Down   = newTwins("binomial5Down", binomial5DownGo)
	binomial3Across = newTwins("binomial3Across", binomial3AcrossGo)
	binomial5Across = newTwins("binomial5Across", binomial5AcrossGo)
)

// BinomialDown is the vertical pass of a binomial blur: it sums 3 or 5 rows with the weights
// [1 2 1] or [1 4 6 4 1].
func BinomialDown(dst []int16, rows [][]uint8) {
	n := len(dst)
	if len(rows) == 3 {
		binomial3Down.pick(n)(dst, first(rows[0], n), first(rows[1], n), first(rows[2], n))
		return
	}
	binomial5Down.pick(n)(dst, first(rows[0], n), first(rows[1], n), first(rows[2], n), first(rows[3], n), first(rows[4], n))
}

// BinomialAcross is the horizontal pass over the sums of [BinomialDown], with 3 or 5 taps. It
// divides by the weight of both passes, rounding halves up.
func BinomialAcross(dst []uint8, sums []int16, taps int) {
	n := len(dst)
	if taps == 3 {
		binomial3Across.pick(n)(dst, first(sums, n+2))
		return
	}
	binomial5Across.pick(n)(dst, first(sums, n+4))
}

func binomial3DownGo(dst []int16, a, b, c []uint8) {
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	for x := range dst {
		dst[x] = int16(a[x]) + 2*int16(b[x]) + int16(c[x])
	}
}

func binomial5DownGo(dst []int16, a, b, c, d, e []uint8) {
	a, b, c, d, e = a[:len(dst)], b[:len(dst)], c[:len(dst)], d[:len(dst)], e[:len(dst)]
	for x := range dst {
		dst[x] = int16(a[x]) + int16(e[x]) + 4*(int16(b[x])+int16(d[x])) + 6*int16(c[x])
	}
}

func binomial3AcrossGo(dst []uint8, sums []int16) {
	a, b := int(sums[0]), int(sums[1])
	for x, next := range sums[2:][:len(dst)] {
		c := int(next)
		dst[x] = uint8((a + 2*b + c + 8) >> 4)
		a, b = b, c
	}
}

func binomial5AcrossGo(dst []uint8, sums []int16) {
	a, b, c, d := int(sums[0]), int(sums[1]), int(sums[2]), int(sums[3])
	for x, next := range sums[4:][:len(dst)] {
		e := int(next)
		dst[x] = uint8((a + e + 4*(b+d) + 6*c + 128) >> 8)
		a, b, c, d = b, c, d, e
	}
}
