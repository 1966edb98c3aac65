package stages

import (
	"math"

	"github.com/edgerow/edgerow/stream/internal/design"
)

func init() {
	defineLinear(Definition{
		Name: "steer", Family: Texture, Accuracy: halfPercent, Example: "steer=2:angle=45,magnitude,gain=2",
		Summary: "steerable quadrature pair: a vector of the even and odd responses",
		Details: "Freeman and Adelson's G2 and H2, of radius ⌈4σ⌉, steered from 3 + 4 separable basis filters. The first answers lines and the second edges, so `magnitude` after it answers both alike.",
		Params:  []Param{sigmaParam("2"), angleParam("direction across the lines that it answers", "0")},
	}, func(_ *Builder, a Args) (linear, error) {
		basis := steerableBasis(a.Number("sigma"))
		even, odd := steeringWeights(a.Number("angle"))
		pair := []design.Kernel{make(design.Kernel, len(basis.Down)), make(design.Kernel, len(basis.Down))}
		for i, weight := range append(even[:], odd[:]...) {
			for k, taps := range basis.Channels[i] {
				channel := pair[min(i/len(even), 1)]
				channel[k] = design.Plus(design.Times(taps, weight), channel[k])
			}
		}
		return linear{Filter: design.Separable(basis.Down, pair...), finer: 2}, nil
	})
}

// steerableBasis returns the three filters that G2 is a mix of, and then the four of H2. With t the
// distance along the angle in units of σ√2, G2 is 0.9213·(2t² − 1) and H2 is −0.978·(t³ − 2.254t) under
// a Gaussian. Convolution turns them round, which changes the sign of H2.
func steerableBasis(sigma float64) design.Filter {
	const evenGain, oddGain, slope = 0.9213, 0.978, 2.254
	unit := sigma * math.Sqrt2
	// taps returns the Gaussian times a polynomial, whose coefficients go from the highest power down.
	taps := func(coefficients ...float64) []float64 {
		return design.Sample(int(math.Ceil(4*sigma)), func(k float64) (p float64) {
			u := k / unit
			for _, coefficient := range coefficients {
				p = float64(p*u) + coefficient
			}
			return p * design.Exp(-u*u) / unit
		})
	}
	down := [][]float64{taps(1), taps(1, 0), taps(2, 0, -1), taps(1, 0, -slope/3), taps(1, 0, -slope, 0)}
	product := func(gain float64, x, y int) design.Kernel {
		k := make(design.Kernel, len(down))
		k[y] = design.Times(down[x], gain)
		return k
	}
	return design.Separable(down,
		product(evenGain, 2, 0), product(2*evenGain, 1, 1), product(evenGain, 0, 2),
		product(oddGain, 4, 0), product(oddGain, 3, 1), product(oddGain, 1, 3), product(oddGain, 0, 4))
}

// steeringWeights returns how much of each basis filter G2 and H2 take at an angle.
func steeringWeights(angle float64) (even [3]float64, odd [4]float64) {
	s, c := design.SinCos(angle)
	return [...]float64{c * c, 2 * c * s, s * s}, [...]float64{c * c * c, 3 * c * c * s, 3 * c * s * s, s * s * s}
}
