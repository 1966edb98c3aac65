//go:build unix

package file

import (
	"cmp"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// control runs f on a file's descriptor. Unlike Fd, it does not make the file blocking.
func control(file *os.File, f func(fd int) error) error {
	conn, err := file.SyscallConn()
	if err != nil {
		return err
	}
	closed := conn.Control(func(fd uintptr) { err = f(int(fd)) })
	return cmp.Or(closed, err)
}

func isTerminal(file *os.File) (terminal bool) {
	_ = control(file, func(fd int) error { terminal = term.IsTerminal(fd); return nil })
	return terminal
}

// duplicate returns a file of our own for a descriptor. A closed pipe then gives an error, where on
// descriptor 1 Go would end the process with no clean-up.
func duplicate(fd int, name string) (*os.File, error) {
	own, err := unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(own), name), nil
}

// appends reports whether all writes go to the end of the file, as after the shell's >>.
func appends(file *os.File) bool {
	var flags int
	err := control(file, func(fd int) (err error) {
		flags, err = unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
		return err
	})
	return err != nil || flags&unix.O_APPEND != 0
}

func copyOwner(file *os.File, from fs.FileInfo) {
	if stat, ok := from.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(int(stat.Uid), int(stat.Gid))
	}
}
