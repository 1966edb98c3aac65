package stages_test

import (
	"math"
	"testing"
)

func TestOrientationIsHalfTheTensorsAngle(t *testing.T) {
	holdToTensor(t, "orientation", func(got, trace, x, y float64) float64 {
		if math.Hypot(x, y) < math.Abs(trace)/4 {
			return 0
		}
		return math.Abs(math.Remainder(got-math.Atan2(y, x)*90/math.Pi, 180))
	})
}

func TestOrientationFindsAGratingsAngle(t *testing.T) {
	for angle := 0.0; angle < 180; angle += 12.5 {
		for _, tensor := range []string{"scharr,tensor=3", "dgauss=2,tensor=3", "energy=2:3"} {
			for _, contrast := range []float64{8, 120} {
				got := filtered(t, tensor+",orientation", stripesAt(angle, 0.08, contrast)).At(32, 24)
				if math.Abs(math.Remainder(got-angle, 180)) > 1 || got >= 180 {
					t.Errorf("%s finds %v° in a grating at %v° of contrast %v", tensor, got, angle, contrast)
				}
			}
		}
	}
}
