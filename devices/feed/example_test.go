package feed_test

import (
	"context"
	"fmt"
	"log"

	"github.com/edgerow/edgerow/devices/feed"
	"github.com/edgerow/edgerow/devices/live"
	"github.com/edgerow/edgerow/devices/pattern"
	"github.com/edgerow/edgerow/stream"
)

// Serve the demo pattern until its first frame has been measured.
func Example() {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()

	server, err := feed.Listen(feed.Options{
		Listen:   "127.0.0.1:0", // any free port: server.URLs() tells which
		Pipeline: "binomial=5,canny=40:120",
		Hooks: feed.Hooks{Frame: func(frame feed.Report) {
			fmt.Println("frame", frame.Sequence, "has edges:", frame.Values.Edges > 0)
			stop()
		}},
	})
	if err != nil {
		log.Print(err)
		return
	}
	defer server.Close()

	demo, err := pattern.Demo(pattern.Options{})
	if err != nil {
		log.Print(err)
		return
	}
	defer demo.Close()
	if err := server.Serve(ctx, live.Pace(demo, stream.Rate{})); err != nil {
		log.Print(err)
	}
	// Output: frame 0 has edges: true
}
