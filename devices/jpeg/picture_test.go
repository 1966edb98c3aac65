package jpeg_test

import (
	"bytes"
	"image"
	"image/color"
	stdjpeg "image/jpeg"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/edgerow/edgerow/devices/jpeg"
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

// picture has one grey plane, or red, green and blue.
type picture struct {
	width, height int
	planes        [][]byte
	row           [3][]byte
}

func paint(width, height, planes int, at func(x, y, plane int) int) *picture {
	p := &picture{width: width, height: height, planes: make([][]byte, planes)}
	for c := range p.planes {
		p.planes[c] = make([]byte, width*height)
		for i := range p.planes[c] {
			p.planes[c][i] = byte(at(i%width, i/width, c))
		}
	}
	return p
}

// hills is smooth, has no symmetry, and runs from 0 to 255. It is all integers, so that it is the
// same on every machine.
func hills(x, y, plane int) int {
	wave := func(phase int) int { return max(phase%512-256, 255-phase%512) }
	return (wave(2*x+y+wave(3*y)/2+90*plane) + wave(3*y+wave(x+150*plane))) / 2
}

// contours is like an edge map: thin white lines, and wide areas of black.
func contours(x, y, plane int) int {
	band := func(x, y int) int { return min(hills(x, y, plane), 140) / 14 }
	if band(x, y) != band(x+1, y) || band(x, y) != band(x, y+1) {
		return 255
	}
	return 0
}

// slopes is like a gradient magnitude: ridges over sensor noise, with no flat block.
func slopes() func(x, y, plane int) int {
	random := rand.New(rand.NewPCG(1, 1))
	return func(x, y, plane int) int { return contours(x, y, plane)/2 + random.IntN(16) }
}

// noise takes evenly spread levels from 0 to 255.
func noise(levels int) func(x, y, plane int) int {
	random := rand.New(rand.NewPCG(2, 2))
	return func(_, _, _ int) int { return random.IntN(levels) * 255 / (levels - 1) }
}

func (p *picture) format() stream.Format {
	return stream.Format{
		Width: p.width, Height: p.height, Kind: stream.Scalar, Channels: 1,
		Color: len(p.planes) == 3, Samples: fixedpoint.Byte(),
	}
}

// begin opens a frame and sends its first rows.
func (p *picture) begin(e *jpeg.Encoder, rows int) error {
	err := e.BeginFrame(stream.Frame{}, p.format())
	for y := 0; y < rows && err == nil; y++ {
		for c, plane := range p.planes {
			p.row[c] = plane[y*p.width:][:p.width]
		}
		err = e.WriteRow(stream.Row{Y: y, Planes: p.row[:len(p.planes)]})
	}
	return err
}

func (p *picture) send(e *jpeg.Encoder) error {
	if err := p.begin(e, p.height); err != nil {
		return err
	}
	return e.EndFrame()
}

func must(tb testing.TB, err error) {
	if err != nil {
		tb.Helper()
		tb.Fatal(err)
	}
}

func encode(tb testing.TB, p *picture, quality int) []byte {
	tb.Helper()
	var file bytes.Buffer
	must(tb, p.send(jpeg.NewEncoder(&file, jpeg.Options{Quality: quality})))
	return file.Bytes()
}

// decode uses image/jpeg.
func decode(tb testing.TB, file []byte) *picture {
	tb.Helper()
	decoded, err := stdjpeg.Decode(bytes.NewReader(file))
	must(tb, err)
	size := decoded.Bounds().Size()
	if gray, ok := decoded.(*image.Gray); ok {
		return paint(size.X, size.Y, 1, func(x, y, _ int) int { return int(gray.GrayAt(x, y).Y) })
	}
	return paint(size.X, size.Y, 3, func(x, y, plane int) int {
		c := decoded.(*image.YCbCr).YCbCrAt(x, y)
		r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
		return int([...]uint8{r, g, b}[plane])
	})
}

// compare returns the PSNR in decibels, and the largest difference.
func compare(tb testing.TB, got, want *picture) (psnr float64, worst int) {
	tb.Helper()
	if got.format() != want.format() {
		tb.Fatalf("got %+v, want %+v", got.format(), want.format())
	}
	var squares float64
	for c := range got.planes {
		for i, v := range got.planes[c] {
			d := int(v) - int(want.planes[c][i])
			squares, worst = squares+float64(d*d), max(worst, d, -d)
		}
	}
	return 10 * math.Log10(255*255*float64(len(got.planes)*len(got.planes[0]))/squares), worst
}

// hardCases drive the coefficients, their differences and the length of the codes to their limits.
func hardCases(planes int) map[string]*picture {
	const width, height = 203, 21
	return map[string]*picture{
		"noise":        paint(width, height, planes, noise(256)),
		"binary noise": paint(width, height, planes, noise(2)),
		"pixel checks": paint(width, height, planes, func(x, y, c int) int { return (x + y + c/2) % 2 * 255 }),
		"block checks": paint(width, height, planes, func(x, y, c int) int { return (x/8 + y/8 + c/2) % 2 * 255 }),
		"largest AC":   paint(width, height, planes, func(x, y, c int) int { return ((x+1)/2 + (y+1)/2 + c/2) % 2 * 255 }),
		"black":        paint(width, height, planes, func(_, _, _ int) int { return 0 }),
		"white":        paint(width, height, planes, func(_, _, _ int) int { return 255 }),
	}
}
