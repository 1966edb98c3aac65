// Package mediadev joins edgerow to pion/mediadevices: any of its drivers or video readers can be a
// source, and a pipeline can be one of its transforms.
package mediadev

import (
	"context"
	"fmt"
	"image"
	"io/fs"
	"sync"
	"time"

	"github.com/pion/mediadevices/pkg/driver"
	"github.com/pion/mediadevices/pkg/io/video"
	"github.com/pion/mediadevices/pkg/prop"

	"github.com/edgerow/edgerow/stream"
)

// Options say how to read mediadevices' images.
type Options struct {
	// Color asks for frames in colour. Without it, the Y plane of an image.YCbCr is read in place.
	Color bool
	// StudioRange says that an image.YCbCr has black at 16 and white at 235, as when a driver passes on
	// a webcam's uncompressed frames. It matters only with Color.
	StudioRange bool
}

// Open starts a video driver with the properties in want, and takes those that want leaves out from the
// driver's own. Closing the source closes the driver.
func Open(d driver.Driver, want prop.Media, o Options) (stream.Source, error) {
	recorder, ok := d.(driver.VideoRecorder)
	if !ok {
		return nil, fmt.Errorf("%s is not a video driver", d.Info().Label)
	}
	if d.Status() == driver.StateRunning { // a failed VideoRecord would close it under its user
		return nil, fmt.Errorf("%s is already recording", d.Info().Label)
	}
	if d.Status() == driver.StateClosed {
		if err := d.Open(); err != nil {
			return nil, fmt.Errorf("opening %s: %w", d.Info().Label, err)
		}
	}
	want = complete(want, d.Properties())
	reader, err := recorder.VideoRecord(want)
	if err != nil { // mediadevices has closed the driver
		return nil, fmt.Errorf("starting %s: %w", d.Info().Label, err)
	}
	s := newSource(reader, o, d.Close)
	if want.FrameRate > 0 {
		s.rate = stream.Rate{Num: int(want.FrameRate*1000 + 0.5), Den: 1000}
	}
	return s, nil
}

// complete fills in what want leaves out from the first offer that agrees with it, or else the first of
// all. Drivers divide by these values without checking.
func complete(want prop.Media, offers []prop.Media) prop.Media {
	if len(offers) == 0 {
		return want
	}
	full := offers[0]
	for _, offer := range offers {
		if (want.Width == 0 || want.Width == offer.Width) && (want.Height == 0 || want.Height == offer.Height) &&
			(want.FrameFormat == "" || want.FrameFormat == offer.FrameFormat) {
			full = offer
			break
		}
	}
	full.Merge(want)
	return full
}

// NewSource reads frames from r, each stamped with the time it arrived. A reader cannot be interrupted,
// so a Read that is under way when the source is closed finishes in the background.
func NewSource(r video.Reader, o Options) stream.Source {
	return newSource(r, o, func() error { return nil })
}

type source struct {
	converter
	rate     stream.Rate
	sequence uint64

	asks    chan struct{}
	asked   bool
	results chan result
	closing context.Context
	close   func() error

	mu      sync.Mutex // keeps Close from releasing an image that is being converted
	release func()
}

type result struct {
	image   image.Image
	release func()
	time    time.Time
	err     error
}

func newSource(r video.Reader, o Options, closeDriver func() error) *source {
	closing, cancel := context.WithCancel(context.Background())
	s := &source{converter: converter{Options: o}, asks: make(chan struct{}, 1), results: make(chan result), closing: closing}
	s.close = sync.OnceValue(func() error {
		cancel()
		s.mu.Lock()
		defer s.mu.Unlock()
		s.releaseImage()
		return closeDriver()
	})
	go s.read(r)
	return s
}

// read fetches only when asked, since a reader may reuse the memory of the image before.
func (s *source) read(r video.Reader) {
	for {
		select {
		case <-s.asks:
		case <-s.closing.Done():
			return
		}
		img, release, err := r.Read()
		select {
		case s.results <- result{img, release, time.Now(), err}:
		case <-s.closing.Done():
			if err == nil && release != nil {
				release()
			}
			return
		}
	}
}

func (s *source) Next(ctx context.Context) (stream.Frame, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closing.Err() != nil {
		return stream.Frame{}, fs.ErrClosed
	}
	s.releaseImage()
	if !s.asked {
		s.asks <- struct{}{}
		s.asked = true
	}
	select {
	case <-ctx.Done():
		return stream.Frame{}, ctx.Err()
	case <-s.closing.Done():
		return stream.Frame{}, fs.ErrClosed
	case r := <-s.results:
		s.asked = false
		if r.err != nil {
			return stream.Frame{}, r.err
		}
		s.release = r.release
		frame, err := s.frame(r.image)
		frame.Sequence, frame.Time, frame.Rate = s.sequence, r.time, s.rate
		s.sequence++
		return frame, err
	}
}

func (s *source) releaseImage() {
	if s.release != nil {
		s.release()
		s.release = nil
	}
}

func (s *source) Close() error { return s.close() }
