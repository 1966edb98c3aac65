// Package rpicam captures from Raspberry Pi camera modules by running rpicam-vid. They sit behind
// libcamera, which has only a C++ interface.
package rpicam

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"time"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
)

// program is a running rpicam-vid.
type program struct {
	kill   context.CancelFunc
	exited chan struct{}
	err    error // how it ended, once exited is closed
}

func lookPath() (string, error) {
	for _, name := range []string{"rpicam-vid", "libcamera-vid"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%w module can be used without rpicam-vid: install it with `sudo apt install rpicam-apps-lite`",
		capture.ErrNoCamera)
}

// launch starts a program that ends with ctx, with a call of kill, or with this process.
func launch(ctx context.Context, stdout, stderr io.Writer, args ...string) (*program, error) {
	path, err := lookPath()
	if err != nil {
		return nil, err
	}
	ctx, kill := context.WithCancel(ctx)
	p := &program{kill: kill, exited: make(chan struct{})}
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	cmd.WaitDelay = 500 * time.Millisecond // its own children may hold the pipes open
	tieToParent(cmd)

	started := make(chan error)
	go func() {
		// The kernel kills the child when the thread that started it ends, not the process. Holding
		// that thread until the child has gone makes the two the same.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(p.exited)
		defer kill()
		err := cmd.Start()
		started <- err
		if err == nil {
			p.err = cmd.Wait()
		}
	}()
	if err := <-started; err != nil {
		return nil, err
	}
	return p, nil
}
