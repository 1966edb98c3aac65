package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// Layout is how a source packs its pixels. The values are those of stream.PixelFormat.
type Layout uint8

// The layouts.
const (
	Gray Layout = iota
	YUYV
	UYVY
	RGB24
	BGR24
)

// NewSourceBuilder starts a pipeline on a source's rows, each of rowBytes bytes, with the step that
// makes them luma, or planes of red, green and blue. That step counts as stage -1.
func NewSourceBuilder(layout Layout, rowBytes, width, height int, color bool) *Builder {
	b := NewBuilder(engine.Format{Width: rowBytes, Height: height, Kind: engine.Scalar, Channels: 1, Samples: fixedpoint.Byte()})
	if layout == Gray && !color {
		return b
	}
	out := b.In
	out.Width, out.Color = width, color
	step := engine.Step{Out: out, Window: engine.Point, Cost: 2}
	var unpack func(dst [][]byte, src []byte)
	switch packedYUV := layout == YUYV || layout == UYVY; {
	case !color && packedYUV:
		unpack = func(dst [][]byte, src []byte) { kernels.EveryOther(dst[0], src, layout == UYVY) }
	case !color:
		unpack = func(dst [][]byte, src []byte) { kernels.Luma(dst[0], src, layout == BGR24) }
	case packedYUV:
		step.Plain, step.Cost = true, 60
		unpack = func(dst [][]byte, src []byte) { yuvToPlanes(dst[0], dst[1], dst[2], src, layout == UYVY) }
	case layout == Gray:
		unpack = func(dst [][]byte, src []byte) {
			for _, plane := range dst {
				copy(plane, src)
			}
		}
	default:
		step.Plain, step.Cost = true, 20
		red := map[Layout]int{RGB24: 0, BGR24: 2}[layout]
		unpack = func(dst [][]byte, src []byte) { splitTriples(dst[red], dst[1], dst[2-red], src) }
	}
	step.Start = stateless(func(dst, src [][]byte, _ engine.Position) { unpack(dst, src[0]) })
	b.Add(step)
	return b
}

func splitTriples(first, second, third, src []byte) {
	second, third = second[:len(first)], third[:len(first)]
	for x := 0; x < len(first) && len(src) >= 3; x, src = x+1, src[3:] {
		first[x], second[x], third[x] = src[0], src[1], src[2]
	}
}

// yuvToPlanes converts studio-range BT.601, with the 20-bit constants of OpenCV's cvtColor.
func yuvToPlanes(red, green, blue, src []byte, chromaFirst bool) {
	const lumaGain, vToRed, uToGreen, vToGreen, uToBlue, frac = 1220542, 1673527, -409993, -852492, 2116026, 20
	lumaAt, chromaAt := 0, 1
	if chromaFirst {
		lumaAt, chromaAt = 1, 0
	}
	toByte := func(v int32) uint8 { return uint8(min(max(v>>frac, 0), 255)) }
	for x := range red {
		pair := (*[4]byte)(src[x/2*4:])
		u, v := int32(pair[chromaAt&1])-128, int32(pair[chromaAt&1+2])-128
		y := max(int32(pair[(lumaAt+2*x)&3])-16, 0)*lumaGain + 1<<(frac-1)
		red[x], green[x], blue[x] = toByte(y+vToRed*v), toByte(y+uToGreen*u+vToGreen*v), toByte(y+uToBlue*u)
	}
}
