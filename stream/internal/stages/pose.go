package stages

import (
	"math"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream/internal/design"
)

// pose is a turned and scaled copy of a template: the pixels that it covers, in reading order, and
// their values. Nothing else counts in its match, so a turned copy is not judged on its background.
type pose struct {
	covered []offset
	values  []float64
}

// offset is a position from the pixel that gets the result.
type offset struct{ x, y int }

// Positions in a template have poseFrac fraction bits. Being integers, they are the same on every CPU.
const (
	poseFrac  = 20
	posePixel = 1 << poseFrac
)

// newPose turns a template from +x toward +y, and scales it, about its middle.
func newPose(template [][]float64, degrees, scale float64) pose {
	width, height := len(template[0]), len(template)
	sine, cosine := design.SinCos(degrees)
	fixed := func(v float64) int64 { return int64(fixedpoint.Quantize([]float64{v / scale}, poseFrac)[0]) }
	sin, cos := fixed(sine), fixed(cosine)
	// A copy that is smaller takes the mean of several samples for each pixel.
	samples := int64(math.Ceil(1 / scale))
	// source gives where sample (i, j) of a pixel lies, from the template's first pixel. An even side
	// has its middle half a pixel before the anchor.
	source := func(at offset, i, j, of int64) (x, y int64) {
		dx, dy := int64(2*at.x+1-width%2)*of+2*i+1-of, int64(2*at.y+1-height%2)*of+2*j+1-of
		return int64(width-1)*posePixel/2 + (dx*cos+dy*sin)/(2*of), int64(height-1)*posePixel/2 + (dy*cos-dx*sin)/(2*of)
	}
	inside := func(position int64, side int) bool {
		return position >= -posePixel/2 && position < int64(side)*posePixel-posePixel/2
	}
	var p pose
	reach := int(scale*float64(width+height))/2 + 1
	for y := -reach; y <= reach; y++ {
		for x := -reach; x <= reach; x++ {
			at := offset{x, y}
			if sourceX, sourceY := source(at, 0, 0, 1); !inside(sourceX, width) || !inside(sourceY, height) {
				continue
			}
			var sum float64
			for i := range samples * samples {
				sourceX, sourceY := source(at, i%samples, i/samples, samples)
				sum += bilinear(template, sourceX, sourceY)
			}
			p.covered, p.values = append(p.covered, at), append(p.values, sum)
		}
	}
	return p
}

// bilinear keeps its products from being fused with the sums, which would round differently on arm64.
func bilinear(template [][]float64, x, y int64) float64 {
	between := func(position int64, side int, value func(int) float64) float64 {
		position = min(max(position, 0), int64(side-1)*posePixel)
		i, share := int(position>>poseFrac), float64(position%posePixel)/posePixel
		return value(i) + float64(share*(value(min(i+1, side-1))-value(i)))
	}
	return between(y, len(template), func(j int) float64 {
		return between(x, len(template[j]), func(i int) float64 { return template[j][i] })
	})
}

// weights returns the values less their mean, scaled to a root mean square of 2^frac. That is as much
// as keeps each in an int16, and their sum over any picture in an int32. A flat copy has none.
func (p pose) weights() (weights []int32, frac int) {
	n := float64(len(p.values))
	var mean, squares, peak float64
	for _, v := range p.values {
		mean += v / n
	}
	centred := make([]float64, len(p.values))
	for i, v := range p.values {
		centred[i] = v - mean
		squares += float64(centred[i] * centred[i])
		peak = max(peak, math.Abs(centred[i]))
	}
	// The template spans 0..1, so this is rounding error.
	if peak < 1e-6 {
		return nil, 0
	}
	rms := math.Sqrt(squares / n)
	for i := range centred {
		centred[i] /= rms
	}
	for math.Ldexp(peak/rms, frac+1) < math.MaxInt16-2 && int64(len(centred))*128<<(frac+1) < math.MaxInt32 {
		frac++
	}
	return fixedpoint.Quantize(centred, frac), frac
}
