package stages_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// bilinearDiameter works in whole numbers, so that it knows a half when it sees one.
func bilinearDiameter(grid tapRows, x, y, width, height int) int {
	across, down, total := max(width-1, 1), max(height-1, 1), 0
	for j, row := range grid {
		for i, d := range row {
			dx, dy := x*(len(row)-1)-i*across, y*(len(grid)-1)-j*down
			total += int(d) * max(across-max(dx, -dx), 0) * max(down-max(dy, -dy), 0)
		}
	}
	return max((2*total+across*down)/(2*across*down), 1)
}

func TestDefocusGivesEachPixelItsPillbox(t *testing.T) {
	for salt, grid := range []tapRows{{{4}}, {{9, 5, 1}, {7, 3, 2}}, {{0}, {6}}, {{1, 8, 1, 8, 8, 2, 7}}, {{64, 65}}} {
		trials := append(linearTrials(salt), linearTrial{source: st.Noise(rand.New(rand.NewPCG(6, 7)), 301, 5), before: "copy"})
		if grid[0][0] > 60 {
			trials = trials[4:7]
		}
		for _, trial := range trials {
			_, got, _ := trial.run(t, "defocus="+inBrackets(grid))
			blurs, want := map[int]st.Picture{}, got.Map(func(float64) float64 { return 0 })
			for i := range want.Planes[0] {
				d := bilinearDiameter(grid, i%got.Width, i/got.Width, got.Width, got.Height)
				if _, found := blurs[d]; !found {
					_, blurs[d], _ = trial.run(t, fmt.Sprint("pillbox=", d))
				}
				for p := range want.Planes {
					want.Planes[p][i] = blurs[d].Planes[p][i]
				}
			}
			samePictures(t, fmt.Sprint(grid, trial), got, want, 0)
		}
	}
}

func TestDefocusNamesTheRangeOfItsDiameters(t *testing.T) {
	refusedWith(t, "defocus=[1 2;3 66]", "0..65, not 66 as in row 2, column 2")
	refusedWith(t, "defocus=[-1]", "0..65")
}
