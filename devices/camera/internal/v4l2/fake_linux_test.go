package v4l2

import (
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

type fakeMode struct {
	code                string
	width, height, rate uint32
}

// fake is a driver behind the node interface. Tests make it capture by calling shoot.
type fake struct {
	driver  string
	caps    uint32
	codes   []string
	modes   []fakeMode       // none means any even size up to 1280x720
	grant   func(*pixFormat) // changes what S_FMT grants
	count   uint32           // of buffers
	refuses map[uintptr]error

	mu      sync.Mutex
	buffers [][]byte
	queued  []uint32
	filled  []buffer
	failure error
	mapped  int
	closed  bool
	wake    chan struct{}
}

const fakeBufferBytes = 2 << 20

func newFake(driver string, caps uint32, codes ...string) *fake {
	return &fake{driver: driver, caps: caps, codes: codes, count: 4, wake: make(chan struct{}, 16)}
}

func newWebcam() *fake {
	f := newFake("uvcvideo", capCapture|capStreaming, "MJPG", "H264", "YUYV")
	f.modes = []fakeMode{{"MJPG", 640, 480, 60}, {"MJPG", 1280, 720, 30}, {"YUYV", 640, 480, 30}, {"YUYV", 1280, 720, 10}}
	return f
}

func (f *fake) ioctl(request uintptr, arg unsafe.Pointer) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.refuses[request]; err != nil {
		return err
	}
	switch request {
	case vidiocQueryCap:
		c := (*capability)(arg)
		copy(c.driver[:], f.driver)
		copy(c.card[:], "Fake\x1b Cam")
		c.capabilities, c.deviceCaps = capDeviceCaps|capCapture|capStreaming, f.caps
	case vidiocEnumFmt:
		d := (*formatDesc)(arg)
		if int(d.index) >= len(f.codes) {
			return unix.EINVAL
		}
		copy(d.fourCC[:], f.codes[d.index])
	case vidiocEnumFrameSizes:
		s, skip := (*frameSize)(arg), (*frameSize)(arg).index
		for _, m := range f.modes {
			if m.code == string(s.fourCC[:]) {
				if skip == 0 {
					s.kind, s.width, s.height = sizeDiscrete, m.width, m.height
					return nil
				}
				skip--
			}
		}
		return unix.EINVAL
	case vidiocEnumIntervals:
		i := (*frameInterval)(arg)
		for _, m := range f.modes {
			if m.code == string(i.fourCC[:]) && m.width == i.width && i.index < 2 {
				i.interval = fraction{2 - i.index, m.rate}
				return nil
			}
		}
		return unix.EINVAL
	case vidiocTryFmt, vidiocSetFmt:
		p := &(*format)(arg).pix
		p.width, p.height = min(p.width&^1, 1280), min(p.height&^1, 720)
		if request == vidiocSetFmt && f.grant != nil {
			f.grant(p)
		}
	case vidiocSetParm, vidiocStreamOn:
	default:
		return f.bufferIoctl(request, arg)
	}
	return nil
}

func (f *fake) bufferIoctl(request uintptr, arg unsafe.Pointer) error {
	switch request {
	case vidiocReqBufs:
		(*requestBuffers)(arg).count = f.count
	case vidiocQueryBuf:
		(*buffer)(arg).length = fakeBufferBytes
	case vidiocQBuf:
		f.queued = append(f.queued, (*buffer)(arg).index)
	case vidiocDQBuf:
		if f.failure != nil {
			return f.failure
		} else if len(f.filled) == 0 {
			return unix.EAGAIN
		}
		*(*buffer)(arg) = f.filled[0]
		f.filled = f.filled[:copy(f.filled, f.filled[1:])]
	default:
		return unix.ENOTTY
	}
	return nil
}

// shoot fills the next queued buffer, marking it with the sequence number. With none, the frame is lost.
func (f *fake) shoot(b buffer) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.queued) > 0 {
		b.index = f.queued[0]
		f.queued = f.queued[:copy(f.queued, f.queued[1:])]
		f.buffers[b.index][0] = byte(b.sequence)
		f.filled = append(f.filled, b)
		f.wake <- struct{}{}
	}
}

func (f *fake) mmap(_ int64, length int) ([]byte, error) {
	f.mapped++
	f.buffers = append(f.buffers, make([]byte, length))
	return f.buffers[len(f.buffers)-1], nil
}

func (f *fake) munmap([]byte) error { f.mapped--; return nil }

func (f *fake) wait(timeout time.Duration) error {
	select {
	case <-f.wake:
	case <-time.After(timeout):
	}
	return nil
}

func (f *fake) close() error { f.closed = true; return nil }
