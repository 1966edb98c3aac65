// Standin acts like rpicam-vid, for tests. Build it under that name and put it on the PATH.
//
// STANDIN_ALIGN is the row padding: 64 as on a Pi 4 (the default) or 128 as on a Pi 5. STANDIN_PID names a
// file for its process ID. STANDIN_FAULT is one of
//
//	none, busy, denied   it cannot get a camera
//	mute                 it never sends a frame
//	stall, die           it does so in the middle of the fourth frame
//	quiet                it does not log its buffers
//	shrink               the camera grants half the size
//
// In frame n, luma is x+3y+n, Cb is 100+x/2%50 and Cr is 150-y/2%50. Padding is 0xEE.
package main

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"
)

const cameras = `Available cameras
-----------------
0 : imx708 [4608x2592 10-bit RGGB] (/base/soc/i2c0mux/i2c@1/imx708@1a)
    Modes: 'SRGGB10_CSI2P' : 1536x864 [120.13 fps - (768, 432)/3072x1728 crop]
                             4608x2592 [14.35 fps - (0, 0)/4608x2592 crop]

1 : ov5647 [2592x1944 10-bit GBRG] (/base/soc/i2c0mux/i2c@0/ov5647@36)
    Modes: 'SGBRG10_CSI2P' : 1296x972 [46.34 fps - (0, 0)/2592x1944 crop]
`

var (
	list      = flag.Bool("list-cameras", false, "")
	camera    = flag.Int("camera", 0, "")
	width     = flag.Int("width", 640, "")
	height    = flag.Int("height", 480, "")
	rate      = flag.Float64("framerate", 30, "")
	verbose   = flag.Int("v", 1, "")
	timeout   = flag.Int("t", 5000, "")
	noPreview = flag.Bool("n", false, "")
	flush     = flag.Bool("flush", false, "")
	codec     = flag.String("codec", "h264", "")
	output    = flag.String("o", "", "")

	fault = os.Getenv("STANDIN_FAULT")
)

func main() {
	flag.Parse()
	// Only SIGKILL is sure to end a stalled rpicam-vid. The timer cleans up after a test that failed.
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGPIPE)
	time.AfterFunc(2*time.Minute, func() { os.Exit(3) })
	if path := os.Getenv("STANDIN_PID"); path != "" {
		if err := os.WriteFile(path, []byte(strconv.Itoa(os.Getpid())), 0o600); err != nil {
			fail(err.Error())
		}
	}
	switch {
	case *list && fault == "none":
		fmt.Println("No cameras available!")
	case *list:
		fmt.Print(cameras)
	case fault == "denied":
		logf("[0:00:01.1] [9] ERROR MediaDevice media_device.cpp:483 Failed to open media device at /dev/media0: Permission denied")
		fail("no cameras available")
	case fault == "none":
		fail("no cameras available")
	case fault == "busy":
		fail("failed to acquire camera /base/soc/i2c0mux/i2c@1/imx708@1a")
	case *camera > 1:
		fail("selected camera is not available")
	case *timeout != 0 || !*noPreview || !*flush || *codec != "yuv420" || *output != "-":
		fail("these options would not give an endless raw stream")
	default:
		record()
	}
}

func record() {
	w, h := *width, *height
	if fault == "shrink" {
		w, h = w/2, h/2
	}
	logf("[0:00:01.2] [9]  INFO Camera camera.cpp:1215 configuring streams: (0) %dx%d-YUV420/sYCC (1) 1536x864-SBGGR10_CSI2P/RAW", w, h)
	if fault == "mute" {
		stall()
	}
	align, _ := strconv.Atoi(cmp.Or(os.Getenv("STANDIN_ALIGN"), "64"))
	stride := (w + align - 1) / align * align
	frame := bytes.Repeat([]byte{0xEE}, stride*h*3/2)
	tick := time.Tick(time.Duration(float64(time.Second) / *rate))
	for n := 0; ; n++ {
		paint(frame, w, h, stride, n)
		if *verbose >= 2 && fault != "quiet" {
			logf("Viewfinder frame %d\nFileOutput: output buffer %p size %d", n, frame, len(frame))
		}
		if n == 3 && (fault == "stall" || fault == "die") {
			os.Stdout.Write(frame[:len(frame)/3])
			if fault == "die" {
				fail("failed to queue request")
			}
			stall()
		}
		os.Stdout.Write(frame)
		<-tick
	}
}

func paint(frame []byte, w, h, stride, n int) {
	cb, cr := frame[stride*h:], frame[stride*h+stride/2*h/2:]
	for y := range h {
		for x := range w {
			frame[y*stride+x] = byte(x + 3*y + n)
			cb[y/2*stride/2+x/2], cr[y/2*stride/2+x/2] = byte(100+x/2%50), byte(150-y/2%50)
		}
	}
}

func stall() {
	for range time.Tick(time.Second) {
		logf("ERROR: Device timeout detected, attempting a restart!!!")
	}
}

func logf(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }

func fail(message string) {
	logf("ERROR: *** %s ***", message)
	os.Exit(255)
}
