package file

import (
	"errors"
	"path/filepath"
	"testing"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/stream"
)

// A colour recording must replay as the source's R, G and B, and without colour as the luma that a
// pipeline makes of them. This takes one colour in 97, and the integration test all 2²⁴.
func TestReplayIsExact(t *testing.T) { replayColours(t, 97) }

func replayColours(t *testing.T, step int) {
	const width = 4096
	live := stream.Frame{Width: width, Height: (1<<24/step + width - 1) / width, Pixels: stream.RGB24, Stride: 3 * width}
	for i := range width * live.Height {
		c := i * step
		live.Pix = append(live.Pix, byte(c>>16), byte(c>>8), byte(c))
	}
	path := filepath.Join(t.TempDir(), "a.y4m")
	r, err := Record(path, RecordOptions{})
	ft.Must(t, errors.Join(err, ft.Write(r, live), r.Close()))
	ft.Same(t, load(t, path, ReadOptions{Color: true}), live)

	luma := stream.Frame{Width: width, Height: live.Height, Pix: make([]byte, width*live.Height)}
	p, err := stream.Build("copy", stream.Config{Width: width, Height: live.Height, Pixels: stream.RGB24})
	ft.Must(t, err)
	ft.Must(t, p.FilterInto(luma.Pix, live))
	ft.Same(t, load(t, path, ReadOptions{}), luma)
}
