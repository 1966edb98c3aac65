//go:build integration && linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
)

var checkout, _ = filepath.Abs("../..")

// programs builds edgerow, and beside it the stand-in for rpicam-vid, and returns their folder.
var programs = sync.OnceValues(func() (string, error) {
	folder, err := os.MkdirTemp("", "edgerow-test-")
	if err != nil {
		return "", err
	}
	afterTests = append(afterTests, func() { os.RemoveAll(folder) })
	for name, path := range map[string]string{"edgerow": "./cmd/edgerow", "rpicam-vid": "./devices/camera/testdata/standin"} {
		build := exec.Command("go", "build", "-trimpath", "-o", filepath.Join(folder, name), path)
		build.Dir, build.Env = checkout, append(os.Environ(), "CGO_ENABLED=0")
		if out, err := build.CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w\n%s", err, out)
		}
	}
	return folder, nil
})

// process is a line of bash, with those programs first on its PATH.
type process struct {
	*invocation
	cmd *exec.Cmd
}

// spawn starts a line. Begin it with exec, for signals to reach edgerow itself.
func spawn(t testing.TB, line string, prepare ...func(*exec.Cmd)) process {
	t.Helper()
	folder, err := programs()
	noError(t, err)
	p := process{&invocation{t: t, line: line, done: make(chan struct{})}, exec.Command("bash", "-o", "pipefail", "-c", line)}
	p.cmd.Env = append(os.Environ(), "PATH="+folder+":"+os.Getenv("PATH"))
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.SysProcAttr = &p.stdout, &p.stderr, &syscall.SysProcAttr{Setpgid: true}
	for _, f := range prepare {
		f(p.cmd)
	}
	noError(t, p.cmd.Start())
	// A terminal signals the whole group.
	p.interrupt = func() { noError(t, syscall.Kill(-p.cmd.Process.Pid, syscall.SIGINT)) }
	go func() {
		defer close(p.done)
		_ = p.cmd.Wait() // the status tells
		p.status = p.cmd.ProcessState.ExitCode()
	}()
	t.Cleanup(func() {
		select {
		case <-p.done:
		default:
			_ = syscall.Kill(-p.cmd.Process.Pid, syscall.SIGKILL)
			<-p.done
		}
	})
	return p
}

// peakKiB runs edgerow to its end under GNU time. The usage of our own child would not do, as Linux
// starts it from the test's peak.
func peakKiB(t testing.TB, args string, status int, phrases ...string) int {
	t.Helper()
	report := filepath.Join(t.TempDir(), "peak")
	spawn(t, "/usr/bin/time -q -f %M -o "+report+" edgerow "+args).ends(status, phrases...)
	peak, err := strconv.Atoi(strings.TrimSpace(contentOf(t, report)))
	noError(t, err)
	return peak
}
