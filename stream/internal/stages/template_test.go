package stages_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color/palette"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

// matchFile writes a template into the current folder, and returns the stage that reads it.
func matchFile(t *testing.T, content string) string {
	t.Helper()
	if err := os.WriteFile("template", []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return "match=template"
}

func encodedPicture(t testing.TB, img image.Image, asJPEG bool) string {
	t.Helper()
	var file bytes.Buffer
	encode := func() error { return png.Encode(&file, img) }
	if asJPEG {
		encode = func() error { return jpeg.Encode(&file, img, nil) }
	}
	if err := encode(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestEveryFormOfPGMGivesTheSameTemplate(t *testing.T) {
	t.Chdir(t.TempDir())
	picture := st.Noise(rand.New(rand.NewPCG(1, 9)), 20, 6)
	want := filtered(t, "match=[10 32 35;0 255 13]", picture)
	for _, content := range []string{
		"P5 3 2 255\n\n #\x00\xff\r", "P5\r\n# made by hand\r\n3 2\r\n255\r\n\n #\x00\xff\r", "P5 3#width\n2 255#white\n\n #\x00\xff\r",
		"P5 3 2 65535 \n\n  ##\x00\x00\xff\xff\r\r", "P2 3 2 510 20 64 70\n# second row\n0 510 26", "10,32,35\n0,255,13\n",
	} {
		samePictures(t, fmt.Sprintf("%q", content), filtered(t, matchFile(t, content), picture), want, 0)
	}
}

func TestATemplateHasThePipelinesLuma(t *testing.T) {
	t.Chdir(t.TempDir())
	rng, bounds := rand.New(rand.NewPCG(2, 9)), image.Rect(0, 0, 7, 5)
	colorful := image.NewNRGBA64(bounds)
	for i := range colorful.Pix {
		colorful.Pix[i] = uint8(rng.IntN(256))
	}
	files := []string{encodedPicture(t, colorful, false), encodedPicture(t, colorful, true)}
	for _, img := range []draw.Image{image.NewGray(bounds), image.NewGray16(bounds), image.NewNRGBA(bounds), image.NewPaletted(bounds, palette.Plan9)} {
		draw.Draw(img, bounds, colorful, image.Point{}, draw.Src)
		files = append(files, encodedPicture(t, img, false), encodedPicture(t, img, true))
	}
	picture := st.Noise(rng, 20, 6)
	for i, file := range files {
		img, _, err := image.Decode(strings.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		luma, err := stream.FilterImage(img, stream.Config{})
		if err != nil {
			t.Fatal(err)
		}
		template := st.Draw(7, 5, func(x, y int) float64 { return float64(luma.(*image.Gray).GrayAt(x, y).Y) })
		samePictures(t, fmt.Sprint("file ", i), filtered(t, matchFile(t, file), picture), filtered(t, matchOf(template), picture), 0)
	}
}

func TestBadTemplatesNameTheCause(t *testing.T) {
	t.Chdir(t.TempDir())
	wide, small := image.NewGray(image.Rect(0, 0, 66, 2)), image.NewGray(image.Rect(0, 0, 9, 9))
	for content, phrase := range map[string]string{
		"P5 3 2 255\nabcde": "damaged", "P5 3 2": "damaged", "P5 3 2 255": "damaged", "P5 3 2 0\nabcdef": "1..65535", "P5 3 2 9\nabcdef": "above its white",
		"P2 2 1 9 1 2.5": "whole number", "P5 -3 2 255\n": "whole number", "P5 99999999999999999999 2 255\n": "whole number",
		"P5 0 2 255\n": "1..65", "P5 60000 60000 255\n": "60000x60000", "GIF89a": "PGM, PNG or JPEG", "": "PGM, PNG or JPEG",
		encodedPicture(t, wide, false): "66x2", encodedPicture(t, wide, true): "66x2", encodedPicture(t, small, false): "flat",
		encodedPicture(t, small, false)[:45]: "damaged", encodedPicture(t, small, true)[:150]: "damaged",
	} {
		refusedWith(t, matchFile(t, content), phrase)
	}
	refusedWith(t, "match=missing.png", "check the name")
	refusedWith(t, "match=.", "name an ordinary file")
}

func FuzzTemplate(f *testing.F) {
	const exif = "II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00\x06\x00\x00\x00"
	img := &image.Gray{Pix: []byte{0, 90, 200, 30, 255, 7}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
	f.Add("P5 3 2 255\n\n #\x00\xff\r")
	f.Add("P2 3 2 510 20 64 70\n# second row\n0 510 26")
	f.Add("\xff\xd8\xff\xe1\x00\x1eExif\x00\x00" + exif + encodedPicture(f, img, true)[2:])
	f.Add(encodedPicture(f, img, false) + "\x00\x00\x00\x16eXIf" + exif + "sum.")
	path := filepath.Join(f.TempDir(), "template")
	f.Fuzz(func(t *testing.T, content string) {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := stream.Build("match='"+path+"'", stream.Config{Width: 9, Height: 9}); err != nil && !strings.Contains(err.Error(), "template") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
