//go:build linux && (integration || vivid)

package camera

import (
	"context"
	"errors"
	"image"
	"testing"
	"time"

	"github.com/pion/mediadevices/pkg/driver"
	"github.com/pion/mediadevices/pkg/io/video"
	"github.com/pion/mediadevices/pkg/prop"

	"github.com/edgerow/edgerow/devices/live"
	"github.com/edgerow/edgerow/stream"
)

// patience is generous, for emulators on busy machines.
const patience = time.Minute

func open(t *testing.T, name string, o Options) stream.Source {
	t.Helper()
	if o.Timeout == 0 {
		o.Timeout = patience
	}
	src, err := Open(t.Context(), name, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := src.Close(); err != nil {
			t.Error(err)
		}
	})
	return src
}

// firstError reads until the source fails.
func firstError(t *testing.T, src stream.Source) error {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	for {
		if _, err := src.Next(ctx); err != nil {
			return err
		}
	}
}

// nextPicture reads past reports of no signal.
func nextPicture(t *testing.T, src stream.Source) stream.Frame {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	for {
		frame, err := src.Next(ctx)
		if err == nil {
			return frame
		} else if !errors.Is(err, live.ErrNoSignal) {
			t.Fatal(err)
		}
	}
}

// firstImage starts an open driver, as mediadevices does.
func firstImage(t *testing.T, d driver.Driver, want prop.Media) (video.Reader, *image.YCbCr) {
	t.Helper()
	reader, err := d.(driver.VideoRecorder).VideoRecord(want)
	if err != nil {
		t.Fatal(err)
	}
	img, _, err := reader.Read()
	if err != nil {
		t.Fatal(err)
	}
	return reader, img.(*image.YCbCr)
}

func registered(label string) []driver.Driver {
	return driver.GetManager().Query(func(d driver.Driver) bool { return d.Info().Label == label })
}
