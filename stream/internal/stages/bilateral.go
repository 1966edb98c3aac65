package stages

import (
	"math"
	"slices"
	"unsafe"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	sigma := sigmaParam("2")
	sigma.Max, sigma.Usual = 12, [2]float64{0.5, 5}
	define(Definition{
		Name: "bilateral", Family: Smoothing, Accuracy: "±1", Example: "bilateral=3:30",
		Summary: "blur that keeps edges",
		Details: "The mean over a disc of radius ⌈2σ⌉, in which a neighbour's weight falls as a Gaussian both with its distance and with its difference from the pixel. " +
			"OpenCV's `bilateralFilter` with d = 2⌈2σ⌉ + 1 is the same filter on a grey picture. The cost grows with σ².",
		Params: []Param{
			sigma,
			{Name: "range", Help: "standard deviation of the differences, in grey levels", Type: Number, Default: "25", Min: 0.1, Max: 1000, Usual: [2]float64{1, 100}},
		},
		Plan: planBilateral,
	})
}

const (
	// fullWeight stands for 1 in both factors of a neighbour's weight.
	fullWeight = math.MaxInt16
	// bilateralFrac is the precision of the total weight: with the widest disc, 255 times that just fits.
	bilateralFrac = 13
	// termsAtOnce is the most that kernels.Similar takes.
	termsAtOnce = 256
)

// weightOf rounds twice, as fixedpoint.Quantize does, so that a float's last bit does not matter.
func weightOf(share float64) int16 {
	return int16(fixedpoint.Round(int64(math.Round(share*(fullWeight<<16))), 16))
}

// discTerms lists the disc's pixels but the middle, each beside its opposite.
func discTerms(sigma float64, radius, planes int) (terms []kernels.Term) {
	for dy := -radius; dy <= 0; dy++ {
		for dx := -radius; dx <= radius && (dy < 0 || dx < 0); dx++ {
			if square := dx*dx + dy*dy; square <= radius*radius {
				weight := int32(weightOf(math.Exp(-float64(square) / (2 * sigma * sigma))))
				terms = append(terms,
					kernels.Term{Row: (radius + dy) * planes, X: radius + dx, Weight: weight},
					kernels.Term{Row: (radius - dy) * planes, X: radius - dx, Weight: weight})
			}
		}
	}
	return terms
}

// band is a run of differences whose weights are 2^lift times their true size.
type band struct {
	from, lift int
	weights    []int16
}

// likenessBands splits the differences so that rounding the weights moves no mean by as much as 1.
//
// Each weight is off by up to half a unit, and another half times its nearness. Over the disc that
// could add up to more than is safe, so weights below a 32nd of their band's first start a new band,
// at a finer scale, until even the sum of all roundings moves the mean by at most 0.4. The weights of
// the earlier bands are then good to 0.4%, which moves it by at most 0.52 more.
func likenessBands(spread float64, terms []kernels.Term) (bands []band) {
	var roundings int64
	for _, t := range terms {
		roundings += fullWeight + int64(t.Weight)
	}
	fineEnough := func(lift int) bool { return 255*roundings*10 <= 4*2*fullWeight*fullWeight<<lift }
	for difference := range 256 {
		share := math.Exp(-float64(difference*difference) / (2 * spread * spread))
		if len(bands) > 0 {
			last := &bands[len(bands)-1]
			weight, fine := weightOf(math.Ldexp(share, last.lift)), fineEnough(last.lift)
			if fine && weight == 0 {
				break
			}
			if len(last.weights) < kernels.LikenessBand && (fine || weight >= fullWeight/32) {
				last.weights = append(last.weights, weight)
				continue
			}
		}
		lift := 0
		for !fineEnough(lift) && weightOf(math.Ldexp(share, lift)) < fullWeight/2 {
			lift++
		}
		weight := weightOf(math.Ldexp(share, lift))
		if weight == 0 {
			break
		}
		bands = append(bands, band{difference, lift, []int16{weight}})
	}
	return bands
}

func planBilateral(b *Builder, a Args) error {
	if err := b.needPicture(); err != nil {
		return err
	}
	in, planes, radius := b.In, b.In.Planes(), int(math.Ceil(2*a.Number("sigma")))
	terms := discTerms(a.Number("sigma"), radius, planes)
	bands := likenessBands(a.Number("range"), terms)
	b.Add(engine.Step{
		Out: smoothed(in), Window: engine.Around(radius, radius, b.Border), Cost: (5*len(terms)*len(bands) + 30) * planes,
		Start: func(m *engine.Memory) engine.RowFunc {
			f := newBilateral(m, in.Width, terms, bands)
			return func(dst, src [][]byte, _ engine.Position) {
				for p := range dst {
					f.apply(dst[p], src[radius*planes+p][radius:], src[p:])
				}
			}
		},
	})
	return nil
}

// bilateral makes one pass for each band and each part of the disc, and adds them up.
type bilateral struct {
	terms    []kernels.Term
	likeness []kernels.Likeness
	// sums and totals have a row for each pass. The last of sums is the pixel itself.
	sums, totals       [][]byte
	widen              *laneReader
	addSums, addTotals *kernels.Sum
	sum, total, mean   []byte
}

func newBilateral(m *engine.Memory, width int, terms []kernels.Term, bands []band) *bilateral {
	m.Count(int(unsafe.Sizeof(bilateral{})))
	f := &bilateral{terms: engine.Make[kernels.Term](m, len(terms)), likeness: engine.Make[kernels.Likeness](m, len(bands))}
	copy(f.terms, terms)
	finest := bands[len(bands)-1].lift
	var scales []int32
	for i, band := range bands {
		f.likeness[i].Set(band.from, band.weights)
		for range slices.Chunk(terms, termsAtOnce) {
			scales = append(scales, 1<<(finest-band.lift))
		}
	}
	f.sums, f.totals = engine.Make[[]byte](m, len(scales)+1), m.Rows(len(scales), width, fixedpoint.Int32)
	copy(f.sums, m.Rows(len(scales), width, fixedpoint.Int32))
	f.widen = readAs(m, engine.Format{Width: width, Samples: fixedpoint.Byte()}, fixedpoint.Int32, 0)
	// The product of two full weights rounds to one less.
	own, shift, wide := int32(fullWeight-1)<<finest, 15+finest-bilateralFrac, wholeLane(fixedpoint.Int32)
	totals := roundedSum(termsDown(scales, 1), wide, shift, fixedpoint.Int32)
	totals.Bias += int64(own)
	f.addSums, f.addTotals = m.Sum(roundedSum(termsDown(append(scales, own), 1), wide, shift, fixedpoint.Int32)), m.Sum(totals)
	f.sum, f.total, f.mean = m.Row(width, fixedpoint.Int32), m.Row(width, fixedpoint.Int32), m.Row(width, fixedpoint.Int16)
	return f
}

func (f *bilateral) apply(dst, centre []byte, window [][]byte) {
	pass := 0
	for i := range f.likeness {
		for terms := range slices.Chunk(f.terms, termsAtOnce) {
			kernels.Similar(int32s(f.sums[pass]), int32s(f.totals[pass]), centre, window, terms, &f.likeness[i])
			pass++
		}
	}
	f.sums[pass] = f.widen.row(centre)
	f.addSums.Apply(f.sum, f.sums)
	f.addTotals.Apply(f.total, f.totals)
	kernels.Quotient(int16s(f.mean), int32s(f.sum), int32s(f.total), 1, 255)
	kernels.Clamp(dst, int16s(f.mean), 0)
}
