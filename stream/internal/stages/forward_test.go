package stages_test

import (
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestForwardIsExactAndEndsInZero(t *testing.T) {
	for _, trial := range linearTrials(0) {
		in, got, _ := trial.run(t, "forward")
		want := in.EachPlane(func(p st.Picture) st.Picture {
			return st.Join(p.Correlate(tapRows{{0, -1, 1}}, stream.Replicate), p.Correlate(tapRows{{0}, {-1}, {1}}, stream.Replicate))
		})
		samePictures(t, trial.String(), got, want, 0)
	}
}
