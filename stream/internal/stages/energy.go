package stages

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/design"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	smooth := sigmaParam("2")
	smooth.Name, smooth.Help = "smooth", "sigma of the blur that follows"
	define(Definition{
		Name: "energy", Family: Texture, Accuracy: onePercent, Example: "energy=1.5:smooth=1,gain=1/32",
		Summary: "oriented energy of lines and edges alike, a tensor",
		Details: "G2² + H2² of `steer`, as a function of the angle θ, begins C1 + C2·cos 2θ + C3·sin 2θ. The tensor is (C1 + C2, C3, C1 − C2), blurred. Unlike a structure tensor, it can have a negative eigenvalue where the picture has a single direction.",
		Params:  []Param{sigmaParam("2"), smooth},
		Plan:    planEnergy,
	})
}

func planEnergy(b *Builder, a Args) error {
	if err := b.need(engine.Scalar); err != nil {
		return err
	}
	basis := steerableBasis(a.Number("sigma"))
	fixed, err := b.fix(basis, design.Goal{})
	if err != nil {
		return err
	}
	// Squares have twice the fraction bits, and must keep 16 bits when those are cut to the limit.
	if fixed.Out.Value(fixed.Out.Peak()) < math.Ldexp(1, (16-maxFrac)/2) {
		return errUnderflow
	}
	b.addPasses(passesOf(fixed, b.In.Planes()), b.windowOf(basis), b.In.As(engine.Stack, len(basis.Channels), fixed.Out))
	if b.energyOfBasis(); b.err == nil {
		b.gaussian(a.Number("smooth"))
	}
	return nil
}

// energyFrac holds the weights of energyForm exactly.
const energyFrac = 7

// energyForm returns the pairs of basis filters whose products the tensor needs, and each channel's
// weights for them. G2² + H2² has no terms beyond 6θ, so eight angles measure its first three exactly.
func energyForm() (pairs [][2]int, weights [3][]int32) {
	const angles, evens, filters = 8, 3, 7
	var form [3][filters][filters]float64
	for n := range angles {
		even, odd := steeringWeights(float64(180*n) / angles)
		mix := append(even[:], odd[:]...)
		sin, cos := design.SinCos(float64(360*n) / angles)
		for c, share := range []float64{1 + float64(2*cos), 2 * sin, 1 - float64(2*cos)} {
			for i := range mix {
				for j := range mix {
					if (i < evens) == (j < evens) {
						form[c][min(i, j)][max(i, j)] += float64(share * mix[i] * mix[j] / angles)
					}
				}
			}
		}
	}
	for i := range filters {
		for j := i; j < filters && (i < evens) == (j < evens); j++ {
			pairs = append(pairs, [2]int{i, j})
			for c := range weights {
				weights[c] = append(weights[c], int32(math.Round(math.Ldexp(form[c][i][j], energyFrac))))
			}
		}
	}
	return pairs, weights
}

func (b *Builder) energyOfBasis() {
	in := b.In
	pairs, weights := energyForm()
	square := in.Samples.Peak() * in.Samples.Peak()
	products := within(fixedpoint.Format{Min: -square, Max: square, Frac: 2 * in.Samples.Frac})
	var total fixedpoint.Format
	for _, channel := range weights {
		total = cover(total, products.Weighted(channel, energyFrac))
	}
	out := in.As(engine.Tensor, 3, within(total))
	mix := passes{cost: 4 * len(pairs)}
	for _, channel := range weights {
		// The products are stored in 32 bits, however small they are.
		mix.across = append(mix.across, roundedSum(termsDown(channel, 1), wholeLane(fixedpoint.Int32), total.Frac-out.Samples.Frac, out.Lane()))
		mix.cost += 2 * len(channel)
	}
	lane, shift := in.Lane(), 2*in.Samples.Frac-products.Frac
	b.Add(engine.Step{Out: out, Window: engine.Point, Cost: mix.cost * in.Colors(), Start: func(m *engine.Memory) engine.RowFunc {
		channels, rows := sums(m, mix.across), m.Rows(len(pairs), in.Width, fixedpoint.Int32)
		return eachColor(in, out, func(dst, src [][]byte, _ engine.Position) {
			for i, pair := range pairs {
				kernels.Product(int32s(rows[i]), src[pair[0]], src[pair[1]], lane, shift)
			}
			for c, sum := range channels {
				sum.Apply(dst[c], rows)
			}
		})
	}})
}
