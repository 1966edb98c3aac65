package main

import (
	"context"
	"image/png"
	"net"
	"net/http"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const serveHere = "serve --listen 127.0.0.1:0 "

func TestServeShowsWhatRunWrites(t *testing.T) {
	const how = "-i chart --size 64x48 --border zero --view auto laplacian"
	serve := begin(t, serveHere+how)
	serve.answers("/healthz", http.StatusOK)
	wantPhrases(t, serve.answers("/pipeline", http.StatusOK), "laplacian")
	picture, err := png.Decode(strings.NewReader(serve.answers("/snapshot.png", http.StatusOK)))
	noError(t, err)
	for i, want := range []byte(succeed(t, "run -o - --format raw "+how)) {
		if got, _, _, _ := picture.At(i%64, i/64).RGBA(); byte(got) != want {
			t.Fatalf("pixel %d is %d, want %d", i, byte(got), want)
		}
	}
	serve.interrupt()
	if out := serve.ends(0, "serving chart").stdout.String(); out != "" {
		t.Errorf("standard output has %q", out)
	}
}

func TestServeLoopsAFileAtItsRateAndAddsToItsStats(t *testing.T) {
	withClip(t)
	succeed(t, serveHere+"-i in.y4m --frames 12 --stats s.jsonl")
	succeed(t, serveHere+"-i in.y4m --loop=false --fps 20 --stats s.jsonl")
	lines := decodeLines[statsLine](t, contentOf(t, "s.jsonl"))
	if len(lines) != 12+5 || lines[11].Values != lines[1].Values {
		t.Fatalf("the measurements are %+v", lines)
	}
	if own, given := lines[11].Time-lines[0].Time, lines[16].Time-lines[12].Time; own < 0.109 || given < 0.199 {
		t.Errorf("11 periods at 100 a second took %.3f s, and 4 at 20 took %.3f s", own, given)
	}
}

func TestTheTokenLastsAndStaysOutOfLogs(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("EDGEROW_TOKEN_FILE", "token")
	var token string
	for range 2 {
		serve := begin(t, serveHere+"-i demo --size 48x32")
		serve.answers("/state", http.StatusUnauthorized)
		if token == "" {
			token = strings.TrimSpace(contentOf(t, "token"))
		}
		serve.answers("/state?token="+token, http.StatusOK)
		serve.interrupt()
		if log := serve.ends(0, "the token in token").stderr.String(); len(token) < 20 || strings.Contains(log, token) {
			t.Errorf("the token is %q, and the log %q", token, log)
		}
	}
	if info, err := os.Stat("token"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the token's file: %v, %v", info, err)
	}
	putFile(t, "token", "\n")
	begin(t, serveHere+"-i demo").ends(1, "delete it")
}

func TestTheCommandLineDecidesAccess(t *testing.T) {
	const line = serveHere + "-i demo --size 48x32 "
	t.Setenv("EDGEROW_TOKEN", "sesame")
	begin(t, line).answers("/state", http.StatusUnauthorized)
	begin(t, line+"--no-auth").answers("/state", http.StatusOK)
	t.Setenv("EDGEROW_NO_AUTH", "true")
	begin(t, line).ends(2, "contradict")
	begin(t, line+"--token other").answers("/state?token=sesame", http.StatusUnauthorized)
}

func TestServeReportsABusyAddress(t *testing.T) {
	first := begin(t, serveHere+"-i demo --size 48x32")
	begin(t, "serve -i demo --listen "+strings.TrimPrefix(first.address(), "http://")).ends(1, "another port")
}

func TestServeAnnouncesNoFeedThatCannotStart(t *testing.T) {
	if log := begin(t, serveHere+"-i chart --size 8x8 crop=0:0:9:9").ends(2, "8x8").stderr.String(); strings.Contains(log, "http") {
		t.Errorf("it says:\n%s", log)
	}
}

func TestServeOutlastsItsCamera(t *testing.T) {
	var plugged atomic.Bool
	address := networkCamera(t, func(ctx context.Context, write func(string)) {
		for ; plugged.Load() && ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
			write(noiseFrames(1))
		}
	})
	serve := begin(t, serveHere+"--wait -i "+address+"/?token=sesame")
	for range 2 {
		serve.answers("/healthz", http.StatusServiceUnavailable)
		plugged.Store(true)
		serve.answers("/healthz", http.StatusOK)
		plugged.Store(false)
	}
	serve.interrupt()
	if log := serve.ends(0, "no signal").stderr.String(); strings.Contains(log, "sesame") {
		t.Errorf("the camera's token is in the log:\n%s", log)
	}
}

func TestServeTellsSystemd(t *testing.T) {
	t.Chdir(t.TempDir()) // a socket's path must be short
	socket, err := net.ListenPacket("unixgram", "notify")
	noError(t, err)
	defer socket.Close()
	noError(t, socket.SetDeadline(time.Now().Add(patience)))
	t.Setenv("NOTIFY_SOCKET", "notify")
	t.Setenv("WATCHDOG_USEC", "1000000")
	t.Setenv("WATCHDOG_PID", "")
	await := func(want string) {
		for buffer := make([]byte, 1024); ; {
			n, _, err := socket.ReadFrom(buffer)
			if err != nil {
				t.Fatalf("no %s: %v", want, err)
			}
			if string(buffer[:n]) == want {
				return
			}
		}
	}
	serve := begin(t, serveHere+"--wait -i /dev/video999") // a missing camera is no reason to restart
	await("READY=1")
	await("WATCHDOG=1")
	await("WATCHDOG=1")
	serve.interrupt()
	await("STOPPING=1")
	serve.ends(0)
}

func TestServeDoesNotAnnounceADamagedFile(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "cut.y4m", clipHeader+noiseFrames(1)[:100])
	if log := begin(t, "serve --listen 127.0.0.1:0 -i cut.y4m").ends(1, "cut.y4m: frame 0, row 1").stderr.String(); strings.Contains(log, "http://") {
		t.Errorf("it gives an address:\n%s", log)
	}
}
