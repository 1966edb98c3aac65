package main

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/devices/measure"
)

func TestRunGivesTheKnownValuesOfARamp(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "ramp.gray", "\x00\x0a\x14\x1e\xee"+"\x00\x0a\x14\x1e\xee")
	const read = "-i ramp.gray --size 4x2 --stride 5 -o - "
	for line, want := range map[string]string{
		"run " + read + "--format raw sobel,x":               strings.Repeat("\xa8\xd0\xd0\xa8", 2), // 128 + 40, 128 + 80
		"run sobel,x --format raw --border mirror " + read:   strings.Repeat("\x80\xd0\xd0\x80", 2),
		"run " + read + "--format npy --view auto sobel,x":   strings.Repeat("\x28\x00\x50\x00\x50\x00\x28\x00", 2),
		"run " + read + "--format pgm threshold=15":          "P5\n4 2\n255\n" + strings.Repeat("\x00\x00\xff\xff", 2),
		"run " + read + "--format y4m --threads 2 down,copy": "FRAME\n\x04\x13",
	} {
		if got := succeed(t, line); !strings.HasSuffix(got, want) {
			t.Errorf("%q gave %q, want it to end in %q", line, got, want)
		}
	}
}

func TestRunCountsFrames(t *testing.T) {
	withClip(t)
	for flags, want := range map[string]int{
		"-i in.y4m":                        5,
		"-i in.y4m --frames 3":             3,
		"-i in.y4m --frames 12":            5,
		"-i in.y4m --frames 12 --loop":     12,
		"-i demo --size 33x17 --frames 40": 40,
		"-i chart --size 33x17":            1,
		"-i chart --size 33x17 --frames 2": 2,
	} {
		if messages := begin(t, "run -o out.y4m "+flags).ends(0).stderr.String(); messages != "" {
			t.Errorf("%q says %q", flags, messages)
		}
		wantFrames(t, "out.y4m", want)
	}
	succeed(t, "run -i demo --size 33x17 -o one.pgm")
	wantFrames(t, "one.pgm", 1)
	succeed(t, "run -i in.y4m -o many/%03d.png")
	wantFrames(t, "many", 5)
	for range 2 { // the measurements are none of the folder's pictures
		succeed(t, "run -i many --stats many/stats.jsonl")
	}
}

func TestSizeWarnsThatItDoesNotScale(t *testing.T) {
	withClip(t)
	if log := begin(t, "run -i in.y4m -o - --size 24x16").ends(0, "the input is 48x32").stderr.String(); strings.Count(log, "\n") != 1 {
		t.Errorf("it says more than once:\n%s", log)
	}
}

func TestAPatternWarnsThatItHasNoPixelFormat(t *testing.T) {
	begin(t, "bench --size 48x32 --frames 1 --pixel-format yuyv copy").ends(0, "--pixel-format does not change demo")
}

type statsLine struct {
	Frame int
	Time  float64
	measure.Values
}

func TestFPSRetimesAFile(t *testing.T) {
	withClip(t)
	stats := decodeLines[statsLine](t, succeed(t, "run -i in.y4m -o out.y4m --fps 0.5 --stats -"))
	wantPhrases(t, contentOf(t, "out.y4m")[:40], " F1:2 ")
	if len(stats) != 5 || stats[4].Frame != 4 || stats[4].Time != 8 {
		t.Errorf("the measurements are %+v, want frame 4 at 8 s", stats)
	}
}

func TestStatsMeasureTheExactResult(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "step.y4m", clipHeader+clipFrame(func(x, _ int) byte { return byte(x / 24 * 120) }))
	got := decodeLines[statsLine](t, succeed(t, "run -i step.y4m --stats - --view auto sobel"))
	// Two of 48 columns have a gradient of 4·120, and a Laplacian of ±120.
	if want := []statsLine{{Values: measure.Values{Edges: 2.0 / 48, Mean: 20, Peak: 480, Focus: 600}}}; !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestMeasuringAndThreadsLeaveTheOutputAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, how := range []string{
		"binomial=5,canny", "sobel", "laplacian --format npy", "--color sobel,x", "--view auto sobel", "--view hue sobel", "--view quiver sobel",
	} {
		line := "run -i demo --size 96x160 --frames 3 -o - " + how
		want := succeed(t, line+" --threads 1")
		for _, more := range []string{" --stats s.jsonl", " --threads 3", " --threads 2 --stats s.jsonl"} {
			if succeed(t, line+more) != want {
				t.Errorf("%q changes the output of %q", more, how)
			}
		}
	}
	if lines := decodeLines[statsLine](t, contentOf(t, "s.jsonl")); len(lines) != 3 {
		t.Errorf("%d lines of measurements, want only the last run's 3", len(lines))
	}
}

