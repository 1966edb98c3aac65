//go:build !unix

package input

import (
	"io"
	"os"
)

// patient returns file as it is: without poll, only closing it ends a wait.
func patient(file *os.File, _ *Reader) io.Reader { return file }
