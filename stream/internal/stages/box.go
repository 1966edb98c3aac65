package stages

import (
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/design"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// maxBoxSide keeps the sum of a column of bytes within 16 bits.
const maxBoxSide = 255

func init() {
	size := func(a Args) (width, height int) {
		if a.Has("h") {
			return a.Int("w"), a.Int("h")
		}
		return a.Int("w"), a.Int("w")
	}
	define(Definition{
		Name: "box", Family: Smoothing, Accuracy: "exact", Example: "box=9",
		Summary: "mean over a rectangle",
		Details: "It keeps running sums, so the cost does not depend on the size.",
		Params: []Param{
			{Name: "w", Help: "width of the window", Type: Integer, Default: "3", Min: 1, Max: maxBoxSide, Odd: true, Usual: [2]float64{1, 65}},
			{Name: "h", Help: "height of the window", Type: Integer, Derived: "w", Min: 1, Max: maxBoxSide, Odd: true, Usual: [2]float64{1, 65}},
		},
		Plan: func(b *Builder, a Args) error {
			b.box(size(a))
			return nil
		},
	})
	reporters["box"] = func(b *Builder, a Args) (design.Report, error) {
		width, height := size(a)
		return design.BoxReport(width, height, b.In.Samples), nil
	}
}

// box keeps, for each plane, the column sums of all the window's rows but the last. Each row of the
// result adds that one, and takes the first away.
func (b *Builder) box(width, height int) {
	switch {
	case width*height == 1:
	case b.In.Lane() == fixedpoint.Uint8:
		b.boxOfBytes(width, height)
	default:
		b.boxOfWide(width, height)
	}
}

func (b *Builder) boxOfBytes(width, height int) {
	in, planes, border := b.In, b.In.Planes(), b.Border
	b.Add(engine.Step{Out: smoothed(in), Window: engine.Around(0, height/2, border), Cost: 10 * planes, Start: func(m *engine.Memory) engine.RowFunc {
		kept, blank := m.Rows(planes, in.Width, fixedpoint.Int16), m.Row(in.Width, fixedpoint.Uint8)
		columns := m.Padded(in.Width, width/2, width/2, fixedpoint.Int16, border)
		inner, whole := int16s(columns.Inner), int16s(columns.Whole)
		return func(dst, src [][]byte, at engine.Position) {
			for p := range dst {
				if at.First {
					clear(kept[p])
					for k := range height - 1 {
						kernels.BoxDown(inner, int16s(kept[p]), src[k*planes+p], blank)
					}
				}
				kernels.BoxDown(inner, int16s(kept[p]), src[(height-1)*planes+p], src[p])
				columns.Pad()
				kernels.BoxAcross(dst[p], whole, width, height)
			}
		}
	}})
}

func (b *Builder) boxOfWide(width, height int) {
	in, planes := b.In, b.In.Planes()
	slide := slideBox[int16]
	if in.Lane() == fixedpoint.Int32 {
		slide = slideBox[int32]
	}
	b.Add(engine.Step{Out: smoothed(in), Window: engine.Around(width/2, height/2, b.Border), Cost: 60 * planes, Plain: true, Start: func(m *engine.Memory) engine.RowFunc {
		padded := in.Width + width - 1
		columns := engine.Make[int64](m, planes*padded)
		return func(dst, src [][]byte, at engine.Position) {
			for p := range dst {
				slide(dst[p], src[p:], columns[p*padded:][:padded], planes, height, at.First)
			}
		}
	}})
}

// slideBox makes one row of means in 64 bits. Row k of the window is rows[k*planes].
func slideBox[T int16 | int32](dst []byte, rows [][]byte, columns []int64, planes, height int, first bool) {
	add := func(k int, sign int64) {
		for x, v := range fixedpoint.As[T](rows[k*planes])[:len(columns)] {
			columns[x] += sign * int64(v)
		}
	}
	if first {
		clear(columns)
		for k := range height - 1 {
			add(k, 1)
		}
	}
	add(height-1, 1)
	means := fixedpoint.As[T](dst)
	width := len(columns) - len(means) + 1
	area := int64(width * height)
	// Lifting every sample by 2³² makes the division round down, and the conversion drops it again.
	total := area<<32 + area/2
	for _, column := range columns[:width-1] {
		total += column
	}
	leaving := columns[:len(means)]
	for x, entering := range columns[width-1:][:len(means)] {
		total += entering
		means[x] = T(total / area)
		total -= leaving[x]
	}
	add(0, -1)
}
