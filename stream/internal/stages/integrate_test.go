package stages_test

import (
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestIntegrateUndoesForward(t *testing.T) {
	for _, trial := range linearTrials(0) {
		in, got, unit := trial.run(t, "forward,integrate")
		want := in.EachPlane(func(p st.Picture) st.Picture {
			return p.Map(func(v float64) float64 { return v - p.At(0, 0) })
		})
		if unit > 1e-6 {
			unit = 0 // only a full int32 has to drop bits
		}
		samePictures(t, trial.String(), got, want, 64*unit)
	}
}
