package dct

import (
	"math"
	"unsafe"
)

type transformFunc func(dst []Block, step int, src []uint64, stride, count int, q *Quantizer)

// transform is the fastest version that the machine has and the user allows.
var transform = best()

// Transform fills dst[0], dst[step], dst[2*step] and so on from count blocks of the strip, starting
// at block first. A step of 3 interleaves colour planes.
//
// Blocks may be taken in pairs: first must be even, count at least 1, and dst needs room for count
// rounded up to even.
func (s *Strip) Transform(dst []Block, step, first, count int, q *Quantizer) {
	even := count + count&1
	transform(dst[:(even-1)*step+1], step, s.words[first:][:(Size-1)*s.stride+even], s.stride, count, q)
}

// transformGo is the reference for the twins. Row y of block i is src[y*stride+i].
func transformGo(dst []Block, step int, src []uint64, stride, count int, q *Quantizer) {
	var rows [Size]uint64
	var columns, coefficients [64]int32
	pixels := (*[64]uint8)(unsafe.Pointer(&rows))
	for i := range count {
		block := &dst[i*step]
		flat := uint64(uint8(src[i])) * 0x0101010101010101
		var differs uint64
		for y := range rows {
			rows[y] = src[y*stride+i]
			differs |= rows[y] ^ flat
		}
		if differs == 0 {
			block.NonZero, block.Sum = 0, uint16(pixels[0])*64<<SumShift
			continue
		}
		pass(&columns, pixels)
		pass(&coefficients, &columns)
		block.quantize(&coefficients, q)
	}
}

// The transform's factors, with 15 fraction bits.
const (
	tan1 = 6518  // tan(π/16)
	tan2 = 13573 // tan(2π/16)
	tan3 = 21895 // tan(3π/16)
	cos4 = 23170 // cos(4π/16)
)

// scale is what VPMULHRSW and SQRDMULH compute.
func scale(x, factor int32) int32 { return (x*factor + 1<<14) >> 15 }

// pass transforms each column of src. The first pass, over pixels, also adds the fraction bits and
// transposes its result, so that the second does the other direction.
//
// It is Chen's factorisation with the cosine taken out of each final rotation and left to the
// quantiser. That needs 8 multiplications to the 5 of Arai, Agui and Nakajima, but its gains are
// nearly equal, so 16-bit lanes are accurate enough even at quality 100.
//
// Pixels are not centred on 0: that would change only the sum, which is never multiplied.
func pass[T uint8 | int32](dst *[64]int32, src *[64]T) {
	shift, across, down := 0, 1, Size
	if unsafe.Sizeof(src[0]) == 1 {
		shift, across, down = SumShift, Size, 1
	}
	for x := range Size {
		a, b := int32(src[x]), int32(src[x+56])
		s0, d0 := (a+b)<<shift, (a-b)<<shift
		a, b = int32(src[x+24]), int32(src[x+32])
		s3, d3 := (a+b)<<shift, (a-b)<<shift
		outerSum, outer := s0+s3, s0-s3
		a, b = int32(src[x+8]), int32(src[x+48])
		s1, d1 := (a+b)<<shift, (a-b)<<shift
		a, b = int32(src[x+16]), int32(src[x+40])
		s2, d2 := (a+b)<<shift, (a-b)<<shift
		innerSum, inner := s1+s2, s1-s2

		out := x * across
		dst[out], dst[out+4*down] = outerSum+innerSum, outerSum-innerSum
		dst[out+2*down], dst[out+6*down] = outer+scale(inner, tan2), scale(outer, tan2)-inner

		p, m := scale(d1+d2, cos4), scale(d1-d2, cos4)
		a, b = d0+p, d3+m
		dst[out+down], dst[out+7*down] = a+scale(b, tan1), scale(a, tan1)-b
		a, b = d0-p, d3-m
		dst[out+3*down], dst[out+5*down] = a-scale(b, tan3), scale(a, tan3)+b
	}
}

func (b *Block) quantize(coefficients *[64]int32, q *Quantizer) {
	b.Sum = uint16(coefficients[0])
	var halves [2]uint32 // cheaper than a uint64 on 32-bit machines
	for half := range halves {
		var nonZero uint32
		for j := 31; j >= 0; j-- {
			k := (half*32 + j) & 63
			i := Zigzag[k] & 63
			v := (coefficients[i]*int32(q[i]) + 1<<(reciprocalBits-1)) >> reciprocalBits
			b.Wide[i] = int16(v)
			nonZero = nonZero<<1 | uint32(v|-v)>>31
			if v != int32(int8(v)) {
				v = v>>31 ^ math.MaxInt8
			}
			b.Narrow[k] = int8(v)
		}
		halves[half] = nonZero
	}
	b.NonZero = uint64(halves[1])<<32 | uint64(halves[0])
}