func TestPointsListThePeaksWithTheirValues(t *testing.T) {
	t.Chdir(t.TempDir())
	type point struct {
		Frame, X, Y int
		Value       float64
	}
	want := []point{{0, 0, 0, 22.75}, {0, 30, 12, 50.25}, {2, 5, 20, 30}, {2, 47, 31, 63.75}}
	clip := clipHeader
	for frame := range 3 {
		clip += clipFrame(func(x, y int) byte {
			if i := slices.IndexFunc(want, func(p point) bool { return p.Frame == frame && p.X == x && p.Y == y }); i >= 0 {
				return byte(4 * want[i].Value)
			}
			return 8
		})
	}
	putFile(t, "dots.y4m", clip)
	for _, flags := range []string{"--threads 1", "--threads 3 -o out.y4m --stats s.jsonl"} {
		if got := decodeLines[point](t, succeed(t, "run -i dots.y4m --points - gain=0.25,peaks=10:3 "+flags)); !slices.Equal(got, want) {
			t.Errorf("with %s: got %v, want %v", flags, got, want)
		}
	}
	if contentOf(t, "out.y4m") != succeed(t, "run -i dots.y4m -o - gain=0.25,peaks=10:3") {
		t.Error("--points changes the output")
	}
	succeed(t, "run -i dots.y4m --points none.jsonl peaks=255")
	if got := contentOf(t, "none.jsonl"); got != "" {
		t.Errorf("no peak gives %q", got)
	}
}

func TestAFailedRunLeavesOutputsAsTheyWere(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "bad.y4m", clipHeader+noiseFrames(2)+"DAMAGE"+noiseFrames(2))
	putFile(t, "out.y4m", "precious")
	putFile(t, "stats", "precious")
	begin(t, "run -i bad.y4m -o out.y4m --stats stats").ends(1, "bad.y4m", "frame 2")
	if contentOf(t, "out.y4m") != "precious" || contentOf(t, "stats") != "precious" {
		t.Error("an output was changed")
	}
	wantOnlyFiles(t, "bad.y4m out.y4m stats")
}

func TestATornLastFrameIsAWarning(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "torn.y4m", (clipHeader + noiseFrames(3))[:4000])
	begin(t, "run -i torn.y4m -o out.y4m").ends(0, "warning: ", "torn.y4m")
	wantFrames(t, "out.y4m", 2)
}

func TestInterruptKeepsTheFramesOfAnEndlessSource(t *testing.T) {
	withClip(t)
	silent := networkCamera(t, func(ctx context.Context, write func(string)) {
		write(noiseFrames(4)[:5000])
		<-ctx.Done()
	})
	for _, source := range []string{"demo --size 48x32", "in.y4m --loop", silent} {
		putFile(t, "out.y4m", "old")
		run := begin(t, "run -o out.y4m --stats - -i "+source)
		run.until("three frames", func() bool { return strings.Count(run.stdout.String(), "\n") >= 3 })
		run.interrupt()
		run.ends(0, "Ctrl-C")
		wantFrames(t, "out.y4m", strings.Count(run.stdout.String(), "\n"))
		wantOnlyFiles(t, "in.y4m out.y4m")
	}
}

// tripwire calls a function at each write.
type tripwire func()

func (f tripwire) Write(p []byte) (int, error) {
	f()
	return len(p), nil
}

func TestInterruptFailsARunOnAFile(t *testing.T) {
	withClip(t)
	putFile(t, "out.y4m", "precious")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var messages strings.Builder
	status := execute(ctx, strings.Fields("run -i in.y4m -o out.y4m --stats -"), tripwire(interrupt), &messages)
	if status != 1 || contentOf(t, "out.y4m") != "precious" {
		t.Errorf("exit status %d, with the output changed or not:\n%s", status, &messages)
	}
	wantPhrases(t, messages.String(), "interrupted")
	wantOnlyFiles(t, "in.y4m out.y4m")
}

func TestACameraThatDiesKeepsItsFramesOnlyInANewFile(t *testing.T) {
	t.Chdir(t.TempDir())
	dying := networkCamera(t, func(_ context.Context, write func(string)) { write(noiseFrames(3) + "DAMAGE" + noiseFrames(1)) })
	putFile(t, "stats", "precious")
	begin(t, "run -o out.y4m --frames 9 --stats stats -i "+dying).ends(1, "out.y4m holds the 3 frames")
	wantFrames(t, "out.y4m", 3)
	putFile(t, "out.y4m", "precious")
	begin(t, "run -o out.y4m -i "+dying).ends(1)
	if contentOf(t, "out.y4m") != "precious" || contentOf(t, "stats") != "precious" {
		t.Error("an output was changed")
	}
}

func TestARunWithNoEndAddsToItsStatsAsItGoes(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "stats", "old\n")
	run := begin(t, "run -i demo --size 48x32 --stats stats")
	run.until("two more lines", func() bool { return strings.Count(contentOf(t, "stats"), "\n") >= 3 })
	run.interrupt()
	run.ends(0)
	wantPhrases(t, contentOf(t, "stats"), "old\n{\"frame\":0,")
}

func TestMJPEGAsThePixelFormatOfAFile(t *testing.T) {
	withClip(t)
	succeed(t, "run -i in.y4m -o in.mjpeg")
	succeed(t, "run -i in.mjpeg --pixel-format mjpeg -o out.y4m")
	wantFrames(t, "out.y4m", 5)
}
