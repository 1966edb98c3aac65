package jpeg_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	stdjpeg "image/jpeg"
	"io"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/devices/jpeg"
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

var _ stream.Sink = (*jpeg.Encoder)(nil)

// checkFaithful allows only for rounding, which colour goes through twice more than grey.
func checkFaithful(t *testing.T, name string, p *picture) {
	t.Helper()
	if _, worst := compare(t, decode(t, encode(t, p, 100)), p); worst > 1+len(p.planes) {
		t.Errorf("%s, %dx%d with %d planes: a pixel is off by %d at quality 100", name, p.width, p.height, len(p.planes), worst)
	}
}

func TestEverySize(t *testing.T) {
	sizes := [][2]int{{65535, 1}, {1, 65535}, {1921, 9}, {191, 8}, {192, 8}, {193, 8}}
	for width := 1; width <= 130; width++ {
		sizes = append(sizes, [2]int{width, 1 + (width-1)%17})
	}
	for _, size := range sizes {
		for _, planes := range []int{1, 3} {
			checkFaithful(t, "noise", paint(size[0], size[1], planes, noise(256)))
		}
	}
}

func TestHardCases(t *testing.T) {
	for _, planes := range []int{1, 3} {
		for name, p := range hardCases(planes) {
			checkFaithful(t, name, p)
		}
	}
}

func TestEveryQualityMatchesImageJPEG(t *testing.T) {
	p := paint(120, 88, 1, slopes())
	gray := &image.Gray{Pix: p.planes[0], Stride: p.width, Rect: image.Rect(0, 0, p.width, p.height)}
	for quality := 1; quality <= 100; quality++ {
		var theirs bytes.Buffer
		must(t, stdjpeg.Encode(&theirs, gray, &stdjpeg.Options{Quality: quality}))
		ours := encode(t, p, quality)
		got, _ := compare(t, decode(t, ours), p)
		want, _ := compare(t, decode(t, theirs.Bytes()), p)
		// image/jpeg writes a table for colour that grey does not use, and no JFIF segment.
		wantSize := theirs.Len() - 65 + 18
		if got < want-0.3 || math.Abs(float64(len(ours))/float64(wantSize)-1) > 0.05 {
			t.Errorf("quality %d: %d bytes at %.2f dB, want about %d at %.2f", quality, len(ours), got, wantSize, want)
		}
	}
}

