//go:build integration && linux

package main

import (
	"net"
	"net/http"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// stopsSoon sends a signal, and holds the process to its promise of 2 s.
func (p process) stopsSoon(signal syscall.Signal, status int, phrases ...string) {
	p.t.Helper()
	start := time.Now()
	noError(p.t, p.cmd.Process.Signal(signal))
	p.ends(status, phrases...)
	if took := time.Since(start); took > 2*time.Second {
		p.t.Errorf("%q took %v to answer %v", p.line, took, signal)
	}
}

// idlePipe returns a pipe whose ends stay open until the test is over.
func idlePipe(t *testing.T) (r, w *os.File) {
	r, w, err := os.Pipe()
	noError(t, err)
	t.Cleanup(func() {
		r.Close()
		w.Close()
	})
	return r, w
}

func TestSignalsEndServeWithAStalledClient(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		t.Chdir(t.TempDir())
		serve := spawn(t, "exec edgerow "+serveHere+"-i demo --record clip.y4m")
		client, err := net.Dial("tcp", strings.TrimPrefix(serve.address(), "http://"))
		noError(t, err)
		defer client.Close()
		_, err = client.Write([]byte("GET /stream.y4m HTTP/1.1\r\nHost: localhost\r\n\r\n"))
		noError(t, err)
		serve.until("20 frames", largerThan("clip.y4m", 21*640*480))
		serve.stopsSoon(signal, 0)
		if n := frameCount(t, "clip.y4m"); n < 20 {
			t.Errorf("%d frames are left", n)
		}
	}
}

func TestSIGTERMEndsServeWhateverItsSourceDoes(t *testing.T) {
	t.Chdir(t.TempDir())
	silent, _ := idlePipe(t)
	serve := spawn(t, "exec edgerow "+serveHere+"-i -", func(c *exec.Cmd) { c.Stdin = silent })
	serve.answers("/healthz", http.StatusServiceUnavailable)
	serve.stopsSoon(syscall.SIGTERM, 0)

	serve = spawn(t, "STANDIN_FAULT=stall STANDIN_PID=pid exec edgerow "+serveHere+"-i rpicam")
	serve.until("the stall", func() bool { return strings.Contains(serve.stderr.String(), "no signal") })
	serve.stopsSoon(syscall.SIGTERM, 0)
	pid, err := strconv.Atoi(contentOf(t, "pid"))
	noError(t, err)
	if stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat"); err == nil && !strings.Contains(string(stat), ") Z ") {
		t.Errorf("rpicam-vid lives on: %s", stat)
	}
}

func TestSIGTERMEndsARunThatNobodyReads(t *testing.T) {
	for _, command := range []string{"run -o -", "record -o -", "run --size 8x8 --frames 1000000000 --stats -"} {
		r, w := idlePipe(t)
		run := spawn(t, "exec edgerow "+command+" -i demo", func(c *exec.Cmd) { c.Stdout = w })
		_, err := r.Read(make([]byte, 100))
		noError(t, err)
		time.Sleep(time.Second) // for the pipe to fill
		run.stopsSoon(syscall.SIGTERM, 1, "nothing was reading")
	}
}

func TestCtrlCKeepsACameraRun(t *testing.T) {
	t.Chdir(t.TempDir())
	run := spawn(t, "exec edgerow run --size 320x240 -o out.y4m --stats -")
	run.until("five frames", func() bool { return strings.Count(run.stdout.String(), "\n") >= 5 })
	run.interrupt()
	run.ends(0, "camera has no end")
	wantFrames(t, "out.y4m", strings.Count(run.stdout.String(), "\n"))
	wantOnlyFiles(t, "out.y4m")
}

func TestEveryWholeFrameSurvivesKill9(t *testing.T) {
	const frameBytes = int64(len("FRAME\n") + 1280*720)
	for _, command := range []string{"record -o ", serveHere + "--record "} {
		t.Chdir(t.TempDir())
		record := spawn(t, "exec edgerow "+command+"clip.y4m -i demo --size 1280x720 --fps 10000 --frames 200")
		record.until("three frames", largerThan("clip.y4m", 3*frameBytes+frameBytes/2))
		noError(t, record.cmd.Process.Kill())
		record.ends(-1)

		clip := contentOf(t, "clip.y4m")
		whole := int64(len(clip)-strings.Index(clip, "FRAME\n")) / frameBytes
		live := succeed(t, "run -o - -i demo --size 1280x720 --fps 10000 --frames "+strconv.FormatInt(whole, 10))
		if succeed(t, "run -o - -i clip.y4m") != live {
			t.Errorf("%q: the replay is not the %d whole frames", command, whole)
		}
	}
}

func TestServeWarnsOnceOfAPipeThatEndsWithinAFrame(t *testing.T) {
	torn := strings.NewReader((clipHeader + noiseFrames(3))[:4000])
	serve := spawn(t, "exec edgerow "+serveHere+"-i -", func(c *exec.Cmd) { c.Stdin = torn })
	if log := serve.ends(0, "frame 2").stderr.String(); strings.Count(log, "torn") != 1 {
		t.Errorf("it said:\n%s", log)
	}
}
