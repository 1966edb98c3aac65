package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

func init() { register("binomial", "..", binomial) }

func binomial() {
	twin("binomial3Down", "(dst []int16, a, b, c []uint8)", func(v isa) { binomialDown(v, "a", "b", "c") })
	twin("binomial5Down", "(dst []int16, a, b, c, d, e []uint8)", func(v isa) { binomialDown(v, "a", "b", "c", "d", "e") })
	twin("binomial3Across", "(dst []uint8, sums []int16)", func(v isa) { binomialAcross(v, 3) })
	twin("binomial5Across", "(dst []uint8, sums []int16)", func(v isa) { binomialAcross(v, 5) })
}

// binomialSum weighs 3 or 5 vectors. With 5, six holds the centre's weight.
func binomialSum(v isa, t []vec, six vec) vec {
	if len(t) == 3 {
		return v.sum(VPADDW, t[0], t[1], t[1], t[2])
	}
	inner := v.shift(VPSLLW, v.op(VPADDW, t[1], t[3]), 2)
	return v.sum(VPADDW, t[0], t[4], inner, v.op(VPMULLW, t[2], six))
}

func binomialDown(v isa, names ...string) {
	dst, six := rowParam("dst", 2), v.constant(6, 2)
	var rows []row
	for _, name := range names {
		rows = append(rows, rowParam(name, 1))
	}
	eachStep(lengthOf("dst"), v.bytes, func(x reg.Register) {
		for _, at := range []int{0, v.bytes / 2} {
			var taps []vec
			for _, r := range rows {
				taps = append(taps, v.widen(r.at(x, at)))
			}
			v.move(binomialSum(v, taps, six), dst.at(x, at))
		}
	})
}

func binomialAcross(v isa, n int) {
	dst, sums := rowParam("dst", 1), rowParam("sums", 2)
	shift := 2 * (n - 1)
	six, half, pack := v.constant(6, 2), v.constant(1<<shift/2, 2), v.packer(VPACKUSWB)
	eachStep(lengthOf("dst"), v.bytes, func(x reg.Register) {
		blur := func(at int) vec {
			var taps []vec
			for k := range n {
				taps = append(taps, v.load(sums.at(x, at+k)))
			}
			return v.shift(VPSRLW, v.op(VPADDW, binomialSum(v, taps, six), half), shift)
		}
		v.move(pack(blur(0), blur(v.bytes/2)), dst.at(x, 0))
	})
}
