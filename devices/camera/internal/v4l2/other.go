//go:build !linux

package v4l2

import (
	"context"
	"fmt"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
)

// Find returns no cameras, since V4L2 is part of Linux.
func Find() []capture.Device { return nil }

// Start fails, since V4L2 is part of Linux.
func Start(context.Context, string, capture.Request) (*capture.Stream, error) {
	return nil, fmt.Errorf("%w: V4L2 cameras work only on Linux", capture.ErrNoCamera)
}
