// Package usage tells a wrong call, which exits with status 2, from a failure at run time.
package usage

import (
	"errors"
	"fmt"

	"github.com/edgerow/edgerow/devices/file"
	"github.com/edgerow/edgerow/stream"
)

type wrongCall struct{ error }

func (e wrongCall) Unwrap() error { return e.error }

// Wrap marks err as a wrong call. It returns nil for nil.
func Wrap(err error) error {
	if err == nil {
		return nil
	}
	return wrongCall{err}
}

// Errorf describes a wrong call.
func Errorf(format string, args ...any) error { return wrongCall{fmt.Errorf(format, args...)} }

// Is reports whether err comes from a wrong call: one so marked, a mistake in the pipeline, or a
// wrong use of files.
func Is(err error) bool {
	_, marked := errors.AsType[wrongCall](err)
	_, inPipeline := errors.AsType[*stream.StageError](err)
	return marked || inPipeline || errors.Is(err, file.ErrUsage)
}
