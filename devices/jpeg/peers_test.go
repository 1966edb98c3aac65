//go:build integration

package jpeg_test

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// run fails on any message too, since decoders only warn of damaged data.
func run(t *testing.T, input []byte, name string, args ...string) []byte {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var messages bytes.Buffer
	command := exec.CommandContext(ctx, name, args...)
	command.Stdin, command.Stderr = bytes.NewReader(input), &messages
	output, err := command.Output()
	if err != nil || messages.Len() > 0 {
		t.Fatalf("%s: %v\n%s", name, err, &messages)
	}
	return output
}

func readPNM(t *testing.T, file []byte) *picture {
	t.Helper()
	var kind, width, height int
	_, err := fmt.Sscanf(string(file[:min(len(file), 32)]), "P%d\n%d %d", &kind, &width, &height)
	must(t, err)
	planes := map[int]int{5: 1, 6: 3}[kind]
	return interleaved(width, height, planes, planes, file[len(file)-width*height*planes:])
}

func djpeg(t *testing.T, file []byte) *picture {
	t.Helper()
	return readPNM(t, run(t, file, "djpeg", "-pnm"))
}

// makePhotographs tiles four of scikit-image's photographs, and filters them with OpenCV.
const makePhotographs = `
import os, sys, cv2, numpy as np, skimage
from PIL import Image
folder = os.path.join(os.path.dirname(skimage.__file__), "data")
tiles = [np.array(Image.open(os.path.join(folder, name + ".png")).convert("RGB").resize((333, 251)))
         for name in ("astronaut", "camera", "coffee", "chelsea")]
color = cv2.cvtColor(np.vstack([np.hstack(tiles[:2]), np.hstack(tiles[2:])]), cv2.COLOR_RGB2BGR)
gray = cv2.cvtColor(color, cv2.COLOR_BGR2GRAY)
smooth = cv2.GaussianBlur(gray, (5, 5), 0)
gradient = cv2.add(*map(cv2.convertScaleAbs, cv2.spatialGradient(smooth)))
for name, picture in dict(color=color, gray=gray, edges=cv2.Canny(smooth, 50, 150), gradient=gradient).items():
    cv2.imwrite(os.path.join(sys.argv[1], name + ".pnm"), picture)
`

func TestSizeAndPSNRMatchLibjpegTurbo(t *testing.T) {
	folder := t.TempDir()
	run(t, nil, "/usr/bin/python3", "-c", makePhotographs, folder)
	for _, name := range []string{"edges", "gradient", "gray", "color"} {
		t.Run(name, func(t *testing.T) {
			source, err := os.ReadFile(filepath.Join(folder, name+".pnm"))
			must(t, err)
			p := readPNM(t, source)
			var sizeGap, below, above float64
			for quality := 1; quality <= 100; quality++ {
				ours := encode(t, p, quality)
				theirs := run(t, source, "cjpeg", "-baseline", "-dct", "int", "-sample", "1x1", "-quality", strconv.Itoa(quality))
				got, _ := compare(t, djpeg(t, ours), p)
				want, _ := compare(t, djpeg(t, theirs), p)
				gap := math.Abs(float64(len(ours))/float64(len(theirs)) - 1)
				if gap > 0.05 || math.Abs(got-want) > 0.3 {
					t.Errorf("quality %d: %d bytes at %.2f dB, but libjpeg-turbo has %d at %.2f", quality, len(ours), got, len(theirs), want)
				}
				if header := bytes.Index(theirs, []byte{0xff, 0xda}); !bytes.HasPrefix(ours, theirs[:header]) {
					t.Errorf("quality %d: the tables differ from libjpeg-turbo's", quality)
				}
				sizeGap, below, above = max(sizeGap, gap), min(below, got-want), max(above, got-want)
			}
			t.Logf("size within %.1f%%, PSNR %+.2f to %+.2f dB", 100*sizeGap, below, above)
		})
	}
}

