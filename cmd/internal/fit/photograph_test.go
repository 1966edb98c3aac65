//go:build integration

package fit

import (
	"image"
	"image/png"
	"os"
	"testing"
)

// On this picture, moves of one or two points get stuck at the twisted grid [2 10;4 8].
func TestATwistedStartIsLeftBehind(t *testing.T) {
	file, err := os.Open("/usr/lib/python3/dist-packages/skimage/data/camera.png")
	if err != nil {
		t.Fatalf("install python3-skimage: %v", err)
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	sharp := picture.(*image.Gray)
	wantGrid(t, sharp, blur(t, sharp, "defocus=[3 9;3 9]"), 2, 2, "[[3 9] [3 9]]", 0)
}
