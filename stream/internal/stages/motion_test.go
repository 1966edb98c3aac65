package stages_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestMotionIsWithinOneOverItsRange(t *testing.T) {
	for _, c := range [][2]float64{{1, 45}, {2, 0}, {4, 90}, {6.5, 20}, {9, -135}, {30, 181}, {61, 100}} {
		sin, cos := math.Sincos(c[1] * math.Pi / 180)
		line := sampledShape(int(c[0]/2)+1, 16+int(200/c[0]), func(x, y float64) bool {
			return math.Abs(x*cos+y*sin) <= c[0]/2 && math.Abs(y*cos-x*sin) <= 0.5
		})
		holdToKernels(t, fmt.Sprintf("motion=%v:%v", c[0], c[1]), withinOneGreyLevel, line)
	}
}

func TestMotionAlongAnAxisIsBox(t *testing.T) {
	source := st.Noise(rand.New(rand.NewPCG(5, 6)), 70, 30)
	for motion, box := range map[string]string{"7": "7:1", "7:180": "7:1", "9:90": "1:9", "255:-90": "1:255", "1:270": "1"} {
		samePictures(t, motion, filtered(t, "motion="+motion, source), filtered(t, "box="+box, source), 0)
	}
	samePictures(t, "a hair off the axis", filtered(t, "motion=255:0.00001", source), filtered(t, "box=255:1", source), 1)
}
