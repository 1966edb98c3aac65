package stages_test

import (
	"fmt"
	"math"
	"testing"
)

// sampledShape weighs each pixel by how many of n×n points in it lie inside a shape.
func sampledShape(radius, n int, inside func(x, y float64) bool) tapRows {
	var total float64
	counts := tapsAround(radius, func(x, y float64) (count float64) {
		for i := range n * n {
			// The golden ratio keeps the points from lining up with any straight edge.
			_, v := math.Modf((float64(i) + 0.5) * math.Phi)
			if inside(x-0.5+(float64(i)+0.5)/float64(n*n), y-0.5+v) {
				count++
			}
		}
		total += count
		return count
	})
	return tapsAround(radius, func(x, y float64) float64 { return counts[int(y)+radius][int(x)+radius] / total })
}

func discTaps(diameter float64) tapRows {
	return sampledShape(int(diameter/2)+1, 8+int(100/diameter), func(x, y float64) bool { return x*x+y*y <= diameter*diameter/4 })
}

// withinOneGreyLevel allows a finer input a share of its peak, as the sampled shapes are no truer.
func withinOneGreyLevel(want, peak, unit float64) (expected, tolerance float64) {
	expected, tolerance = lastBits(1)(want, peak, unit)
	return expected, max(tolerance, peak/255)
}

func TestPillboxIsWithinOneOverItsRange(t *testing.T) {
	for _, diameter := range []float64{1, 1.2, 2, 5, 7.3, 12, 65} {
		holdToKernels(t, fmt.Sprint("pillbox=", diameter), withinOneGreyLevel, discTaps(diameter))
	}
}

func TestPillboxWeighsByArea(t *testing.T) {
	got := filtered(t, "gain=1000000,pillbox=5", impulseAt(9, 9, 4, 4, 1))
	for at, want := range map[[2]int]float64{{4, 4}: 0.0511, {3, 2}: 0.0391, {6, 5}: 0.0391, {2, 2}: 0.0068, {1, 4}: 0} {
		if weight := got.At(at[0], at[1]) / 1e6; math.Abs(weight-want) > 0.0002 {
			t.Errorf("the weight at %v is %v, want about %v", at, weight, want)
		}
	}
	if centre := got.At(4, 4) / 1e6; math.Abs(centre-1/(math.Pi*2.5*2.5)) > 2e-6 {
		t.Errorf("the centre is %v, which is not one pixel of the disc's area", centre)
	}
}