// checkDecoder holds a decoder to image/jpeg, on hard cases and on sides up to the longest it takes.
func checkDecoder(t *testing.T, longest int, other func(file []byte, like *picture) *picture) {
	for _, planes := range []int{1, 3} {
		pictures := hardCases(planes)
		pictures["contours"] = paint(640, 360, planes, contours)
		for _, size := range [][2]int{{1, 1}, {7, 9}, {17, 8}, {longest, 2}, {2, longest}} {
			pictures[fmt.Sprint(size)] = paint(size[0], size[1], planes, slopes())
		}
		for name, p := range pictures {
			for _, quality := range []int{1, 80, 100} {
				// Inverse transforms may differ by 1 in each plane, and the colour conversion magnifies that.
				file := encode(t, p, quality)
				if _, worst := compare(t, other(file, p), decode(t, file)); worst > 1+planes {
					t.Errorf("%s with %d planes at quality %d: differs from image/jpeg by %d", name, planes, quality, worst)
				}
			}
		}
	}
}

// libjpegLimit is the longest side that libjpeg reads.
const libjpegLimit = 65500

func TestLibjpegTurboDecodes(t *testing.T) {
	checkDecoder(t, libjpegLimit, func(file []byte, _ *picture) *picture { return djpeg(t, file) })
}

func ffmpeg(t *testing.T, files []byte, planes int) []byte {
	t.Helper()
	codec := map[int]string{1: "pgm", 3: "ppm"}[planes]
	return run(t, files, "ffmpeg", strings.Fields("-v error -err_detect explode -f mjpeg -i - "+
		"-sws_flags accurate_rnd+full_chroma_int -f image2pipe -c:v "+codec+" -")...)
}

func TestFFmpegDecodes(t *testing.T) {
	checkDecoder(t, 65535, func(file []byte, like *picture) *picture { return readPNM(t, ffmpeg(t, file, len(like.planes))) })
}

func TestFFmpegReadsFramesAsMJPEG(t *testing.T) {
	var clip, want []byte
	for _, at := range []func(x, y, plane int) int{hills, contours, noise(2)} {
		file := encode(t, paint(99, 61, 1, at), 80)
		clip, want = append(clip, file...), append(want, ffmpeg(t, file, 1)...)
	}
	if got := ffmpeg(t, clip, 1); !bytes.Equal(got, want) {
		t.Errorf("the clip decodes to %d bytes that differ from the %d of its frames", len(got), len(want))
	}
}

const decodeInBrowser = `(async () => {
	const image = await createImageBitmap(await (await fetch("data:image/jpeg;base64,%s")).blob());
	const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
	canvas.drawImage(image, 0, 0);
	const pixels = canvas.getImageData(0, 0, image.width, image.height).data;
	return {Width: image.width, Height: image.height, RGBA: btoa(Array.from(pixels, v => String.fromCharCode(v)).join(""))};
})()`

func TestChromiumDecodes(t *testing.T) {
	path, err := exec.LookPath("chromium")
	must(t, err)
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(path), chromedp.Flag("no-sandbox", os.Geteuid() == 0)}
	for _, flag := range strings.Fields("headless disable-gpu disable-quic no-first-run " +
		"disable-background-networking disable-component-update disable-sync") {
		options = append(options, chromedp.Flag(flag, true))
	}
	ctx, stopTimer := context.WithTimeout(t.Context(), 5*time.Minute)
	defer stopTimer()
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	defer stopBrowser()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()

	checkDecoder(t, libjpegLimit, func(file []byte, like *picture) *picture {
		type decoded struct {
			Width, Height int
			RGBA          []byte
		}
		script := fmt.Sprintf(decodeInBrowser, base64.StdEncoding.EncodeToString(file))
		result, err := chromedp.Run(ctx, chromedp.Evaluate[decoded](script, chromedp.EvalAwaitPromise))
		must(t, err)
		return interleaved(result.Width, result.Height, len(like.planes), 4, result.RGBA)
	})
}

// interleaved reads pixels that are stride bytes apart.
func interleaved(width, height, planes, stride int, pix []byte) *picture {
	return paint(width, height, planes, func(x, y, c int) int { return int(pix[(y*width+x)*stride+c]) })
}
