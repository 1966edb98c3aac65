package huffman

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/edgerow/edgerow/devices/jpeg/internal/dct"
)

// These give the assembly its own names for what it needs of package dct.
type block = dct.Block

var zigzag = dct.Zigzag

type packFunc func(p *packer, dst []byte, blocks []block) int

// pack is the fastest version that the machine has and the user allows.
var pack = best()

// packer is what lasts from one batch of blocks to the next.
type packer struct {
	turn        *component
	bits, count uint32 // the low count bits, fewer than 8, have yet to fill a byte
}

// cursor is a place in the output. It goes by value so that it stays in registers, and is 32 bits
// wide for the machines that have nothing but this path.
type cursor struct {
	at          unsafe.Pointer
	bits, count uint32
}

// put sends from 1 to 24 bits. It stores a word whether or not a byte is full, since a branch on
// that cannot be predicted. It checks no bounds: maxPacked and overrun leave room for any block.
func (c cursor) put(value, length uint32) cursor {
	c.bits = c.bits<<(length&31) | value
	c.count += length
	binary.BigEndian.PutUint32((*[4]byte)(c.at)[:], c.bits<<(-c.count&31))
	return cursor{unsafe.Add(c.at, c.count/8), c.bits, c.count % 8}
}

func (c cursor) putCode(k code) cursor { return c.put(k.value(), k.length()) }

// putUncommon sends a coefficient that the joined table lacks.
func (c cursor) putUncommon(t *table, run uint32, v int16) cursor {
	for ; run > maxRun; run -= maxRun + 1 {
		c = c.putCode(t.ac[sixteenZeros])
	}
	value, size := amplitude(int32(v))
	return c.putCode(t.ac[uint8(run<<4|size)]).put(value, size)
}

// packGo is the reference for the twins. It writes the codes of blocks to dst, which must hold
// maxPacked bytes for each and overrun more, and returns the number of whole bytes.
func packGo(p *packer, dst []byte, blocks []block) int {
	start := unsafe.Pointer(unsafe.SliceData(dst))
	c := cursor{start, p.bits, p.count}
	for i := range blocks {
		b, t := &blocks[i], p.turn.table
		value, size := amplitude(p.turn.difference(b.Sum))
		prefix := t.dc[uint8(size)]
		c = c.put(prefix.value()<<(size&31)|value, prefix.length()+size)
		if b.NonZero != 0 {
			c = c.putAC(t, b)
		}
		if b.NonZero>>63 == 0 {
			c = c.putCode(t.ac[endOfBlock])
		}
		p.turn = p.turn.next
	}
	p.bits, p.count = c.bits&(1<<c.count-1), c.count
	return int(uintptr(c.at) - uintptr(start))
}

// putAC visits the coefficients that are not zero, taking their mask a machine word at a time.
func (c cursor) putAC(t *table, b *block) cursor {
	next := uint32(1)
	for base := uint32(0); base < 64; base += bits.UintSize {
		for mask := uint(b.NonZero >> base); mask != 0; mask &= mask - 1 {
			k := (base + uint32(bits.TrailingZeros(mask))) & 63
			run := k - next
			next = k + 1
			if i := run<<8 | uint32(uint8(b.Narrow[k])); i < uint32(len(t.joined)) && t.joined[i] != 0 {
				c = c.putCode(t.joined[i])
			} else {
				c = c.putUncommon(t, run, b.Wide[zigzag[k]&63])
			}
		}
	}
	return c
}
