package y4m

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/stream"
)

func read(r io.Reader, color bool) (frames []stream.Frame, warnings []string, err error) {
	warn := func(message string) { warnings = append(warnings, message) }
	frames, err = ft.ReadAll(NewSource(r, Options{Name: "clip", Color: color, Warn: warn}))
	return frames, warnings, err
}

// clip makes a stream of the frames' luma, each followed by rest bytes of other planes.
func clip(tags string, depth, rest int, frames ...stream.Frame) []byte {
	data := fmt.Appendf(nil, "YUV4MPEG2 W%d H%d %s\n", frames[0].Width, frames[0].Height, tags)
	for i, f := range frames {
		data = append(data, []string{"FRAME\n", "FRAME Itpp Xnote=1\n"}[i%2]...)
		for _, v := range f.Pix {
			deep := int(v) * (1<<depth - 1) / 255
			data = append(data, []byte{byte(deep), byte(deep >> 8)}[:(depth+7)/8]...)
		}
		data = append(data, bytes.Repeat([]byte{1}, rest)...)
	}
	return data
}

func TestLayouts(t *testing.T) {
	a, b := ft.Noise(5, 3, stream.Gray, 1), ft.Noise(5, 3, stream.Gray, 2)
	for _, c := range []struct {
		tags        string
		depth, rest int
	}{
		{"F25:1", 8, 12}, {"C420jpeg", 8, 12}, {"C420mpeg2 It A0:0", 8, 12}, {"C420paldv", 8, 12}, {"C420\r", 8, 12},
		{"Cmono", 8, 0}, {"C411", 8, 12}, {"C422", 8, 18}, {"C440", 8, 20}, {"C444", 8, 30}, {"C444alpha", 8, 45},
		{"XYSCSS=444", 8, 30}, {"Cmono X" + strings.Repeat("long", 20000), 8, 0},
		{"Cmono9", 9, 0}, {"Cmono16", 16, 0}, {"C420p10", 10, 24}, {"C422p12", 12, 36}, {"C444p14", 14, 60},
		{"C420p10 Xshort", 10, 20}, {"C422p16 Xshort", 16, 30},
	} {
		t.Run(fmt.Sprintf("%.16s", c.tags), func(t *testing.T) {
			data := clip(c.tags, c.depth, c.rest, a, b, a)
			ft.EachWay(t, data, func(t *testing.T, r io.Reader) {
				got, _, err := read(r, false)
				ft.Must(t, err)
				ft.Same(t, got, a, b, a)
			})
			want, _, err := read(bytes.NewReader(data), true)
			if err != nil || len(want) != 3 || (want[0].Pixels == stream.RGB24) != (c.rest > 0) {
				t.Fatalf("in colour: %v, %v", want, err)
			}
			ft.EachWay(t, data, func(t *testing.T, r io.Reader) {
				got, _, err := read(r, true)
				ft.Must(t, err)
				ft.Same(t, got, want...)
			})
		})
	}
}

func TestColourRange(t *testing.T) {
	const planes = "\nFRAME\n\x51\x51\x10\x51\x51\xeb" + "\x5a\x80" + "\xf0\x80" // red, and then black over white
	for tags, want := range map[string][]byte{
		"":                 {254, 0, 0, 254, 0, 0, 0, 0, 0, 254, 0, 0, 254, 0, 0, 255, 255, 255},
		"XCOLORRANGE=FULL": {238, 14, 14, 238, 14, 14, 16, 16, 16, 238, 14, 14, 238, 14, 14, 235, 235, 235},
	} {
		got, _, err := read(strings.NewReader("YUV4MPEG2 W3 H2 "+tags+planes), true)
		ft.Must(t, err)
		ft.Near(t, got[0].Pix, want, 0)
	}
}

func TestRate(t *testing.T) {
	for tag, want := range map[string]stream.Rate{"F30000:1001": {Num: 30000, Den: 1001}, "F0:0": {}, "F25:0": {}, "Fx": {}, "": {}} {
		got, _, err := read(strings.NewReader("YUV4MPEG2 W1 H1 Cmono "+tag+"\nFRAME\nx"), false)
		if err != nil || got[0].Rate != want {
			t.Errorf("%q gives %v, %v; want %v", tag, got, err, want)
		}
	}
}

func TestCutAtEveryByte(t *testing.T) {
	a := ft.Noise(4, 2, stream.Gray, 1)
	one, two := len(clip("C420", 8, 4, a)), clip("C420", 8, 4, a, a)
	for length := range len(two) {
		for _, color := range []bool{false, true} {
			ft.EachWay(t, two[:length], func(t *testing.T, r io.Reader) {
				got, warnings, err := read(r, color)
				if length < one {
					ft.Says(t, err, "clip: ")
					if errors.Is(err, ErrTorn) || len(got)+len(warnings) > 0 {
						t.Fatalf("%d bytes give %d frames, %q, %v", length, len(got), warnings, err)
					}
					return
				}
				_, regular := r.(*os.File)
				if len(got) != 1 || len(warnings) != min(length-one, 1) || err != nil && (regular || !errors.Is(err, ErrTorn)) {
					t.Fatalf("%d bytes give %d frames, %q, %v", length, len(got), warnings, err)
				}
			})
		}
	}
}

