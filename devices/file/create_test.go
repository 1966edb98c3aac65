package file

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/devices/internal/npy"
	"github.com/edgerow/edgerow/stream"
)

func contents(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	ft.Must(t, err)
	return string(data)
}

func wantFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	ft.Must(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the folder has %q, want %q", got, want)
	}
}

func wantUsage(t *testing.T, err error, phrase string) {
	t.Helper()
	if ft.Says(t, err, phrase); !errors.Is(err, ErrUsage) {
		t.Fatalf("%v is not marked as a wrong call", err)
	}
}

func TestLosslessFormats(t *testing.T) {
	for _, pixels := range []stream.PixelFormat{stream.Gray, stream.RGB24} {
		frame := ft.Noise(301, 333, pixels, 1) // several buffers, chunks and bands
		for _, name := range []string{"a.y4m", "a.PGM", "a.png", "a.raw"} {
			path := filepath.Join(t.TempDir(), name)
			save(t, path, WriteOptions{}, frame)
			ft.Same(t, load(t, path, ReadOptions{Color: true, Width: 301, Height: 333, PixelFormat: pixels.String()}), frame)
			wantFiles(t, filepath.Dir(path), name)
			if contents(t, path) != string(encoded(t, name[2:], frame)) {
				t.Errorf("%s differs between a file and a pipe", name)
			}
		}
	}
	if got := encoded(t, "ppm", stream.Frame{Width: 2, Height: 1, Pix: []byte("ab")}); string(got) != "P6\n2 1\n255\naaabbb" {
		t.Errorf("grey as PPM is %q", got)
	}
}

func TestJPEGQuality(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.mjpg")
	save(t, path, WriteOptions{Quality: 100}, gray(0), gray(1))
	ft.Near(t, load(t, path, ReadOptions{})[1].Pix, gray(1).Pix, 2)
}

func TestY4MKeepsTheSourcesRate(t *testing.T) {
	path, rate := filepath.Join(t.TempDir(), "a.y4m"), stream.Rate{Num: 5, Den: 2}
	frame := gray(0)
	frame.Rate = rate
	save(t, path, WriteOptions{}, frame)
	if got := load(t, path, ReadOptions{})[0].Rate; got != rate {
		t.Errorf("the rate is %v", got)
	}
}

func TestArrayShapes(t *testing.T) {
	a, b := gray(0), gray(1)
	path := filepath.Join(t.TempDir(), "a.npy")
	check := func(got, shape, rest string) {
		t.Helper()
		if !strings.Contains(got[:npy.HeaderBytes], shape) || got[npy.HeaderBytes:] != rest {
			t.Errorf("got %q, want the shape %s", got, shape)
		}
	}
	save(t, path, WriteOptions{}, a)
	check(contents(t, path), "(5, 9)", string(a.Pix))
	save(t, path, WriteOptions{}, a, b)
	check(contents(t, path), "(2, 5, 9)", string(a.Pix)+string(b.Pix))
	check(string(encoded(t, "npy", a, b)), "(5, 9)", string(a.Pix)+string(encoded(t, "npy", b)))

	for format, want := range map[string]bool{"npy": true, "y4m": false} {
		w, err := Create("-", WriteOptions{Format: format, Stdout: new(bytes.Buffer)})
		if ft.Must(t, err); w.Exact() != want {
			t.Errorf("%s wants exact rows: %v", format, w.Exact())
		}
	}
}

func TestBrokenFramesLeaveNoTrace(t *testing.T) {
	for _, pixels := range []stream.PixelFormat{stream.Gray, stream.RGB24} {
		a, b := ft.Noise(300, 300, pixels, 1), ft.Noise(300, 300, pixels, 2)
		for _, format := range []string{"y4m", "pgm", "ppm", "mjpeg", "npy", "raw"} {
			var pipe bytes.Buffer
			path, clean := filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "a")
			for _, to := range []string{path, "-"} {
				w, err := Create(to, WriteOptions{Format: format, Stdout: &pipe})
				ft.Must(t, errors.Join(err, ft.Begin(w, b, 290), ft.Write(w, a), ft.Begin(w, a, 290), ft.Write(w, b), ft.Begin(w, a, 290), w.Commit()))
			}
			save(t, clean, WriteOptions{Format: format}, a, b)
			if contents(t, path) != contents(t, clean) || !bytes.Equal(pipe.Bytes(), encoded(t, format, a, b)) {
				t.Errorf("%v %s keeps part of a broken frame", pixels, format)
			}
		}
	}
}

