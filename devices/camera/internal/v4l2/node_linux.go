package v4l2

import (
	"errors"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// node is an open /dev/video* file. Tests put a fake in its place.
type node interface {
	ioctl(request uintptr, arg unsafe.Pointer) error
	mmap(offset int64, length int) ([]byte, error)
	munmap([]byte) error
	// wait returns when a buffer is ready or the time is up, and an error if the device has failed.
	wait(time.Duration) error
	close() error
}

// descriptor stays outside Go's poller, which gives up on a file that reports an error, as an idle
// V4L2 device does.
type descriptor int

func openNode(path string) (node, error) {
	fd, err := unix.Open(path, unix.O_RDWR|unix.O_NONBLOCK|unix.O_CLOEXEC|unix.O_NOCTTY, 0)
	if err != nil {
		return nil, err
	}
	return descriptor(fd), nil
}

func (d descriptor) ioctl(request uintptr, arg unsafe.Pointer) error {
	for {
		switch _, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(d), request, uintptr(arg)); errno {
		case 0:
			return nil
		case unix.EINTR:
		default:
			return errno
		}
	}
}

func (d descriptor) mmap(offset int64, length int) ([]byte, error) {
	return unix.Mmap(int(d), offset, length, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
}

func (descriptor) munmap(data []byte) error { return unix.Munmap(data) }

func (d descriptor) wait(timeout time.Duration) error {
	fds := [1]unix.PollFd{{Fd: int32(d), Events: unix.POLLIN}}
	if _, err := unix.Poll(fds[:], int(timeout.Milliseconds())); err != nil && !errors.Is(err, unix.EINTR) {
		return err
	}
	if fds[0].Revents&^unix.POLLIN != 0 {
		return unix.EIO
	}
	return nil
}

func (d descriptor) close() error { return unix.Close(int(d)) }
