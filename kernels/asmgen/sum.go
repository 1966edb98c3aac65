package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { register("sum", "..", sums) }

func sums() {
	const narrow = "(dst []byte, lane int, single, added, subtracted []tapPair, bias int32, shift int)"
	const wide = "(dst []byte, lane int, taps []wideTap, bias int64, shift int)"
	twin("sum8", narrow, func(v isa) { narrowSum(v, 1) })
	twin("sum16", narrow, func(v isa) { narrowSum(v, 2) })
	twin("wideSum8", wide, func(v isa) { wideSum(v, 1) })
	twin("wideSum16", wide, func(v isa) { wideSum(v, 2) })
	twin("wideSum32", wide, func(v isa) { wideSum(v, 4) })
}

// output is a row whose lane is known only at run time. The branch on it is always predicted, and
// costs less than the code of three more variants.
type output struct {
	base, lane, width reg.Register
}

func outputParams() output {
	out := output{rowParam("dst", 1).base, Load(Param("lane"), GP64()), lengthOf("dst")}
	MOVQ(out.lane, reg.RCX)
	SHRQ(reg.CL, out.width)
	return out
}

// store runs the one of stores, for uint8, int16 and int32, that suits the lane.
func (o output) store(stores ...func(dst row)) {
	done := newLabel("stored")
	for lane, store := range stores {
		other := newLabel("wider")
		CMPQ(o.lane, U8(lane))
		JNE(LabelRef(other))
		store(row{o.base, 1 << lane})
		JMP(LabelRef(done))
		Label(other)
	}
	Label(done)
}

// narrowSum keeps the totals of 64 pixels in registers while it walks the taps.
func narrowSum(v isa, size int) {
	const tapPairSize, weightsAt = 40, 32
	out, lanesOf16 := outputParams(), v.bytes/2
	bias, shift := v.splat(Load(Param("bias"), GP32()), 4), shiftCount(Load(Param("shift"), GP64()))
	toBytes, load := v.packer(VPACKUSWB), v.widen
	if size == 2 {
		load = func(from Mem) vec { return v.load(from) }
	}
	eachStep(out.width, 64, func(x reg.Register) {
		totals := make([][2]vec, 64/lanesOf16)
		for i := range totals {
			totals[i] = [2]vec{v.load(bias), v.load(bias)}
		}
		walk := func(name string, fold instruction) {
			eachItem(name, tapPairSize, func(pair Mem) {
				weights := v.op1(VPBROADCASTD, pair.Offset(weightsAt))
				var src [4]row
				for k := range src {
					if fold != nil || k%2 == 0 {
						src[k] = rowAt(pair.Offset(8*k), size)
					}
				}
				for i, total := range totals {
					tap := func(k int) vec {
						samples := load(src[k].at(x, i*lanesOf16))
						if fold == nil {
							return samples
						}
						return v.op(fold, samples, load(src[k+1].at(x, i*lanesOf16)))
					}
					a, b := tap(0), tap(2)
					VPADDD(v.op(VPMADDWD, v.op(VPUNPCKLWD, a, b), weights), total[0], total[0])
					VPADDD(v.op(VPMADDWD, v.op(VPUNPCKHWD, a, b), weights), total[1], total[1])
				}
			})
		}
		walk("single", nil)
		walk("added", VPADDW)
		walk("subtracted", VPSUBW)
		for _, total := range totals {
			VPSRAD(shift, total[0], total[0])
			VPSRAD(shift, total[1], total[1])
		}
		words := func(i int) vec { return v.op(VPACKSSDW, totals[i][0], totals[i][1]) }
		out.store(func(dst row) {
			for i := 0; i < len(totals); i += 2 {
				v.move(toBytes(words(i), words(i+1)), dst.at(x, i*lanesOf16))
			}
		}, func(dst row) {
			for i := range totals {
				v.move(words(i), dst.at(x, i*lanesOf16))
			}
		}, func(dst row) {
			for i, total := range totals {
				v.storeUnpacked(total[0], total[1], dst.at(x, i*lanesOf16))
			}
		})
	})
}

// wideSum keeps 64-bit totals for the even and the odd pixels of four vectors.
func wideSum(v isa, size int) {
	const wideTapSize, weightAt = 16, 8
	out, lanesOf32 := outputParams(), v.bytes/4
	bias := v.splat(Load(Param("bias"), GP64()), 8)
	// AVX2 cannot shift 64 bits with their sign. Up to 32 places the low half comes out right anyway,
	// and the rest is shifted once it is 32 bits wide.
	rest, head := Load(Param("shift"), GP64()), GP64()
	MOVQ(U32(32), head)
	CMPQ(rest, head)
	CMOVQLT(rest, head)
	SUBQ(head, rest)
	headShift, restShift := shiftCount(head), shiftCount(rest)
	toBytes, toWords := v.packer(VPACKUSWB), v.packer(VPACKSSDW)
	load := map[int]instruction{1: VPMOVZXBD, 2: VPMOVSXWD, 4: func(ops ...Op) { v.move(ops[0], ops[1]) }}[size]
	eachStep(out.width, v.bytes, func(x reg.Register) {
		var even, odd, results [4]vec
		for i := range even {
			even[i], odd[i] = v.load(bias), v.load(bias)
		}
		eachItem("taps", wideTapSize, func(tap Mem) {
			src, weight := rowAt(tap, size), v.op1(VPBROADCASTD, tap.Offset(weightAt))
			for i := range even {
				samples := v.op1(load, src.at(x, i*lanesOf32))
				VPADDQ(v.op(VPMULDQ, samples, weight), even[i], even[i])
				VPADDQ(v.op(VPMULDQ, v.shift(VPSRLQ, samples, 32), weight), odd[i], odd[i])
			}
		})
		for i := range results {
			low := v.and(v.op(VPSRLQ, even[i], headShift), v.table(-1, 0))
			results[i] = v.op(VPSRAD, v.or(low, v.shift(VPSLLQ, v.op(VPSRLQ, odd[i], headShift), 32)), restShift)
		}
		words := func(i int) vec { return toWords(results[i], results[i+1]) }
		out.store(func(dst row) {
			v.move(toBytes(words(0), words(2)), dst.at(x, 0))
		}, func(dst row) {
			v.move(words(0), dst.at(x, 0))
			v.move(words(2), dst.at(x, 2*lanesOf32))
		}, func(dst row) {
			for i, result := range results {
				v.move(result, dst.at(x, i*lanesOf32))
			}
		})
	})
}
