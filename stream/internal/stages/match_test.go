package stages_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func matchOf(template st.Picture) string {
	return "match=" + inBrackets(slices.Collect(slices.Chunk(template.Planes[0], template.Width)))
}

func naiveMatch(p, template st.Picture, border stream.Border) st.Picture {
	return st.Draw(p.Width, p.Height, func(x, y int) float64 {
		var n, sum, squares, ownSum, ownSquares, products float64
		for i, own := range template.Planes[0] {
			v := p.Beyond(x+i%template.Width-template.Width/2, y+i/template.Width-template.Height/2, border)
			n, sum, squares, ownSum, ownSquares, products = n+1, sum+v, squares+v*v, ownSum+own, ownSquares+own*own, products+own*v
		}
		if n*squares == sum*sum {
			return 0
		}
		return (n*products - sum*ownSum) / math.Sqrt((n*squares-sum*sum)*(n*ownSquares-ownSum*ownSum))
	})
}

func TestMatchIsAccurateForEveryTemplate(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for i, template := range []st.Picture{
		st.Scene(rng, 15, 15), st.Noise(rng, 2, 1), st.Noise(rng, 1, 2), st.Noise(rng, 6, 3).Map(func(v float64) float64 { return v/7e5 - 1e-4 }),
		st.Noise(rng, 1, 65), impulseAt(65, 20, 3, 4, 1), st.Extremes(rng, 65, 65),
	} {
		eachSample(i, func(p st.Picture, config stream.Config) {
			if template.Width*template.Height*p.Width*p.Height > 2e6 {
				return
			}
			want := p.EachPlane(func(p st.Picture) st.Picture { return naiveMatch(p, template, config.Border) })
			samePictures(t, fmt.Sprint("template ", i), st.Run(t, matchOf(template), p, config), want, 0.002)
		})
	}
}

func TestMatchIgnoresBrightnessAndContrast(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for _, side := range []int{4, 15, 65} {
		template := st.Extremes(rng, side, side).Map(func(v float64) float64 { return v / 255 })
		for _, c := range []struct{ ground, gain, want float64 }{{0, 255, 1}, {254, 1, 1}, {90, 30, 1}, {255, -255, -1}, {7, -1, -1}, {99, 0, 0}} {
			picture := template.Map(func(v float64) float64 { return c.ground + c.gain*v })
			if got := filtered(t, matchOf(template), picture).At(side/2, side/2); math.Abs(got-c.want) > 0.001 {
				t.Errorf("%v + %v times a template of side %d matches it by %v, want %v", c.ground, c.gain, side, got, c.want)
			}
		}
	}
}

func TestMatchFindsTurnedAndScaledCopies(t *testing.T) {
	blob := func(x, y, size float64) float64 { return math.Exp(-(x*x + y*y) / size) }
	part := func(x, y float64) float64 {
		return 100 + 140*blob(x-4, y, 14) - 90*blob(x+4, y-3, 8) + 70*blob(x+3, y+4, 6)
	}
	template := st.Draw(19, 15, func(x, y int) float64 { return part(float64(x-9), float64(y-7)) })
	for _, c := range []struct{ degrees, scale float64 }{{0, 1}, {45, 1}, {90, 1}, {225, 2}, {315, 0.5}} {
		sin, cos := math.Sincos(c.degrees * math.Pi / 180)
		// The noise comes right up to the copy, and fills the corners of the box around it.
		ground := st.Noise(rand.New(rand.NewPCG(7, 7)), 64, 56)
		picture := st.Draw(64, 56, func(column, row int) float64 {
			dx, dy := float64(column-33)/c.scale, float64(row-27)/c.scale
			if x, y := dx*cos+dy*sin, dy*cos-dx*sin; math.Abs(x) <= 9.5 && math.Abs(y) <= 7.5 {
				return part(x, y)
			}
			return ground.At(column, row)
		})
		if got := marksOf(filtered(t, matchOf(template)+":angles=8:scales=0.5/1/2,peaks=0.99", picture)); !slices.Equal(got, [][2]int{{33, 27}}) {
			t.Errorf("a copy at %v° and scale %v was found at %v", c.degrees, c.scale, got)
		}
		if found := filtered(t, matchOf(template)+",peaks=0.9", picture).Peak() > 0; found != (c.degrees == 0) {
			t.Errorf("a copy at %v° and scale %v matches the template itself: %v", c.degrees, c.scale, found)
		}
	}
}

func TestQuarterTurnsOfAnEvenTemplateAreExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	template, picture := st.Noise(rng, 6, 4), st.Noise(rng, 64, 9)
	turned, scores := template, make([]st.Picture, 4)
	for i := range scores {
		before := turned
		scores[i] = naiveMatch(picture, before, stream.Replicate)
		turned = st.Draw(before.Height, before.Width, func(x, y int) float64 { return before.At(y, before.Height-1-x) })
	}
	samePictures(t, "four turns", filtered(t, matchOf(template)+":angles=4", picture), st.Join(scores...).Reduce(slices.Max), 0.002)
}

func TestMatchRefusesWhatItCannotDo(t *testing.T) {
	large := matchOf(impulseAt(65, 65, 1, 1, 1))
	for text, phrase := range map[string]string{
		"match=[3 3;3 3]": "flat", "match=[5]": "flat", "sobel,match=[1 2]": "needs an 8-bit picture", "match=[1 2]:angles=361": "1..360",
		"match=[1 2]:scales=5": "0.25..4", "match=[1 2]:scales=1/": "0.25..4", "match=[1 2]:scales=nan": "0.25..4", "match=[1 2]:scales=0.25": "nothing is left",
		large + ":scales=2.1": "limit is 16900", large + ":angles=63": "limit is 262144",
	} {
		refusedWith(t, text, phrase)
	}
	_, err := stream.Build("match=[1 2 3;4 9 6;0 0 1]:angles=360:scales=1/2", stream.Config{Width: 8000, Height: 9})
	if !strings.Contains(fmt.Sprint(err), "720 copies need 43 MiB") {
		t.Errorf("many copies of a wide picture gave %v", err)
	}
}
