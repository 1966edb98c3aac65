package stages_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// marksOf lists the pixels that are not 0, in reading order.
func marksOf(p st.Picture) (marks [][2]int) {
	for i, v := range p.Planes[0] {
		if v != 0 {
			marks = append(marks, [2]int{i % p.Width, i / p.Width})
		}
	}
	return marks
}

func naivePeaks(p st.Picture, level float64, radius int) st.Picture {
	return st.Draw(p.Width, p.Height, func(x, y int) float64 {
		for j := max(y-radius, 0); j <= min(y+radius, p.Height-1); j++ {
			for i := max(x-radius, 0); i <= min(x+radius, p.Width-1); i++ {
				if earlier := j < y || j == y && i < x; p.At(i, j) > p.At(x, y) || earlier && p.At(i, j) == p.At(x, y) {
					return 0
				}
			}
		}
		if p.At(x, y) > level {
			return 255
		}
		return 0
	})
}

func TestPeaksAreExactInEveryLane(t *testing.T) {
	for i, before := range []string{"copy", "threshold=128", "gain=0", "laplacian", "log=1", "laplacian,gain=2100000", "sobel,direction"} {
		for k, radius := range []int{1, 2, 5, 255} {
			level := []float64{-2e9, -1, 0, 0.3, 122, 255}[(i+k)%6]
			eachSample(i+k, func(p st.Picture, config stream.Config) {
				want := st.Run(t, before, p, config).EachPlane(func(p st.Picture) st.Picture { return naivePeaks(p, level, radius) })
				text := fmt.Sprintf("%s,peaks=%v:%d", before, level, radius)
				samePictures(t, text, st.Run(t, text, p, config), want, 0)
			})
		}
	}
}

func TestAPlateauGetsOneMark(t *testing.T) {
	disc := st.Draw(90, 60, func(x, y int) float64 { return min(40*max(26-math.Hypot(float64(x-40), float64(y-30)), 0), 200) })
	for _, c := range []struct {
		picture st.Picture
		want    [][2]int
	}{{disc, [][2]int{{40, 9}}}, {evenPicture(90, 60, 101), [][2]int{{0, 0}}}, {evenPicture(90, 60, 100), nil}} {
		if got := marksOf(filtered(t, "peaks=100:7", c.picture)); !slices.Equal(got, c.want) {
			t.Errorf("the marks are at %v, want %v", got, c.want)
		}
	}
}
