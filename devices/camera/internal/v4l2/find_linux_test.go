package v4l2

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/edgerow/edgerow/devices/camera/internal/capture"
)

func TestFindOnAPi(t *testing.T) {
	const plain = capCapture | capStreaming
	nodes := map[string]struct {
		*fake
		name, index string
	}{
		"video0":  {newFake("unicam", plain|capMediaController, "YUYV"), "unicam-image", "0"},
		"video2":  {newWebcam(), "Webcam", "0"},
		"video3":  {newFake("uvcvideo", capStreaming), "Webcam", "1"},
		"video10": {newFake("bcm2835-codec", capM2MMplane|capStreaming), "bcm2835-codec-decode", "0"},
		"video11": {newFake("loopback", plain, "GREY"), "Loop", "0"},
		"video14": {newFake("bcm2835-isp", plain, "YUYV"), "bcm2835-isp-capture0", "0"},
		"video23": {newFake("pispbe", capCaptureMplane|capStreaming), "pispbe-output0", "0"},
	}
	root := t.TempDir()
	write := func(path, text string) {
		path = filepath.Join(root, path)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text+"\n"), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	for base, n := range nodes {
		write("dev/"+base, "")
		write("sys/class/video4linux/"+base+"/name", n.name)
		write("sys/class/video4linux/"+base+"/index", n.index)
	}
	link := root + "/dev/v4l/by-id/usb-cam"
	if err := errors.Join(os.MkdirAll(filepath.Dir(link), 0o755), os.Symlink("../../video2", link)); err != nil {
		t.Fatal(err)
	}

	got := find(root, func(path string) (node, error) { return nodes[filepath.Base(path)].fake, nil })
	want := []capture.Device{
		{Name: root + "/dev/video2", Link: link, Model: "Fake Cam", Driver: "uvcvideo", Modes: []capture.Mode{
			{Format: capture.MJPEG, Width: 640, Height: 480, MaxRate: 60}, {Format: capture.MJPEG, Width: 1280, Height: 720, MaxRate: 30},
			{Format: capture.YUYV, Width: 640, Height: 480, MaxRate: 30}, {Format: capture.YUYV, Width: 1280, Height: 720, MaxRate: 10},
		}},
		{Name: root + "/dev/video11", Model: "Fake Cam", Driver: "loopback", Modes: []capture.Mode{
			{Format: capture.Gray, Width: 1280, Height: 720, Scalable: true},
		}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	for base, n := range nodes {
		if !n.closed {
			t.Errorf("%s was left open", base)
		}
	}

	var denied []string
	for _, d := range find(root, func(string) (node, error) { return nil, unix.EACCES }) {
		if errors.Is(d.Problem, fs.ErrPermission) {
			denied = append(denied, d.Model)
		}
	}
	if !reflect.DeepEqual(denied, []string{"unicam-image", "Webcam", "Loop"}) {
		t.Errorf("without permission, got %q", denied)
	}
}
