//go:build unix

package file

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// duplicate returns another descriptor for file. A closed pipe then gives an error, where on
// descriptor 1 Go would end the process with no clean-up.
func duplicate(file *os.File) (*os.File, error) {
	fd, err := fcntl(file, unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), file.Name()), nil
}

// appends reports whether all writes go to the end of the file, as after the shell's >>.
func appends(file *os.File) bool {
	flags, err := fcntl(file, unix.F_GETFL, 0)
	return err != nil || flags&unix.O_APPEND != 0
}

func fcntl(file *os.File, command, argument int) (result int, err error) {
	conn, err := file.SyscallConn()
	if err != nil {
		return 0, err
	}
	closed := conn.Control(func(fd uintptr) { result, err = unix.FcntlInt(fd, command, argument) })
	return result, errors.Join(closed, err)
}

func copyOwner(file *os.File, from fs.FileInfo) {
	if stat, ok := from.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(int(stat.Uid), int(stat.Gid))
	}
}
