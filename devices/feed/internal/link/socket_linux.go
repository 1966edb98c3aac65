package link

import (
	"net"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// unsentLimit makes a socket count as full once it holds this much that it could not send yet.
// Bytes in flight do not count, so it leaves the speed of a distant client alone.
const unsentLimit = 4 << 10

// socket asks the kernel about one connection. Its callbacks are bound once, since a closure for
// each frame would be an allocation.
type socket struct {
	raw      syscall.RawConn
	latest   peer
	readInfo func(fd uintptr)
}

func newSocket(tcp *net.TCPConn) *socket {
	raw, _ := tcp.SyscallConn() // fails only for a nil connection
	_ = raw.Control(func(fd uintptr) {
		if unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_NOTSENT_LOWAT, unsentLimit) != nil {
			_ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_SNDBUF, 32<<10)
		}
	})
	s := &socket{raw: raw}
	s.readInfo = func(fd uintptr) {
		if info, err := unix.GetsockoptTCPInfo(int(fd), unix.IPPROTO_TCP, unix.TCP_INFO); err == nil {
			s.latest = peer{window: int(info.Snd_wnd), owesAck: info.Unacked > 0, roundTrip: time.Duration(info.Min_rtt) * time.Microsecond}
		}
	}
	return s
}

// peer gives a window of 0 before Linux 5.4.
func (s *socket) peer() peer {
	_ = s.raw.Control(s.readInfo) // a closed socket shows in the next write
	return s.latest
}

// waitUntilSent waits, up to the write deadline, for the socket to have next to nothing unsent.
func (s *socket) waitUntilSent() error { return s.raw.Write(isWritable) }

func isWritable(fd uintptr) bool {
	fds := [1]unix.PollFd{{Fd: int32(fd), Events: unix.POLLOUT}}
	ready, err := unix.Poll(fds[:], 0)
	return ready > 0 || err != nil
}