func TestTornPipeThenEnds(t *testing.T) {
	source, err := NewSource(strings.NewReader("YUV4MPEG2 W1 H2 Cmono\nFRAME\nabFRAME\nc"), Options{Name: "clip"})
	ft.Must(t, err)
	_, err = source.Next(t.Context()) // its rows are left unread
	ft.Must(t, err)
	torn, err := source.Next(t.Context())
	ft.Must(t, err)
	_, err = ft.Hold(torn)
	ft.Says(t, err, "clip: frame 1, row 1", "torn")
	if _, err := source.Next(t.Context()); !errors.Is(err, io.EOF) {
		t.Fatalf("after the torn frame: %v", err)
	}
}

func TestZerosAfterPowerCut(t *testing.T) {
	a := ft.Noise(4, 2, stream.Gray, 1)
	file, err := os.Open(ft.Save(t, "a", slices.Concat(clip("Cmono", 8, 0, a), make([]byte, 100000))))
	ft.Must(t, err)
	defer file.Close()
	if got, warnings, err := read(file, false); len(got) != 1 || len(warnings) != 1 || err != nil {
		t.Fatalf("got %d frames, %q, %v", len(got), warnings, err)
	}
}

func TestJoinedStreams(t *testing.T) {
	a, b := ft.Noise(4, 2, stream.Gray, 1), ft.Noise(4, 2, stream.Gray, 2)
	got, _, err := read(bytes.NewReader(slices.Concat(clip("Cmono", 8, 0, a), clip("C444", 8, 16, b))), false)
	ft.Must(t, err)
	ft.Same(t, got, a, b)
}

var refusals = map[string]string{
	"MPEG":                                        "not a Y4M",
	"YUV4MPEG2 W4\n":                              "lacks its W or H",
	"YUV4MPEG2 W4 H-1\n":                          "no pixels",
	"YUV4MPEG2 W4 Hx\n":                           "not two usable numbers",
	"YUV4MPEG2 W1000000000 H1\nFRAME\n":           "limit of 65536",
	"YUV4MPEG2 W1 H2147483648\nFRAME\n":           "limit of 2147483647",
	"YUV4MPEG2 W65536 H2147483647\nFRAME\n":       "frame 0, row 0: the data is cut short",
	"YUV4MPEG2 W1 H1 C420p17\n":                   "colour space",
	"YUV4MPEG2 W1 H1\n":                           "before its first frame",
	"YUV4MPEG2 W1 H3 Cmono\nFRAME\nab":            "frame 0, row 2: the data is cut short",
	"YUV4MPEG2 W1 H1 Cmono\nFRAME\nabFRAME\nc":    "frame 1, row 0: no FRAME line",
	"YUV4MPEG2 W1 H1 Cmono\nFRAME\na\x00\x00\x01": "frame 1, row 0: no FRAME line",
	"YUV4MPEG2 W1 H1 Cmono\nFRAME\naYUV4MPEG2 W2 H1 Cmono\nFRAME\nab": "frame 1: the size changes from 1x1 to 2x1",
}

func TestRefusals(t *testing.T) {
	for data, want := range refusals {
		ft.EachWay(t, []byte(data), func(t *testing.T, r io.Reader) {
			_, _, err := read(r, false)
			ft.Says(t, err, "clip: ", want)
		})
	}
	_, _, err := read(strings.NewReader("YUV4MPEG2 W1 H1 X"+strings.Repeat("x", 2<<20)), false)
	ft.Says(t, err, "over the limit")
	_, _, err = read(strings.NewReader("YUV4MPEG2 W9 H1000000000\nFRAME\n"), true)
	ft.Says(t, err, "over the limit", "--color")
}

func FuzzSource(f *testing.F) {
	for data := range refusals {
		f.Add([]byte(data), false)
	}
	a := ft.Noise(3, 3, stream.Gray, 1)
	f.Add(clip("C420p10 F1:1", 10, 16, a, a), true)
	f.Add(clip("C444alpha", 8, 27, a, a), true)
	f.Fuzz(func(t *testing.T, data []byte, color bool) {
		frames, _, err := read(bytes.NewReader(data), color)
		if len(frames) == 0 && err == nil {
			t.Fatal("neither a frame nor an error")
		}
		// Passing over frames must find the same ones as reading them.
		source, err := NewSource(bytes.NewReader(data), Options{Color: color})
		for i := 0; i < len(frames) && err == nil; i++ {
			_, err = source.Next(context.Background())
		}
		if len(frames) > 0 && err != nil {
			t.Fatal(err)
		}
	})
}
