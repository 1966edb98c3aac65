package file

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"github.com/edgerow/edgerow/devices/internal/input"
)

var (
	// ErrUsage matches, with errors.Is, the errors that come from a wrong call and not from the
	// data or the disk: an unknown format, a missing size, output onto the input.
	ErrUsage = errors.New("wrong call")

	// ErrTornFrame matches the error that a frame's rows give when a Y4M pipe ends within that
	// frame, after a whole one. It is no failure: the warning has been given, the source's next
	// answer is io.EOF, and [Writer.Commit] keeps the whole frames. In a regular file a torn frame is
	// seen ahead, and never begins.
	ErrTornFrame = input.ErrTorn
)

type usageError struct{ error }

func (usageError) Is(target error) bool { return target == ErrUsage }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// systemError words an error of the operating system under the name that the user gave, which is
// not that of a temporary file, and adds advice where there is any.
func systemError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	advice := ""
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		advice = "; the disk is full: free some space, or write elsewhere"
	case errors.Is(err, syscall.EFBIG):
		advice = "; the file system takes no larger file (FAT32 stops at 4 GiB): limit the run with --frames"
	case errors.Is(err, syscall.EPIPE):
		advice = "; the program that was reading it has ended"
	}
	return fmt.Errorf("%s: %w%s", name, err, advice)
}
