package kernels

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
)

var (
	magnitudeL1 = newTwins("magnitudeL1", magnitudeL1Go)
	magnitudeL2 = newTwins("magnitudeL2", magnitudeL2Go)
	length      = newTwins("length", lengthGo)
	direction16 = newTwins("direction16", directionGo[int16])
	direction32 = newTwins("direction32", directionGo[int32])
)

// MagnitudeL1 gives |x| + |y|, which must fit in an int16.
func MagnitudeL1(dst, x, y []int16) {
	magnitudeL1.pick(len(dst))(dst, first(x, len(dst)), first(y, len(dst)))
}

// MagnitudeL2 gives the whole number nearest to √(x² + y²), which must fit in an int16.
func MagnitudeL2(dst, x, y []int16) {
	magnitudeL2.pick(len(dst))(dst, first(x, len(dst)), first(y, len(dst)))
}

// Length is [MagnitudeL2] for one or more wide channels. The result must fit in an int32.
func Length(dst []int32, channels [][]int32) {
	_ = channels[0]
	for _, channel := range channels {
		_ = first(channel, len(dst))
	}
	length.pick(len(dst))(dst, channels)
}

// Direction16 gives [fixedpoint.Atan2] of each vector.
func Direction16(dst, x, y []int16) {
	direction16.pick(len(dst))(dst, first(x, len(dst)), first(y, len(dst)))
}

// Direction32 is [Direction16] for wide vectors, whose components are above math.MinInt32.
func Direction32(dst []int16, x, y []int32) {
	direction32.pick(len(dst))(dst, first(x, len(dst)), first(y, len(dst)))
}

func magnitudeL1Go(dst, x, y []int16) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = int16(abs(int32(x[i])) + abs(int32(y[i])))
	}
}

func magnitudeL2Go(dst, x, y []int16) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		square := int32(x[i])*int32(x[i]) + int32(y[i])*int32(y[i])
		// As in fixedpoint.Sqrt, but in 32 bits, which a Pi Zero has in hardware.
		root := int32(float32(math.Sqrt(float64(float32(square)))))
		dst[i] = int16(root - (root*root+root-square)>>31)
	}
}

func lengthGo(dst []int32, channels [][]int32) {
	var squares [chunk]int64
	for at := 0; at < len(dst); at += chunk {
		out := dst[at:min(at+chunk, len(dst))]
		sums := squares[:len(out)]
		clear(sums)
		for _, channel := range channels {
			for i, v := range channel[at:][:len(sums)] {
				sums[i] += int64(v) * int64(v)
			}
		}
		for i, sum := range sums {
			out[i] = int32(fixedpoint.Sqrt(sum))
		}
	}
}

func directionGo[T int16 | int32](dst []int16, x, y []T) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = int16(fixedpoint.Atan2(int32(y[i]), int32(x[i])))
	}
}