// This runs on every architecture, with and without SIMD. The digest changes only with the arithmetic.
func TestSameBytesOnEveryMachine(t *testing.T) {
	digest := sha256.New()
	for _, p := range []*picture{paint(211, 43, 1, contours), paint(67, 19, 1, noise(256)), paint(67, 19, 3, slopes())} {
		for quality := 1; quality <= 100; quality++ {
			digest.Write(encode(t, p, quality))
		}
	}
	const want = "7b1223d09bf8eba33051bc9e7ca71bfffcab6f898577c15e40d5362c77b40c3c"
	if got := fmt.Sprintf("%x", digest.Sum(nil)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDefaultQuality(t *testing.T) {
	if p := paint(16, 16, 1, hills); !bytes.Equal(encode(t, p, 0), encode(t, p, 80)) {
		t.Error("quality 0 is not 80")
	}
}

func TestFramesLeaveNoTrace(t *testing.T) {
	var got bytes.Buffer
	var want []byte
	e := jpeg.NewEncoder(&got, jpeg.Options{})
	for _, p := range []*picture{
		paint(33, 9, 1, hills), paint(300, 20, 3, noise(256)), paint(5, 3, 1, hills), paint(301, 30, 1, contours), paint(17, 9, 3, hills),
	} {
		must(t, paint(90, 30, 3, noise(2)).begin(e, 11)) // this one breaks off
		must(t, p.send(e))
		want = append(want, encode(t, p, 0)...)
	}
	if !bytes.Equal(got.Bytes(), want) {
		t.Error("a used encoder and a new one disagree")
	}
}

func TestReset(t *testing.T) {
	var first, second bytes.Buffer
	p, e := paint(40, 20, 1, hills), jpeg.NewEncoder(&first, jpeg.Options{})
	must(t, p.begin(e, p.height))
	e.Reset(&second)
	wantError(t, e.EndFrame(), "call BeginFrame")
	must(t, p.send(e))
	if first.Len() != 0 || !bytes.Equal(second.Bytes(), encode(t, p, 0)) {
		t.Errorf("the old writer got %d bytes and the new one %d", first.Len(), second.Len())
	}
}

func TestLaterFramesAllocateNothing(t *testing.T) {
	for _, planes := range []int{1, 3} {
		small, large := paint(640, 64, planes, hills), paint(640, 64, planes, noise(2))
		// The count is the whole process's. The encoder's share is the same in every trial; the runtime's is not.
		fewest := math.Inf(1)
		for range 3 {
			e := jpeg.NewEncoder(io.Discard, jpeg.Options{Quality: 100})
			frames := []*picture{small, large}
			// AllocsPerRun warms up with the first frame, and counts the second.
			fewest = min(fewest, testing.AllocsPerRun(1, func() {
				e.Reset(io.Discard)
				must(t, frames[0].send(e))
				frames = frames[1:]
			}))
		}
		if fewest != 0 {
			t.Errorf("%d planes: %v allocations", planes, fewest)
		}
	}
}

func TestMemoryIsSmallWhateverTheHeight(t *testing.T) {
	p := paint(1920, 600, 1, noise(2))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	must(t, p.send(jpeg.NewEncoder(io.Discard, jpeg.Options{})))
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 128<<10 {
		t.Errorf("allocated %d bytes", used)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one with %q", err, text)
	}
}

func TestRefusedFrames(t *testing.T) {
	for _, c := range []struct {
		quality int
		change  func(*stream.Format)
		want    string
	}{
		{-1, func(*stream.Format) {}, "quality -1 is out of range"},
		{101, func(*stream.Format) {}, "use 1 to 100"},
		{80, func(f *stream.Format) { f.Width = 0 }, "no pixels"},
		{80, func(f *stream.Format) { f.Height = -1 }, "no pixels"},
		{80, func(f *stream.Format) { f.Width = 65536 }, "65536x1 is beyond"},
		{80, func(f *stream.Format) { f.Height = 65536 }, "limit of 65535"},
		{80, func(f *stream.Format) { f.Channels = 3 }, "8-bit view"},
		{80, func(f *stream.Format) { f.Samples = fixedpoint.Format{Min: -1020, Max: 1020} }, "int16"},
	} {
		var file bytes.Buffer
		e, format := jpeg.NewEncoder(&file, jpeg.Options{Quality: c.quality}), paint(1, 1, 1, hills).format()
		c.change(&format)
		wantError(t, e.BeginFrame(stream.Frame{}, format), c.want)
		wantError(t, e.WriteRow(stream.Row{Planes: [][]byte{{0}}}), c.want)
		wantError(t, e.EndFrame(), c.want)
		if file.Len() != 0 {
			t.Errorf("%s: wrote %d bytes", c.want, file.Len())
		}
	}
	wantError(t, paint(1, 1, 1, hills).send(jpeg.NewEncoder(nil, jpeg.Options{})), "no writer")
}

func TestRefusedRows(t *testing.T) {
	var file bytes.Buffer
	p, e := paint(20, 10, 3, hills), jpeg.NewEncoder(&file, jpeg.Options{})
	good := make([]byte, p.width)
	wantError(t, e.WriteRow(stream.Row{}), "call BeginFrame")
	for _, c := range []struct {
		after  int
		planes [][]byte
		want   string
	}{
		{3, [][]byte{good}, "row 3 has 1 planes"},
		{3, [][]byte{good, good, good[1:]}, "has 19 pixels"},
		{3, [][]byte{good, make([]byte, 21), good}, "has 21 pixels"},
		{8, [][]byte{good, good, good}, "ended after 9 of its 10 rows"},
		{10, [][]byte{good, good, good}, "more than the frame's 10 rows"},
	} {
		must(t, p.begin(e, c.after))
		if err := e.WriteRow(stream.Row{Y: c.after, Planes: c.planes}); c.after != 8 {
			wantError(t, err, c.want)
		}
		wantError(t, e.EndFrame(), c.want)
	}
	must(t, p.send(e))
	wantError(t, e.EndFrame(), "call BeginFrame")
	if !bytes.Equal(file.Bytes(), encode(t, p, 0)) {
		t.Error("refused frames left something in the output")
	}
}

// fullDisk takes only so many bytes.
type fullDisk struct {
	room int
	err  error
}

func (d *fullDisk) Write(p []byte) (int, error) {
	n := min(len(p), d.room)
	if d.room -= n; n < len(p) {
		return n, d.err
	}
	return n, nil
}

func TestWriteErrorsAreReported(t *testing.T) {
	p, errFull := paint(512, 256, 1, noise(256)), errors.New("no space")
	file, e := encode(t, p, 0), jpeg.NewEncoder(nil, jpeg.Options{})
	for _, room := range []int{0, len(file) / 2, len(file) - 1} {
		for given, want := range map[error]error{errFull: errFull, nil: io.ErrShortWrite} {
			e.Reset(&fullDisk{room, given})
			if err := p.send(e); !errors.Is(err, want) {
				t.Errorf("with room for %d bytes: got %v, want %v", room, err, want)
			}
			if e.EndFrame() == nil {
				t.Errorf("with room for %d bytes: the broken frame was ended", room)
			}
		}
	}
	var again bytes.Buffer
	e.Reset(&again)
	if must(t, p.send(e)); !bytes.Equal(again.Bytes(), file) {
		t.Error("the encoder did not recover")
	}
}

func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte{0, 255, 255, 0, 7}, uint8(20), uint8(11), uint8(79), false)
	f.Add([]byte("edges in colour"), uint8(70), uint8(8), uint8(0), true)
	f.Fuzz(func(t *testing.T, tile []byte, width, height, quality uint8, color bool) {
		tile = append(bytes.Clone(tile), 0)
		planes := map[bool]int{false: 1, true: 3}[color]
		p := paint(1+int(width), 1+int(height%24), planes, func(x, y, c int) int { return int(tile[(x+8*y+64*c)%len(tile)]) })
		compare(t, decode(t, encode(t, p, 1+int(quality%100))), p)
		if psnr, _ := compare(t, decode(t, encode(t, p, 100)), p); psnr < 38 {
			t.Errorf("%.1f dB at quality 100", psnr)
		}
	})
}

func BenchmarkFrame(b *testing.B) {
	for _, c := range []struct {
		name   string
		planes int
		at     func(x, y, plane int) int
	}{
		{"black", 1, func(_, _, _ int) int { return 0 }},
		{"edges", 1, contours},
		{"gradient", 1, slopes()},
		{"noise", 1, noise(256)},
		{"color", 3, slopes()},
	} {
		b.Run(c.name, func(b *testing.B) {
			var file bytes.Buffer
			p, e := paint(1920, 1080, c.planes, c.at), jpeg.NewEncoder(&file, jpeg.Options{})
			must(b, p.send(e))
			b.SetBytes(int64(p.width * p.height))
			b.ReportAllocs()
			for b.Loop() {
				file.Reset()
				must(b, p.send(e))
			}
			b.ReportMetric(float64(file.Len()), "bytes/frame")
		})
	}
}
