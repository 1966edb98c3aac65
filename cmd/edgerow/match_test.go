package main

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"testing"
)

func TestATemplateStandsAsItsFileDoesAsASource(t *testing.T) {
	t.Chdir(t.TempDir())
	img, rng := image.NewGray(image.Rect(0, 0, 9, 5)), rand.New(rand.NewPCG(1, 1))
	for i := range img.Pix {
		img.Pix[i] = byte(rng.Uint32())
	}
	var asJPEG, asPNG bytes.Buffer
	noError(t, jpeg.Encode(&asJPEG, img, nil))
	noError(t, png.Encode(&asPNG, img))
	for orientation := range byte(10) {
		tag := string([]byte{orientation})
		for _, exif := range []string{
			"II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00" + tag + "\x00\x00\x00",
			"MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + tag + "\x00\x00",
		} {
			const pngHeader = 33
			chunk := binary.BigEndian.AppendUint32([]byte("\x00\x00\x00\x16eXIf"+exif), crc32.ChecksumIEEE([]byte("eXIf"+exif)))
			putFile(t, "a.png", asPNG.String()[:pngHeader]+string(chunk)+asPNG.String()[pngHeader:])
			putFile(t, "a.jpg", "\xff\xd8\xff\xe1\x00\x1eExif\x00\x00"+exif+asJPEG.String()[2:])
			for _, name := range []string{"a.png", "a.jpg"} {
				const centre, perfect = 9 * 5 / 2, 128 + 100
				if got := succeed(t, "run -o - --format raw -i "+name+" match="+name+",gain=100")[centre]; got != perfect {
					t.Errorf("%s in orientation %d (%.2s) matches itself with %d, want %d", name, orientation, exif, got, perfect)
				}
			}
		}
	}
}
