package v4l2

import (
	"errors"
	"fmt"
	"io/fs"

	"golang.org/x/sys/unix"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
)

var (
	errNotCamera = errors.New("not a camera but a codec, image processor or metadata node; `edgerow devices` lists the cameras")
	errModule    = errors.New("this is the raw receiver of a camera module, which needs libcamera; use -i rpicam")
)

// advise turns the error of a step into one that says what to do about it.
func advise(path, step string, err error) error {
	switch {
	case errors.Is(err, unix.ENOENT), errors.Is(err, unix.ENODEV), errors.Is(err, unix.ENXIO):
		return fmt.Errorf("%w at %s: it is unplugged or has another number now; check its cable and power, and see `edgerow devices`",
			capture.ErrNoCamera, path)
	case errors.Is(err, unix.EBUSY):
		return fmt.Errorf("%s: %w: stop the program that is using it (`fuser -v %[1]s` names it)", path, capture.ErrBusy)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%s: %w: join the video group with `sudo usermod -aG video $USER` and log in again, "+
			"or give a service SupplementaryGroups=video", path, err)
	case errors.Is(err, unix.ENOSPC):
		return fmt.Errorf("%s: the USB bus has too little bandwidth left; use a smaller --size, --pixel-format mjpeg or another port", path)
	}
	return fmt.Errorf("%s: %s: %w", path, step, err)
}
