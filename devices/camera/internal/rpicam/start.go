package rpicam

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
	"github.com/edgerow/edgerow/devices/internal/latest"
)

// grace is how long one of the program's signs may trail another: its log the first frame, or its exit
// the end of its output.
const grace = 2 * time.Second

// session is one run of rpicam-vid.
type session struct {
	*program
	pipe   *os.File
	frames *bufio.Reader
	log    *log
}

// Start runs rpicam-vid on the camera with this index, and waits until it starts to deliver.
func Start(ctx context.Context, index int, r capture.Request) (*capture.Stream, error) {
	named := func(err error) error { return fmt.Errorf("rpicam:%d: %w", index, err) }
	s, err := begin(index, r)
	if err != nil {
		return nil, named(err)
	}
	layout, err := s.awaitLayout(ctx, r)
	if err != nil {
		return nil, named(errors.Join(err, s.stop()))
	}
	pictures := latest.New[capture.Picture]()
	go func() {
		err := readFrames(s.frames, layout, r.LumaOnly, s.log, pictures)
		if !errors.Is(err, errResized) {
			err = s.whyEnded()
		}
		s.kill()
		pictures.End(named(err))
	}()
	return &capture.Stream{Layout: layout, Rate: r.Rate, Pictures: pictures, Stop: s.stop}, nil
}

func begin(index int, r capture.Request) (*session, error) {
	if r.Width%2 != 0 || r.Height%2 != 0 {
		return nil, fmt.Errorf("a camera module needs an even size, such as %dx%d", r.Width+r.Width%2, r.Height+r.Height%2)
	}
	if r.Format != "" && r.Format != capture.YUV420 && r.Format != capture.Gray {
		return nil, fmt.Errorf("a camera module has no %s; its pixel formats are gray, yuv420", r.Format)
	}
	pipe, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirs.Close()
	widen(pipe)
	s := &session{pipe: pipe, frames: bufio.NewReaderSize(pipe, 32<<10), log: newLog()}
	s.program, err = launch(context.Background(), theirs, s.log,
		"-t", "0", "-n", "-v", "2", "--camera", strconv.Itoa(index), "--codec", "yuv420",
		"--width", strconv.Itoa(r.Width), "--height", strconv.Itoa(r.Height),
		"--framerate", strconv.FormatFloat(r.Rate.PerSecond(), 'f', -1, 32), "--flush", "-o", "-")
	if err != nil {
		return nil, errors.Join(err, pipe.Close())
	}
	return s, nil
}

func (s *session) awaitLayout(ctx context.Context, r capture.Request) (capture.Layout, error) {
	limited, cancel := context.WithTimeoutCause(ctx, r.Timeout,
		fmt.Errorf("no frame for %v: with the power off, check both ends of the ribbon cable", r.Timeout))
	defer cancel()
	disarm := context.AfterFunc(limited, func() { _ = s.pipe.SetReadDeadline(time.Now()) })
	_, err := s.frames.Peek(1)
	if !disarm() {
		return capture.Layout{}, context.Cause(limited)
	}
	if err != nil {
		return capture.Layout{}, s.whyEnded()
	}
	select {
	case <-s.log.announced:
	case <-time.After(grace):
	case <-ctx.Done():
		return capture.Layout{}, ctx.Err()
	}
	return s.log.known().layout(r)
}

// whyEnded is for when the frames have run out.
func (s *session) whyEnded() error {
	select {
	case <-s.exited:
		return s.log.explain(s.err)
	case <-time.After(grace):
		return s.log.explain(errors.New("it closed its output"))
	}
}

func (s *session) stop() error {
	s.kill()
	select {
	case <-s.exited: // so the camera is free for whoever opens it next
	case <-time.After(grace): // stuck in the kernel; it is reaped when it comes out
	}
	return s.pipe.Close()
}
