package stages

import (
	"fmt"
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/ringbuf"
	"github.com/edgerow/edgerow/stream/internal/engine"
	"github.com/edgerow/edgerow/stream/internal/hysteresis"
)

func init() {
	level := func(name, help, standard string) Param {
		return Param{Name: name, Help: help, Type: Number, Default: standard, Max: 32767, Usual: [2]float64{0, 500}}
	}
	define(Definition{
		Name: "canny", Family: Edges, Accuracy: "exact", Example: "binomial=5,canny=50:150",
		Summary: "thin, connected edges",
		Details: "Sobel 3×3 (its border is always `replicate`), thinning and hysteresis. Thresholds are in Sobel's units, as in OpenCV. " +
			"A weak pixel in row y is an edge when a chain of candidates joins it to a strong one through rows 0 to y+lookahead, however far up the chain runs. " +
			"`lookahead=frame` holds the frame, at 3.5 bits a pixel, and equals OpenCV's Canny bit for bit; a bounded lookahead never adds a pixel to that. " +
			"With `--color`, each pixel takes the colour with the strongest gradient.",
		Params: []Param{
			level("low", "a gradient above this can continue an edge", "50"),
			level("high", "a gradient above this starts an edge", "150"),
			normParam("l1"),
			{Name: "lookahead", Help: "rows to wait for a strong pixel", Type: Integer, Default: "64", Max: 65536, Usual: [2]float64{0, 256}, Choices: []string{"frame"}},
		},
		Check: checkCanny,
		Plan:  planCanny,
	})
}

func checkCanny(a Args) error {
	low, high := a.Number("low"), a.Number("high")
	if low > high {
		return fmt.Errorf("low (%v) is above high (%v); give the smaller first, as in canny=%[2]v:%[1]v", low, high)
	}
	if fraction := func(v float64) bool { return 0 < v && v < 1 }; high <= 1 && (fraction(low) || fraction(high)) {
		return fmt.Errorf("thresholds are in Sobel's units, as in OpenCV, not fractions of 1; times 255 these are canny=%.0f:%.0f", 255*low, 255*high)
	}
	return nil
}

func planCanny(b *Builder, a Args) error {
	if err := b.needPicture(); err != nil {
		return err
	}
	out := marks(b.In, engine.Scalar, 1)
	out.Color = false
	low, high := a.Number("low"), a.Number("high")
	if a.Text("norm") == "l1" {
		thinEdges(b, kernels.CannyGradientL1, kernels.Thin16, 2*1020, low, high)
	} else {
		thinEdges(b, kernels.CannyGradientL2, kernels.Thin32, 2*1020*1020, low*low, high*high)
	}
	lookahead := a.Int("lookahead")
	if a.Text("lookahead") == "frame" {
		lookahead = out.Height
	}
	b.Add(engine.Step{Out: out, Cost: 8, Delay: &engine.Delay{
		Rows: lookahead, Bytes: hysteresis.Size(out.Width, out.Height, lookahead),
		Start: func(m *engine.Memory) engine.Delayer {
			return &edgeLinker{hysteresis.New(m, out.Width, out.Height, lookahead), engine.Make[uint64](m, hysteresis.Words(out.Width))}
		},
	}})
	return nil
}

// thinEdges adds the steps that lead to two bit masks a row: the candidates, and the strong pixels.
func thinEdges[T int16 | int32](
	b *Builder,
	gradient func(dst []T, above, row, below []uint8),
	thin func(candidates, strong []uint64, above, row, below []T, low, high int32),
	peak, low, high float64,
) {
	planes, grey := b.In.Planes(), b.In
	grey.Color = false
	packed := grey.As(engine.Scalar, 1, fixedpoint.Format{Max: int64(peak+1) << kernels.CannyDirectionBits})
	b.Add(engine.Step{Out: packed, Window: engine.Around(1, 1, ringbuf.Replicate), Cost: 10 * planes, Start: func(m *engine.Memory) engine.RowFunc {
		var other []T
		if planes > 1 {
			other = fixedpoint.As[T](m.Row(packed.Width, packed.Lane()))
		}
		return func(dst, src [][]byte, _ engine.Position) {
			strongest := fixedpoint.As[T](dst[0])
			gradient(strongest, src[0], src[planes], src[2*planes])
			for p := 1; p < planes; p++ {
				gradient(other, src[p], src[planes+p], src[2*planes+p])
				// The earlier colour wins a tie, as in OpenCV.
				kernels.KeepStronger(dst[0], fixedpoint.Bytes(other), packed.Lane())
			}
		}
	}})

	words := hysteresis.Words(packed.Width)
	masks := grey.As(engine.Stack, 2, fixedpoint.Byte())
	masks.Width = 8 * words
	window := engine.Around(1, 1, ringbuf.Zero)
	window.Right += 64*words - packed.Width
	lowLevel, highLevel := int32(math.Min(low, peak)), int32(math.Min(high, peak))
	b.Add(engine.Step{Out: masks, Window: window, Cost: 8 * 8, Start: stateless(func(dst, src [][]byte, _ engine.Position) {
		thin(bitMask(dst[0]), bitMask(dst[1]), fixedpoint.As[T](src[0]), fixedpoint.As[T](src[1]), fixedpoint.As[T](src[2]), lowLevel, highLevel)
	})})
}

type edgeLinker struct {
	linker *hysteresis.Linker
	edges  []uint64
}

func (e *edgeLinker) Absorb(src [][]byte, y int) { e.linker.Add(y, bitMask(src[0]), bitMask(src[1])) }

func (e *edgeLinker) Emit(dst [][]byte, y int) {
	e.linker.Edges(e.edges, y)
	kernels.ExpandBits(dst[0], e.edges)
}
