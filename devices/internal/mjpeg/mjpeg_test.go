package mjpeg

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"slices"
	"strings"
	"testing"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/devices/internal/input"
	"github.com/edgerow/edgerow/stream"
)

// halves is a JPEG, 32 by 16, that is red on the left and blue on the right.
func halves(t testing.TB) []byte {
	img := image.NewRGBA(image.Rect(0, 0, 32, 16))
	for i := range 32 * 16 {
		img.SetRGBA(i%32, i/32, []color.RGBA{{200, 0, 0, 255}, {0, 0, 200, 255}}[i%32/16])
	}
	var out bytes.Buffer
	ft.Must(t, jpeg.Encode(&out, img, &jpeg.Options{Quality: 95}))
	return out.Bytes()
}

func segment(marker byte, body string) []byte {
	return append([]byte{0xff, marker, byte((len(body) + 2) >> 8), byte(len(body) + 2)}, body...)
}

func with(data []byte, marker byte, body string) []byte {
	return slices.Concat(data[:2], segment(marker, body), data[2:])
}

func withoutTables(data []byte) []byte { return bytes.Replace(data, standardTables(), nil, 1) }

func decode(t *testing.T, data []byte, inColor bool) stream.Frame {
	t.Helper()
	frame, err := Decode(data, inColor)
	ft.Must(t, err)
	frame, err = ft.Hold(frame)
	ft.Must(t, err)
	return frame
}

func read(r io.Reader) ([]stream.Frame, error) {
	in := input.NewReader(r)
	return ft.ReadAll(input.NewSource("clip", in, NewDecoder(in, false)), nil)
}

func TestDecode(t *testing.T) {
	data := halves(t)
	ft.Near(t, decode(t, data, true).Pix[45:51], []byte{200, 0, 0, 0, 0, 200}, 2)
	ft.Near(t, decode(t, data, false).Pix[15:17], []byte{60, 23}, 1)
	bare := withoutTables(data)
	if bytes.Contains(bare, []byte{0xff, dht}) {
		t.Fatal("the tables are still there")
	}
	ft.Same(t, []stream.Frame{decode(t, bare, true)}, decode(t, data, true))
}

const turned = "Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x08\x00\x00"

func TestOrientation(t *testing.T) {
	got := decode(t, with(with(halves(t), app1, turned), app1, "http://ns.adobe.com/xap/1.0/"), false)
	if got.Width != 16 || got.Height != 32 {
		t.Fatalf("got %dx%d", got.Width, got.Height)
	}
	ft.Near(t, []byte{got.Pix[0], got.Pix[31*16]}, []byte{23, 60}, 1)
}

// ink is a JPEG of one block in four components. Its only codes are 0 for a DC of eight bits, and 0
// for the end of a block. The samples are 255, 0, 255 and 255, which as inverted CMYK is magenta.
func ink() []byte {
	table := "\x01" + strings.Repeat("\x00", 15)
	return slices.Concat([]byte{0xff, soi},
		segment(0xdb, "\x00"+strings.Repeat("\x08", 64)),
		segment(sof0, "\x08\x00\x08\x00\x08\x04C\x11\x00M\x11\x00Y\x11\x00K\x11\x00"),
		segment(dht, "\x00"+table+"\x08\x10"+table+"\x00"),
		segment(sos, "\x04C\x00M\x00Y\x00K\x00\x00\x3f\x00"),
		[]byte{0b0_1111111, 0b1_0_0_00000, 0b000_0_0_111, 0b11111_0_0_1, 0b1111111_0, 0xff, eoi})
}

func TestCMYK(t *testing.T) {
	for _, data := range [][]byte{ink(), with(ink(), app14, adobeCMYK[4:])} {
		ft.Near(t, decode(t, data, false).Pix[:3], []byte{255, 0, 255}, 0)
	}
}

func TestRefusals(t *testing.T) {
	data := halves(t)
	patched := func(offset int, patch string) []byte {
		changed := slices.Clone(data)
		copy(changed[bytes.Index(data, []byte{0xff, sof0})+offset:], patch)
		return changed
	}
	for want, bad := range map[string][]byte{
		"over the limit": patched(5, "\xff\xff\xff\xff"),
		"cannot hold":    patched(5, "\x1f\x00\x1f\x00"),
		"no pixels":      patched(5, "\x00\x00"),
		"ImageMagick":    patched(1, "\xca"),
		"lossless":       patched(1, "\xc3"),
		"arithmetic":     patched(1, "\xc9"),
		"ffmpeg":         patched(4, "\x0c"),
		"cut short":      data[:100],
		"not a JPEG":     nil,
	} {
		_, err := Decode(bad, false)
		ft.Says(t, err, want)
	}
}

func TestSplit(t *testing.T) {
	data := halves(t)
	frame, part := decode(t, data, false), []byte("\r\n--b\r\nContent-Type: image/jpeg\r\n\r\n")
	film := []byte("\x00\x00\x00\x18ftypmp42\x81")
	for name, c := range map[string]struct {
		parts  [][]byte
		frames int
		fault  string
	}{
		"back to back":    {[][]byte{data, withoutTables(data), data}, 3, ""},
		"padded":          {[][]byte{data, make([]byte, 5000), data, {0xff, 0, 0}}, 2, ""},
		"multipart":       {[][]byte{part, data, part, data, []byte("\r\n--b--\r\n")}, 2, ""},
		"thumbnail":       {[][]byte{with(data, app1, string(data)), data}, 2, ""},
		"gain map":        {[][]byte{with(data, app2, "MPF\x00"), data}, 1, ""},
		"trailer":         {[][]byte{data, film}, 1, ""},
		"phone's trailer": {[][]byte{with(data, app1, "Exif\x00\x00"), film, data}, 1, ""},
		"lost start":      {[][]byte{data, data[3:], data}, 1, "clip: frame 1: no JPEG starts"},
		"lost end":        {[][]byte{data, data[:len(data)-9], data}, 1, "clip: frame 1: the data is cut short"},
		"cut":             {[][]byte{data, data[:300]}, 1, "frame 1: the data is cut short, 300 bytes into"},
		"other size":      {[][]byte{data, ink()}, 1, "frame 1: the size changes from 32x16 to 8x8"},
	} {
		t.Run(name, func(t *testing.T) {
			ft.EachWay(t, slices.Concat(c.parts...), func(t *testing.T, r io.Reader) {
				got, err := read(r)
				if c.fault == "" {
					ft.Must(t, err)
				} else {
					ft.Says(t, err, c.fault)
				}
				ft.Same(t, got, slices.Repeat([]stream.Frame{frame}, c.frames)...)
			})
		})
	}
}

func FuzzSplit(f *testing.F) {
	bare := withoutTables(halves(f))
	f.Add(slices.Concat(bare, []byte{0, 0}, bare))
	f.Add(with(ink(), app1, turned))
	f.Fuzz(func(t *testing.T, data []byte) {
		if frames, err := read(bytes.NewReader(data)); len(frames) == 0 {
			ft.Says(t, err, "clip: frame 0")
		}
		if frame, err := Decode(data, true); err == nil {
			_, err = ft.Hold(frame)
			ft.Must(t, err)
		}
	})
}
