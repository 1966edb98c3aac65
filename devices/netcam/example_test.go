package netcam_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/edgerow/edgerow/devices/netcam"
)

func ExampleOpen() {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, "YUV4MPEG2 W3 H2 F30:1 Cmono\nFRAME\nabcdef")
	}))
	defer server.Close()

	ctx := context.Background()
	src, err := netcam.Open(ctx, server.URL+"/stream.y4m", netcam.Options{SkipLate: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	defer src.Close()

	frame, err := src.Next(ctx)
	fmt.Println(frame.Width, frame.Height, frame.Pixels, err)
	// Output: 3 2 gray <nil>
}
