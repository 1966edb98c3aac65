package fit

import (
	"fmt"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/stream"
)

func blur(t *testing.T, sharp *image.Gray, text string) *image.Gray {
	stages, err := stream.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	blurred, err := stream.FilterImage(sharp, stream.Config{}, stages...)
	if err != nil {
		t.Fatal(err)
	}
	return blurred.(*image.Gray)
}

// texture has noise from the given column on.
func texture(from int) *image.Gray {
	rng, picture := rand.New(rand.NewPCG(1, 1)), image.NewGray(image.Rect(0, 0, 120, 80))
	for i := range picture.Pix {
		if picture.Pix[i] = 128; i%120 >= from {
			picture.Pix[i] = uint8(20 + 200*rng.IntN(2))
		}
	}
	return picture
}

func wantGrid(t *testing.T, sharp, blurred *image.Gray, rows, columns int, want string, wantWarnings int) {
	t.Helper()
	warnings := 0
	got, err := grid(t.Context(), sharp, blurred, Options{Rows: rows, Columns: columns, Largest: 14, Warn: func(string) { warnings++ }})
	if err != nil || fmt.Sprint(got) != want || warnings != wantWarnings {
		t.Errorf("got %v with %d warnings and %v, want %s with %d", got, warnings, err, want, wantWarnings)
	}
}

func TestASteepGridIsRecoveredThroughNoise(t *testing.T) {
	sharp, rng := texture(0), rand.New(rand.NewPCG(2, 2))
	blurred := blur(t, sharp, "defocus=[12 1 9;2 13 3;7 1 11]")
	for i := range blurred.Pix {
		blurred.Pix[i] += uint8(rng.IntN(7) - 3)
	}
	wantGrid(t, sharp, blurred, 3, 3, "[[12 1 9] [2 13 3] [7 1 11]]", 0)
}

func TestWindowsOfOneBlurKeepTheirOwnDiameters(t *testing.T) {
	sharp := texture(0)
	blurred, right := blur(t, sharp, "pillbox=3"), blur(t, sharp, "pillbox=9")
	for y := range 80 {
		copy(blurred.Pix[y*120+60:][:60], right.Pix[y*120+60:])
	}
	wantGrid(t, sharp, blurred, 1, 2, "[[3 9]]", 0)
}

func TestAPointOnFlatGroundFollowsFromItsCellWithAWarning(t *testing.T) {
	sharp := texture(70)
	wantGrid(t, sharp, blur(t, sharp, "defocus=[10 2]"), 1, 2, "[[10 2]]", 1)
}
