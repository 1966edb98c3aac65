package stages

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	smooth := sigmaParam("2")
	smooth.Name, smooth.Help = "smooth", "standard deviation of the blur, in pixels"
	define(Definition{
		Name: "tensor", Family: Texture, Accuracy: "1% of the peak, or the last bit", Example: "sobel,tensor=2,gain=1/512",
		Summary: "structure tensor of a vector",
		Details: "The products x², xy and y², each blurred by a Gaussian. Follow it with `orientation`, `coherence` or `corners`. " +
			"Its 32 bits span the strongest tensor that the input allows, and the last bit limits one that is ten million times weaker, such as that of a lone pixel one grey level off its ground.",
		Params: []Param{smooth},
		Plan:   planTensor,
	})
}

func planTensor(b *Builder, a Args) error {
	if err := b.need(engine.Vector); err != nil {
		return err
	}
	// Squares have twice the fraction bits, and must keep 24 bits when those are cut to the limit.
	if in := b.In.Samples; in.Peak() > 0 && in.Value(in.Peak()) < math.Ldexp(1, (24-maxFrac)/2) {
		return errUnderflow
	}
	if b.outerProduct(); b.err == nil {
		b.blurFinely(a.Number("smooth"))
	}
	return nil
}

func (b *Builder) outerProduct() {
	in, peak := b.In, b.In.Samples.Peak()
	products := fixedpoint.Format{Min: -peak * peak, Max: peak * peak, Frac: 2 * in.Samples.Frac}
	out := in.As(engine.Tensor, 3, within(products))
	lane, shift := max(in.Lane(), fixedpoint.Int16), products.Frac-out.Samples.Frac
	if shift > 30 {
		lane = fixedpoint.Int32
	}
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: 3 * out.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		readX, readY, write := readAs(m, in, lane, 0), readAs(m, in, lane, 0), writeAs(m, out, fixedpoint.Int32)
		return eachColor(in, out, func(dst, src [][]byte, _ engine.Position) {
			x, y := readX.row(src[0]), readY.row(src[1])
			for c, pair := range [3][2][]byte{{x, x}, {x, y}, {y, y}} {
				kernels.Product(int32s(write.row(dst[c])), pair[0], pair[1], lane, shift)
				write.finish(dst[c])
			}
		})
	}})
}

// blurFinely is a Gaussian blur whose result has all the fraction bits that fit in 32. Squares need
// them: a picture with a hundredth of the contrast has a ten-thousandth of the energy.
func (b *Builder) blurFinely(sigma float64) {
	const frac = 30
	taps := fixedpoint.Quantize(gaussianTaps(sigma), frac)
	out := smoothed(b.In)
	out.Samples = within(b.In.Samples.Weighted(taps, frac))
	b.separable(separable{down: [][]int32{taps}, across: [][][]int32{{taps}}, downFrac: frac, acrossFrac: frac, middlePeak: math.MaxInt32}, out)
}
