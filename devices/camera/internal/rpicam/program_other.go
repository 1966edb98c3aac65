//go:build !linux

package rpicam

import (
	"fmt"
	"os"
	"os/exec"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
)

// tieToParent makes the start fail, since nothing here would end the program with its parent.
func tieToParent(cmd *exec.Cmd) {
	cmd.Err = fmt.Errorf("%w: camera modules work only on Linux", capture.ErrNoCamera)
}

func widen(*os.File) {}
