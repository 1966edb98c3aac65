package stages_test

import (
	"math/rand/v2"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestDivergenceOfForwardIsLaplacian(t *testing.T) {
	for _, trial := range linearTrials(0) {
		_, got, unit := trial.run(t, "forward,divergence")
		_, want, _ := trial.run(t, "laplacian=border=replicate")
		if unit > 1e-6 {
			unit = 0 // only a full int32 has to drop bits
		}
		samePictures(t, trial.String(), got, want, 4*unit)
	}
}

func TestNothingFlowsAcrossTheEdge(t *testing.T) {
	// The result then sums to zero, although this vector is not zero at the edge.
	got, total := filtered(t, "sobel=border=zero,divergence", st.Noise(rand.New(rand.NewPCG(7, 8)), 70, 9)), 0.0
	for _, v := range got.Planes[0] {
		total += v
	}
	if total != 0 || got.Peak() == 0 {
		t.Errorf("the divergence sums to %v, with a peak of %v", total, got.Peak())
	}
}
