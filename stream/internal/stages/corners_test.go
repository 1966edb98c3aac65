package stages_test

import (
	"math"
	"slices"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func TestCornersIsTheSmallerEigenvalue(t *testing.T) {
	holdToTensor(t, "corners", func(got, trace, x, y float64) float64 {
		return math.Abs(got-(trace-math.Hypot(x, y))/2) / math.Abs(trace/100)
	})
}

func TestCornersFindsThoseOfARectangle(t *testing.T) {
	rectangle := st.Draw(70, 40, func(x, y int) float64 {
		if x >= 10 && x < 50 && y >= 8 && y < 30 {
			return 200
		}
		return 20
	})
	want := [][2]int{{10, 8}, {49, 8}, {10, 29}, {49, 29}}
	if got := marksOf(filtered(t, "sobel,tensor=1,corners,peaks=100", rectangle)); !slices.Equal(got, want) {
		t.Errorf("the corners are at %v, want %v", got, want)
	}
}
