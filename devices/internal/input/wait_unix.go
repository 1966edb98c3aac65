//go:build unix

package input

import (
	"errors"
	"io"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// pollMillis is the longest that a cancelled read goes on waiting.
const pollMillis = 100

// poller reads a file only once it has data. Deadlines would not do: they need standard input
// switched to non-blocking, which would also change it for the processes that share it.
type poller struct {
	file  *os.File
	conn  syscall.RawConn
	owner *Reader
	poll  func(fd uintptr) // made once, so that a read allocates nothing
	fds   [1]unix.PollFd
	ready bool
}

// patient returns a reader of file that gives way when the owner's context ends.
func patient(file *os.File, owner *Reader) io.Reader {
	conn, err := file.SyscallConn()
	if err != nil {
		return file
	}
	p := &poller{file: file, conn: conn, owner: owner}
	p.poll = func(fd uintptr) {
		p.fds[0] = unix.PollFd{Fd: int32(fd), Events: unix.POLLIN}
		n, err := unix.Poll(p.fds[:], pollMillis)
		p.ready = n > 0 || err != nil && !errors.Is(err, unix.EINTR) // the read reports a fault
	}
	return p
}

func (p *poller) Read(room []byte) (int, error) {
	for p.ready = false; !p.ready; {
		if err := p.owner.ctx.Err(); err != nil {
			return 0, err
		}
		if err := p.conn.Control(p.poll); err != nil {
			return 0, err
		}
	}
	return p.file.Read(room)
}
