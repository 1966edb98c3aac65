package file

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"testing"
	"time"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/stream"
)

func TestRecordingIsReadableAtAnyMoment(t *testing.T) {
	for _, pixels := range []stream.PixelFormat{stream.Gray, stream.RGB24} {
		a, b := ft.Noise(400, 400, pixels, 1), ft.Noise(400, 400, pixels, 2)
		path, warnings := filepath.Join(t.TempDir(), "a.y4m"), 0
		replay := ReadOptions{Color: true, Warn: func(string) { warnings++ }}
		r, err := Record(path, RecordOptions{})
		ft.Must(t, errors.Join(err, ft.Begin(r, b, 399), ft.Write(r, a)))
		ft.Same(t, load(t, path, replay), a)
		ft.Must(t, ft.Begin(r, a, 400)) // what kill -9 would leave, at the worst moment
		ft.Same(t, load(t, path, replay), a)
		ft.Must(t, errors.Join(ft.Write(r, b), ft.Begin(r, a, 399), r.Close(), r.Close()))
		if ft.Same(t, load(t, path, replay), a, b); warnings != 1 {
			t.Errorf("%d warnings, want only that of the torn frame", warnings)
		}
	}
}

func TestRecordKeepsWhatExists(t *testing.T) {
	old := string(encoded(t, "y4m", gray(1), gray(2)))
	path := ft.Save(t, "a.y4m", []byte(old))
	_, err := Record(path, RecordOptions{})
	if ft.Says(t, err, "--force"); !errors.Is(err, fs.ErrExist) {
		t.Error(err)
	}
	_, err = Record(path, RecordOptions{Force: true, Input: path})
	wantUsage(t, err, "both the input and the output")
	_, err = Record(path+".mp4", RecordOptions{})
	wantUsage(t, err, ".y4m")
	_, err = Record(filepath.Dir(path), RecordOptions{})
	wantUsage(t, err, "is a folder")

	for _, name := range []string{path, path + ".new"} { // as when the camera fails to start
		r, err := Record(name, RecordOptions{Force: true})
		ft.Must(t, errors.Join(err, r.Close()))
	}
	if wantFiles(t, filepath.Dir(path), "a.y4m"); contents(t, path) != old {
		t.Fatal("the old recording is gone")
	}
	r, err := Record(path, RecordOptions{Force: true})
	ft.Must(t, errors.Join(err, ft.Write(r, gray(3)), r.Close()))
	ft.Same(t, load(t, path, ReadOptions{}), gray(3))
}

func TestSlowSyncHoldsUpNoFrame(t *testing.T) {
	started, finish := make(chan struct{}, 2), make(chan error)
	s := startSyncer(func() error { started <- struct{}{}; return <-finish }, t.TempDir(), time.Millisecond)
	ft.Must(t, s.wrote())
	<-started
	ft.Must(t, s.wrote()) // while the disk is busy
	finish <- errors.New("the card is gone")
	<-started
	ft.Says(t, s.err(), "the card is gone")
	close(finish)
	ft.Says(t, s.stop(), "the card is gone")
}

func TestCloseDoesNotWaitForAStuckWrite(t *testing.T) {
	reader, writer := io.Pipe()
	r, err := Record("-", RecordOptions{Stdout: writer})
	ft.Must(t, err)
	written := make(chan error)
	go func() { written <- ft.Write(r, gray(1)) }()
	_, err = reader.Read(make([]byte, 1)) // the write has begun, and waits for the rest to be read
	ft.Must(t, err)
	ft.Says(t, r.Close(), "stuck in a write")
	ft.Must(t, reader.Close())
	ft.Says(t, <-written, "closed pipe")
}
