package stages

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/edgerow/edgerow/stream/internal/matrix"
)

// loadMatrix reads the argument of a File parameter: a file's name, or a matrix in brackets. Neither
// side may be longer than maxSide.
func loadMatrix(file string, maxSide int) ([][]float64, error) {
	name, text := "the matrix", []byte(file)
	if !isInline(file) {
		var err error
		if text, err = readFile(file, matrix.MaxBytes); err != nil {
			return nil, err
		}
		name = file
	}
	rows, err := matrix.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(rows) > maxSide || len(rows[0]) > maxSide {
		return nil, fmt.Errorf("%s has %d rows of %d, and the limit is %d each way; make it smaller", name, len(rows), len(rows[0]), maxSide)
	}
	return rows, nil
}

// readFile reads an ordinary file of at most limit bytes. It refuses pipes and devices, which could
// keep it waiting, and could not be read again when the pipeline is rebuilt.
func readFile(name string, limit int64) ([]byte, error) {
	tooLong := fmt.Errorf("%s is longer than the limit of %d KiB; check that it is the right file", name, limit>>10)
	switch info, err := os.Stat(name); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: %w; check the name, or write a matrix in brackets, as in [1 2 1;2 4 2;1 2 1]", name, fs.ErrNotExist)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is a folder, pipe or device; name an ordinary file", name)
	case info.Size() > limit:
		return nil, tooLong
	}
	// The name may have come to stand for a pipe since.
	f, err := os.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLong
	}
	return data, err
}
