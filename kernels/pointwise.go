package kernels

import "github.com/edgerow/edgerow/fixedpoint"

var (
	above8  = newTwins("above8", aboveGo[uint8])
	above16 = newTwins("above16", aboveGo[int16])
	above32 = newTwins("above32", aboveGo[int32])
	abs16   = newTwins("abs16", absGo[int16])
	abs32   = newTwins("abs32", absGo[int32])
	max8    = newTwins("max8", maxGo[uint8])
	max16   = newTwins("max16", maxGo[int16])
	max32   = newTwins("max32", maxGo[int32])
	clamp   = newTwins("clamp", clampGo)
)

// Above gives 255 where a sample is above the level, else 0. The level must fit in the lane.
func Above(dst []uint8, src []byte, lane fixedpoint.Lane, level int32) {
	switch n := len(dst); lane {
	case fixedpoint.Uint8:
		above8.pick(n)(dst, first(src, n), level)
	case fixedpoint.Int16:
		above16.pick(n)(dst, first(fixedpoint.As[int16](src), n), level)
	default:
		above32.pick(n)(dst, first(fixedpoint.As[int32](src), n), level)
	}
}

// Abs gives absolute values in the same lane, where they must fit.
func Abs(dst, src []byte, lane fixedpoint.Lane) {
	src = first(src, len(dst))
	switch lane {
	case fixedpoint.Uint8:
		copy(dst, src)
	case fixedpoint.Int16:
		abs16.pick(len(dst)/2)(fixedpoint.As[int16](dst), fixedpoint.As[int16](src))
	default:
		abs32.pick(len(dst)/4)(fixedpoint.As[int32](dst), fixedpoint.As[int32](src))
	}
}

// Max raises each sample of dst to that of src, where that is larger.
func Max(dst, src []byte, lane fixedpoint.Lane) {
	src = first(src, len(dst))
	switch lane {
	case fixedpoint.Uint8:
		max8.pick(len(dst))(dst, src)
	case fixedpoint.Int16:
		max16.pick(len(dst)/2)(fixedpoint.As[int16](dst), fixedpoint.As[int16](src))
	default:
		max32.pick(len(dst)/4)(fixedpoint.As[int32](dst), fixedpoint.As[int32](src))
	}
}

// Clamp gives src + offset, clamped to 0..255.
func Clamp(dst []uint8, src []int16, offset uint8) {
	clamp.pick(len(dst))(dst, first(src, len(dst)), int32(offset))
}

func aboveGo[T fixedpoint.Sample](dst []uint8, src []T, level int32) {
	for x, v := range src[:len(dst)] {
		var mark uint8
		if int32(v) > level {
			mark = 255
		}
		dst[x] = mark
	}
}

func absGo[T int16 | int32](dst, src []T) {
	for x, v := range src[:len(dst)] {
		dst[x] = T(abs(int32(v)))
	}
}

func maxGo[T fixedpoint.Sample](dst, src []T) {
	for x, v := range src[:len(dst)] {
		dst[x] = max(dst[x], v)
	}
}

func clampGo(dst []uint8, src []int16, offset int32) {
	for x, v := range src[:len(dst)] {
		dst[x] = uint8(min(max(int32(v)+offset, 0), 255))
	}
}
