package file

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	ft "github.com/edgerow/edgerow/devices/internal/formattest"
	"github.com/edgerow/edgerow/stream"
)

func fifo(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "fifo")
	ft.Must(t, syscall.Mkfifo(path, 0o600))
	return path
}

// blockingPipe returns a pipe like the one that a shell hands over, which knows no deadlines.
func blockingPipe(t *testing.T) (r, w *os.File) {
	var fds [2]int
	ft.Must(t, syscall.Pipe(fds[:]))
	r, w = os.NewFile(uintptr(fds[0]), "r"), os.NewFile(uintptr(fds[1]), "w")
	t.Cleanup(func() { r.Close(); w.Close() })
	return r, w
}

func TestCancelEndsAWait(t *testing.T) {
	for _, sent := range []string{"", "YUV4MPEG2 W1 H2 Cmono X", "YUV4MPEG2 W1 H2 Cmono\nFRAME\na", "P2 1 2 255 # c\n100 ", "\xff\xd8\xff" + strings.Repeat("x", 20), "fifo"} {
		r, w := blockingPipe(t)
		path := "-"
		if _, err := w.WriteString(sent); err == nil && sent == "fifo" {
			path = fifo(t)
		}
		source, err := Open(path, ReadOptions{Stdin: r})
		ft.Must(t, err)
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		frame, err := source.Next(ctx)
		if err == nil {
			_, err = ft.Hold(frame)
		}
		if cancel(); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("after %q: %v", sent, err)
		}
		source.Close()
	}
}

func TestThroughFIFO(t *testing.T) {
	path, frame := fifo(t), ft.Noise(400, 400, stream.Gray, 1)
	done := make(chan error)
	go func() {
		w, err := Create(path, WriteOptions{})
		if err == nil {
			err = errors.Join(ft.Write(w, frame, frame), w.Commit())
		}
		done <- err
	}()
	ft.Same(t, load(t, path, ReadOptions{}), frame, frame)
	ft.Must(t, <-done)
}

func TestLinksAndPermissions(t *testing.T) {
	target := ft.Save(t, "old.pgm", []byte("old"))
	ft.Must(t, os.Chmod(target, 0o662))
	for link, to := range map[string]string{"a.pgm": "old.pgm", "dangling.pgm": "new.pgm"} {
		link = filepath.Join(filepath.Dir(target), link)
		ft.Must(t, os.Symlink(to, link))
		save(t, link, WriteOptions{}, gray(0))
		ft.Same(t, load(t, filepath.Join(filepath.Dir(target), to), ReadOptions{}), gray(0))
	}
	if info, err := os.Stat(target); err != nil || info.Mode() != 0o662 {
		t.Errorf("the mode is %v, %v", info.Mode(), err)
	}
}

func TestDevices(t *testing.T) {
	save(t, os.DevNull, WriteOptions{}, gray(0))
	w, err := Create("/dev/full", WriteOptions{})
	ft.Must(t, err)
	ft.Says(t, ft.Write(w, gray(0)), "/dev/full", "disk is full")
	ft.Says(t, w.Commit(), "disk is full")

	r, pipe := blockingPipe(t)
	r.Close()
	w, err = Create("-", WriteOptions{Stdout: pipe})
	ft.Must(t, err)
	defer w.Abort()
	if err := ft.Write(w, gray(0)); !errors.Is(err, syscall.EPIPE) {
		t.Errorf("a closed pipe gives %v", err)
	}
}

func TestRedirectedToFile(t *testing.T) {
	clean := filepath.Join(t.TempDir(), "a.npy")
	save(t, clean, WriteOptions{}, gray(0), gray(1))
	for flag, want := range map[int]string{0: contents(t, clean), os.O_APPEND: string(encoded(t, "npy", gray(0), gray(1)))} {
		for _, byDescriptor := range []bool{false, true} {
			name := ft.Save(t, "out", []byte("before"))
			file, err := os.OpenFile(name, os.O_WRONLY|flag, 0)
			ft.Must(t, err)
			_, err = file.Seek(0, io.SeekEnd)
			ft.Must(t, err)
			path := "/dev/stdout"
			if byDescriptor {
				path = fmt.Sprint("/dev/fd/", file.Fd())
			}
			save(t, path, WriteOptions{Format: "npy", Stdout: file}, gray(0), gray(1))
			if file.Close(); contents(t, name) != "before"+want {
				t.Errorf("%s with the flag %#x gives %q", path, flag, contents(t, name))
			}
		}
	}
}

// A limit on the size of files stands in for a full disk: a write is cut short, and the next fails.
func TestDiskFillsUp(t *testing.T) {
	var usual syscall.Rlimit
	ft.Must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	ft.Must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 2 << 20, Max: usual.Max}))
	defer func() { ft.Must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual)) }()

	for _, frame := range []stream.Frame{ft.Noise(1000, 800, stream.Gray, 1), ft.Noise(400, 400, stream.RGB24, 1)} {
		path := filepath.Join(t.TempDir(), "a.y4m")
		r, err := Record(path, RecordOptions{})
		ft.Must(t, err)
		ft.Says(t, ft.Write(r, frame, frame, frame), "a.y4m: file too large")
		replay := ReadOptions{Color: true, Warn: func(m string) { t.Error(m) }}
		ft.Same(t, load(t, path, replay), frame, frame)
		ft.Says(t, r.Close(), "file too large")

		w, err := Create(path, WriteOptions{})
		ft.Must(t, err)
		ft.Says(t, ft.Write(w, frame, frame, frame), "a.y4m: file too large")
		ft.Says(t, w.Commit(), "file too large")
		ft.Same(t, load(t, path, replay), frame, frame)
		wantFiles(t, filepath.Dir(path), "a.y4m")
	}
}
