package rpicam

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
	"github.com/edgerow/edgerow/devices/internal/planes"
)

const (
	listTimeout  = 15 * time.Second
	maxListBytes = 1 << 16
)

// Find returns the camera modules. Without rpicam-vid, the error wraps capture.ErrNoCamera.
func Find(ctx context.Context) ([]capture.Device, error) {
	limited, cancel := context.WithTimeout(ctx, listTimeout)
	defer cancel()
	var list head // old versions print it on standard error
	p, err := launch(limited, &list, &list, "--list-cameras")
	if err != nil {
		return nil, err
	}
	<-p.exited
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// It can fail after the names, on the modes of a camera that is in use.
	found := parseList(string(list))
	if len(found) == 0 && p.err != nil {
		messages := newLog()
		_, _ = messages.Write(list)
		return nil, fmt.Errorf("listing camera modules: %w", messages.explain(p.err))
	}
	return found, nil
}

// head keeps the start of what is written to it.
type head []byte

func (h *head) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), maxListBytes-len(*h))]...)
	return len(p), nil
}

// parseList reads the output of --list-cameras:
//
//	0 : imx708 [4608x2592 10-bit RGGB] (/base/soc/i2c0mux/i2c@1/imx708@1a)
//	    Modes: 'SRGGB10_CSI2P' : 1536x864 [120.13 fps - (768, 432)/3072x1728 crop]
//	                             2304x1296 [56.03 fps - (0, 0)/4608x2592 crop]
func parseList(text string) []capture.Device {
	var found []capture.Device
	var current *capture.Device
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		if len(fields) >= 3 && fields[1] == ":" {
			if index, err := strconv.ParseUint(fields[0], 10, 8); err == nil {
				current = nil
				if !isUSB(fields[len(fields)-1]) {
					found = append(found, capture.Device{
						Name: fmt.Sprintf("rpicam:%d", index), Model: capture.Printable(fields[2]), Driver: "rpicam",
					})
					current = &found[len(found)-1]
				}
				continue
			}
		}
		if current != nil {
			current.Modes = addModes(current.Modes, fields)
		}
	}
	return found
}

// isUSB recognises the ID of a webcam, which ends in vendor:product. Old versions list those too, but
// V4L2 serves them better.
func isUSB(id string) bool {
	var vendor, product uint16
	_, err := fmt.Sscanf(id[strings.LastIndexByte(id, '-')+1:], "%4x:%4x)", &vendor, &product)
	return err == nil
}

// addModes adds the sizes in one line. A size that comes in several depths keeps its best rate.
func addModes(modes []capture.Mode, fields []string) []capture.Mode {
	for i, field := range fields {
		width, height, ok := parseSize(field)
		if !ok {
			continue
		}
		at := slices.IndexFunc(modes, func(m capture.Mode) bool { return m.Width == width && m.Height == height })
		if at < 0 {
			at = len(modes)
			modes = append(modes, capture.Mode{Format: capture.YUV420, Width: width, Height: height, Scalable: true})
		}
		if rest := fields[i+1:]; len(rest) >= 2 && rest[1] == "fps" {
			if rate, _ := strconv.ParseFloat(strings.TrimPrefix(rest[0], "["), 64); rate > 0 && rate < 1e6 {
				modes[at].MaxRate = max(modes[at].MaxRate, rate)
			}
		}
	}
	return modes
}

func parseSize(s string) (width, height int, ok bool) {
	w, h, _ := strings.Cut(s, "x")
	width, errW := strconv.Atoi(w)
	height, errH := strconv.Atoi(h)
	return width, height, errW == nil && errH == nil && planes.CheckSize(width, height) == nil
}