func TestPartialFrameInPipeIsAnError(t *testing.T) {
	large := ft.Noise(2048, 1025, stream.Gray, 1)
	w, err := Create("-", WriteOptions{Stdout: new(bytes.Buffer)})
	ft.Must(t, errors.Join(err, ft.Write(w, large), ft.Begin(w, large, 100)))
	ft.Says(t, w.Commit(), "partial frame")
}

func TestFailureKeepsWhatExisted(t *testing.T) {
	path := ft.Save(t, "a.y4m", []byte("old"))
	for _, end := range []func(*Writer){
		func(w *Writer) { ft.Must(t, ft.Write(w, gray(0))); w.Abort() },
		func(w *Writer) { ft.Says(t, w.Commit(), "no whole frame") },
		func(w *Writer) {
			ft.Says(t, ft.Write(w, gray(0), ft.Noise(3, 3, stream.Gray, 0)), "frame 1: the size changes from 9x5 to 3x3")
			w.Abort()
		},
	} {
		w, err := Create(path, WriteOptions{})
		ft.Must(t, err)
		end(w)
		ft.Says(t, ft.Write(w, gray(0)), "closed")
		if wantFiles(t, filepath.Dir(path), "a.y4m"); contents(t, path) != "old" {
			t.Fatal("the old file is gone")
		}
	}
}

func TestNumbering(t *testing.T) {
	for path, want := range map[string]string{
		"out/%05d.png": "out/00012.png", "f%d_x.png": "f12_x.png", "50% %03d.png": "50% 012.png", "%01d": "12",
		"50%.png": "", "100%done.png": "", "my%20dog.png": "", "a%2d.png": "", "%d/a.png": "", "%s.png": "", "%0999999d.png": "",
	} {
		if n, ok := parseNumbering(path); ok != (want != "") || ok && n.name(12) != want {
			t.Errorf("%q gives %q, %v; want %q", path, n.name(12), ok, want)
		}
	}
}

func TestNumberedFiles(t *testing.T) {
	dir, other := filepath.Join(t.TempDir(), "new"), ft.Noise(4, 4, stream.RGB24, 9)
	pattern := filepath.Join(dir, "%02d.png")
	save(t, pattern, WriteOptions{}, gray(0), other)
	ft.Same(t, load(t, dir, ReadOptions{}), gray(0), other)

	w, err := Create(pattern, WriteOptions{})
	ft.Must(t, errors.Join(err, ft.Write(w, gray(1), gray(2), gray(3)), ft.Begin(w, gray(4), 2)))
	w.Abort()
	wantFiles(t, dir, "00.png", "01.png", "02.png")
	ft.Same(t, load(t, dir, ReadOptions{}), gray(0), other, gray(3))

	w, err = Create(pattern, WriteOptions{})
	ft.Must(t, errors.Join(err, ft.Write(w, gray(5), gray(6)), ft.Begin(w, gray(7), 2), w.Commit()))
	wantFiles(t, dir, "00.png", "01.png", "02.png")
	ft.Same(t, load(t, dir, ReadOptions{}), gray(5), gray(6), gray(3))
}

func TestWrongCalls(t *testing.T) {
	in := ft.Save(t, "1.png", encoded(t, "png", gray(0)))
	dir := filepath.Dir(in)
	ft.Must(t, os.Link(in, filepath.Join(dir, "link.png")))
	for _, c := range []struct {
		name    string
		options WriteOptions
		want    string
	}{
		{"a.tiff", WriteOptions{}, "end it in one of y4m"},
		{"a.mp4", WriteOptions{}, "| ffmpeg -i -"},
		{"a.png", WriteOptions{Format: "avi"}, "unknown --format"},
		{"a.jpg", WriteOptions{Quality: 101}, "--quality"},
		{"", WriteOptions{}, "%05d.png"},
		{"1.png", WriteOptions{Input: in}, "both the input and the output"},
		{"link.png", WriteOptions{Input: in}, "both the input and the output"},
		{"1.png", WriteOptions{Input: dir}, "both the input and the output"},
	} {
		_, err := Create(filepath.Join(dir, c.name), c.options)
		wantUsage(t, err, c.want)
	}
	for name, want := range map[string]string{"a.png": "--frames 1", "a.jpeg": "--frames 1", "%d.png": "both the input"} {
		w, err := Create(filepath.Join(dir, name), WriteOptions{Input: dir})
		ft.Must(t, err)
		wantUsage(t, ft.Write(w, gray(0), gray(1)), want)
		w.Abort()
	}
	for range 2 { // an array in the folder is not one of its pictures
		save(t, filepath.Join(dir, "all.npy"), WriteOptions{Input: dir}, gray(0))
	}
	_, err := Create(filepath.Join(dir, "missing", "a.png"), WriteOptions{})
	ft.Says(t, err, "missing/a.png", "folder must exist")
}
