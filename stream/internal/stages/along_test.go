package stages_test

import (
	"fmt"
	"math"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestAlongProjectsAVector(t *testing.T) {
	for angle, share := range map[float64]float64{0: 0, 90: 0, -180: 0, 360: 0, 0.01: 0.005, 30: 0.005, -135: 0.005} {
		sin, cos := math.Sincos(angle * math.Pi / 180)
		for _, trial := range linearTrials(0) {
			trial.before += ",central"
			in, got, _ := trial.run(t, fmt.Sprint("along=", angle))
			var colours []st.Picture
			for p := range got.Planes {
				colours = append(colours, st.Join(in.Plane(2*p), in.Plane(2*p+1)).Reduce(func(v []float64) float64 { return v[0]*cos + v[1]*sin }))
			}
			want := st.Join(colours...)
			samePictures(t, fmt.Sprint(angle, trial), got, want, (share+1e-12)*want.Peak()+1e-12)
		}
	}
}
