package v4l2

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
	"github.com/edgerow/edgerow/devices/internal/planes"
)

// fourCC names a pixel format to the kernel.
type fourCC [4]byte

func (c fourCC) format() capture.Format {
	switch string(c[:]) {
	case "GREY":
		return capture.Gray
	case "YU12":
		return capture.YUV420
	case "NV12":
		return capture.NV12
	case "YUYV":
		return capture.YUYV
	case "UYVY":
		return capture.UYVY
	case "RGB3":
		return capture.RGB24
	case "BGR3":
		return capture.BGR24
	case "MJPG", "JPEG":
		return capture.MJPEG
	}
	return ""
}

const (
	// largest is a size that any driver will cut down to its own limit.
	largest = 16384
	// maxEntries ends an enumeration that a faulty driver would not.
	maxEntries = 512
)

func readFourCCs(n node) []fourCC {
	var codes []fourCC
	for i := range uint32(maxEntries) {
		desc := formatDesc{index: i, kind: typeCapture}
		if n.ioctl(vidiocEnumFmt, unsafe.Pointer(&desc)) != nil {
			break
		}
		codes = append(codes, desc.fourCC)
	}
	return codes
}

// readModes returns the modes that can be read. Those that scale are given as near to width by height
// as the driver goes.
func readModes(n node, path string, c *capability, width, height int) ([]capture.Mode, error) {
	if c.deviceCaps&capCapture == 0 || c.deviceCaps&capStreaming == 0 {
		return nil, fmt.Errorf("%s: its driver lacks single-planar streaming; pipe it in as Y4M from ffmpeg instead", path)
	}
	var modes []capture.Mode
	var offered []string
	for _, code := range readFourCCs(n) {
		offered = append(offered, text(code[:]))
		if code.format() == "" {
			continue
		}
		for _, mode := range readSizes(n, code, width, height) {
			mode.MaxRate = readMaxRate(n, code, mode)
			if !slices.Contains(modes, mode) {
				modes = append(modes, mode)
			}
		}
	}
	switch {
	case len(modes) > 0:
		return modes, nil
	case isOneOf(text(c.driver[:]), receivers):
		return nil, fmt.Errorf("%s: %w", path, errModule)
	}
	return nil, fmt.Errorf("%s: none of its pixel formats (%s) can be read; pipe it in as Y4M from ffmpeg instead",
		path, strings.Join(offered, ", "))
}

func readSizes(n node, code fourCC, width, height int) []capture.Mode {
	var modes []capture.Mode
	for i := range uint32(maxEntries) {
		size := frameSize{index: i, fourCC: code}
		if n.ioctl(vidiocEnumFrameSizes, unsafe.Pointer(&size)) != nil || size.kind != sizeDiscrete {
			break
		}
		modes = append(modes, capture.Mode{Format: code.format(), Width: int(size.width), Height: int(size.height)})
	}
	if len(modes) > 0 {
		return modes
	}
	// A range, or no list at all: let the driver round the size, or else take the one it has.
	f := newFormat(code, width, height)
	scalable := n.ioctl(vidiocTryFmt, unsafe.Pointer(f)) == nil
	if !scalable && n.ioctl(vidiocGetFmt, unsafe.Pointer(f)) != nil {
		return nil
	}
	return []capture.Mode{{Format: code.format(), Width: int(f.pix.width), Height: int(f.pix.height), Scalable: scalable}}
}

func readMaxRate(n node, code fourCC, mode capture.Mode) (rate float64) {
	for i := range uint32(maxEntries) {
		e := frameInterval{index: i, fourCC: code, width: uint32(mode.Width), height: uint32(mode.Height)}
		if n.ioctl(vidiocEnumIntervals, unsafe.Pointer(&e)) != nil {
			break
		}
		if e.interval.num != 0 {
			rate = max(rate, float64(e.interval.den)/float64(e.interval.num))
		}
	}
	return rate
}

func newFormat(code fourCC, width, height int) *format {
	return &format{kind: typeCapture, pix: pixFormat{
		width: uint32(width), height: uint32(height), fourCC: code, field: fieldNone, priv: privMagic,
	}}
}

// layout interprets what the driver granted.
func (p pixFormat) layout() (capture.Layout, error) {
	l := capture.Layout{
		Format: p.fourCC.format(), Width: int(p.width), Height: int(p.height), Stride: int(p.bytesPerLine), Encoding: p.encoding(),
	}
	if l.Format == "" {
		return l, fmt.Errorf("the driver chose %s, which cannot be read", text(p.fourCC[:]))
	}
	if l.Stride == 0 {
		l.Stride = l.Format.Pixels().RowBytes(l.Width)
	}
	return l, l.Check()
}

// encoding applies V4L2's rule that a range or matrix left at zero follows from the colour space.
func (p pixFormat) encoding() planes.Encoding {
	if p.priv != privMagic {
		p.ycbcrEnc, p.quantization = 0, 0
	}
	e := planes.Encoding{Full: p.quantization == quantizationFull || p.quantization == 0 && p.colorspace == colorspaceJPEG}
	switch {
	case p.ycbcrEnc == encoding709, p.ycbcrEnc == encodingXV709, p.ycbcrEnc == 0 && p.colorspace == colorspaceRec709:
		e.Matrix = planes.BT709
	case p.ycbcrEnc == encodingBT2020, p.ycbcrEnc == 0 && p.colorspace == colorspaceBT2020:
		e.Matrix = planes.BT2020
	}
	return e
}
