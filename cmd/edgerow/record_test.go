package main

import (
	"os"
	"testing"
)

func TestReplayEqualsTheLiveRun(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "camera.raw", noiseFrames(13)[:clipWidth*clipHeight*12])
	for _, source := range []string{
		"-i demo --size 65x33 --frames 4 --fps 500",
		"-i camera.raw --size 48x32 --frames 4 --fps 500 --pixel-format yuyv",
		"-i camera.raw --size 48x32 --frames 4 --fps 500 --pixel-format nv12",
		"-i camera.raw --size 48x32 --frames 4 --fps 500 --pixel-format rgb24",
	} {
		for _, color := range []string{"", " --color"} {
			const filter = "run -o - --format npy sobel "
			live := succeed(t, filter+source+color)
			for _, recorder := range []string{"record -o clip.y4m ", "serve --listen 127.0.0.1:0 --record clip.y4m "} {
				succeed(t, recorder+source+color)
				if succeed(t, filter+"-i clip.y4m"+color) != live {
					t.Errorf("the replay of %q differs from the live run", recorder+source+color)
				}
				noError(t, os.Remove("clip.y4m"))
			}
		}
	}
}

func TestOnlyForceOverwritesARecording(t *testing.T) {
	withClip(t)
	for _, line := range []string{"record -i in.y4m -o clip.y4m", "serve --listen 127.0.0.1:0 -i in.y4m --loop=false --record clip.y4m"} {
		putFile(t, "clip.y4m", "precious")
		begin(t, line).ends(1, "--force")
		begin(t, line+" --force -i missing.y4m").ends(1, "missing.y4m")
		if contentOf(t, "clip.y4m") != "precious" {
			t.Errorf("%q overwrote the recording", line)
		}
		begin(t, line+" --force -i clip.y4m").ends(2, "clip.y4m")
		succeed(t, line+" --force")
		wantFrames(t, "clip.y4m", 5)
	}
}

func largerThan(path string, size int64) func() bool {
	return func() bool {
		info, err := os.Stat(path)
		return err == nil && info.Size() > size
	}
}

func TestInterruptEndsARecordingWell(t *testing.T) {
	t.Chdir(t.TempDir())
	record := begin(t, "record -i demo --size 48x32 -o clip.y4m")
	record.until("three frames", largerThan("clip.y4m", 3*clipWidth*clipHeight))
	record.interrupt()
	record.ends(0, "until Ctrl-C")
	if n := frameCount(t, "clip.y4m"); n < 3 {
		t.Errorf("%d frames are left", n)
	}
}
