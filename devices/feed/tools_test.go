//go:build integration && linux

package feed

import (
	"bytes"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/devices/pattern"
	"github.com/edgerow/edgerow/stream"
)

func TestFFmpegReadsBothStreams(t *testing.T) {
	const width, height, frames = 160, 120, 5
	frame := scene(width, height, 3)
	r := start(t, Options{Token: "t"}, paced(cycle(frame), 30))
	want := filtered(t, defaultPipeline, plainView, frame)
	for path, tolerance := range map[string]float64{"/stream": 4, "/stream.y4m": 0} {
		got := command(t, "ffmpeg", "-nostdin", "-v", "error", "-xerror", "-rw_timeout", "30000000", "-i", r.base+path+"?token=t",
			"-frames:v", fmt.Sprint(frames), "-f", "rawvideo", "-pix_fmt", "gray", "-")
		if len(got) != frames*len(want) {
			t.Fatalf("%s: %d bytes", path, len(got))
		}
		if e := meanError(got, bytes.Repeat(want, frames)); e > tolerance {
			t.Errorf("%s differs by %.2f", path, e)
		}
	}
}

// recipe returns the Python block of docs/feed.md that mentions a route, aimed at the rig.
func (r *rig) recipe(route string) string {
	r.Helper()
	doc, err := os.ReadFile("../../docs/feed.md")
	if err != nil {
		r.Fatal(err)
	}
	for _, block := range regexp.MustCompile("(?s)```python\n(.*?)```").FindAllStringSubmatch(string(doc), -1) {
		if strings.Contains(block[1], `"http://localhost:8080`+route+`"`) {
			return strings.ReplaceAll(block[1], "http://localhost:8080", r.base)
		}
	}
	r.Fatalf("docs/feed.md has no Python for %s", route)
	return ""
}

// python runs Debian's Python, which is the one that has its NumPy and OpenCV.
func python(t *testing.T, script string) string {
	t.Helper()
	t.Setenv("no_proxy", "*")
	return string(command(t, "/usr/bin/python3", "-c", "import signal; signal.alarm(60)\n"+script))
}

func TestNumPyReadsExactGradientsWithTheDocumentedLines(t *testing.T) {
	frame := noise(161, 120)
	input := filepath.Join(t.TempDir(), "frame.raw")
	if err := os.WriteFile(input, frame.Pix, 0o600); err != nil {
		t.Fatal(err)
	}
	r := start(t, Options{Pipeline: "sobel"}, paced(cycle(frame), 30))
	// The recipe ends inside its loop, so these lines run for each frame.
	output := python(t, "seen = 0\n"+r.recipe("/stream.npy")+fmt.Sprintf(`
    import cv2
    image = np.fromfile(%q, np.uint8).reshape(120, 161)
    for got, order in (gx, (1, 0)), (gy, (0, 1)):
        want = cv2.Sobel(image, cv2.CV_16S, *order, borderType=cv2.BORDER_REPLICATE)
        assert got.dtype == np.int16 and want.min() < -255 and np.array_equal(got, want)
    seen += 1
    if seen == 5:
        print("exact")
        break
`, input))
	if !strings.HasSuffix(output, "exact\n") {
		t.Errorf("Python printed %q", output)
	}
}

func TestOpenCVReadsTheStreamWithTheDocumentedLines(t *testing.T) {
	r := start(t, Options{}, moving(160, 120))
	if output := python(t, r.recipe("/stream")+"    break\n"); output != "(120, 160, 3)\n" {
		t.Errorf("Python printed %q", output)
	}
}

// An emulator hides the client's window, so this test of it is among those that need a real kernel.
func TestLagBuildsInNeitherSocketBuffer(t *testing.T) {
	for _, size := range [][2]int{{160, 120}, {640, 480}, {1280, 720}} {
		t.Run(fmt.Sprint(size[0]), func(t *testing.T) {
			t.Parallel()
			r := start(t, Options{}, paced(demo(t, pattern.Options{Width: size[0], Height: size[1]}), 30))
			parts := r.follow("/stream")
			size, old := readPart(t, parts).size, oldFramesAfterStall(r, parts)
			t.Logf("%d old frames of about %d bytes", old, size)
			// The client's window hides about the first 20 kB that it stores.
			if old > 5+20000/size {
				t.Errorf("%d old frames", old)
			}
		})
	}
}

func TestEveryInterfaceGetsAReadyURLWithAMadeUpToken(t *testing.T) {
	if !isolated(t) {
		return
	}
	command(t, "ip", "link", "add", "near", "type", "veth", "peer", "name", "far")
	command(t, "ip", "address", "add", "192.0.2.7/24", "dev", "near")
	command(t, "ip", "link", "set", "near", "up")
	command(t, "ip", "link", "set", "far", "up")
	r := start(t, Options{Listen: ":8080"}, newManual(stream.Frame{Width: 1, Height: 1, Stride: 1, Pix: []byte{0}}))
	machine, _ := os.Hostname()
	var want []string
	for _, host := range []string{"192.0.2.7", localName(machine), "127.0.0.1"} {
		if host != "localhost.local" {
			want = append(want, "http://"+host+":8080/?token="+r.token)
		}
	}
	eventually(t, "the link to come up", func() bool { return len(r.URLs()) > 1 })
	if got := r.URLs(); r.token == "" || !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
	r.base = "http://192.0.2.7:8080"
	if with, without := r.do("GET", "/?token="+r.token, ""), r.do("GET", "/", ""); with.status != http.StatusOK || without.status != http.StatusUnauthorized {
		t.Errorf("%d with the token, %d without", with.status, without.status)
	}
}

func TestTheDefaultBuildLinksNoWebRTC(t *testing.T) {
	deps, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	if err != nil || !bytes.Contains(deps, []byte("coder/websocket")) {
		t.Fatalf("go list: %v", err)
	}
	if bytes.Contains(deps, []byte("pion/webrtc")) || bytes.Contains(deps, []byte("openh264")) {
		t.Errorf("it links:\n%s", deps)
	}
}
