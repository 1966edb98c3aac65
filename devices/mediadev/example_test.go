package mediadev_test

import (
	"context"
	"fmt"
	"image"
	"log"

	"github.com/pion/mediadevices/pkg/driver"
	_ "github.com/pion/mediadevices/pkg/driver/videotest" // registers a driver of colour bars
	"github.com/pion/mediadevices/pkg/io/video"
	"github.com/pion/mediadevices/pkg/prop"

	"github.com/edgerow/edgerow/devices/mediadev"
	"github.com/edgerow/edgerow/stream"
)

// step is a video that goes from black to gray halfway across.
var step = video.ReaderFunc(func() (image.Image, func(), error) {
	return &image.Gray{Pix: []byte{0, 0, 0, 50, 50, 50}, Stride: 6, Rect: image.Rect(0, 0, 6, 1)}, func() {}, nil
})

func ExampleOpen() {
	drivers := driver.GetManager().Query(func(d driver.Driver) bool { return d.Info().Label == "VideoTest" })
	src, err := mediadev.Open(drivers[0], prop.Media{}, mediadev.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer src.Close()

	frame, err := src.Next(context.Background())
	fmt.Println(frame.Width, frame.Height, frame.Pixels, frame.Rate.PerSecond(), err)
	// Output: 640 480 gray 30 <nil>
}

func ExampleNewSource() {
	src := mediadev.NewSource(step, mediadev.Options{})
	defer src.Close()

	frame, err := src.Next(context.Background())
	fmt.Printf("%d %v\n", frame.Pix, err)
	// Output: [0 0 0 50 50 50] <nil>
}

func ExampleTransform() {
	stages, err := stream.Parse("sobel,magnitude")
	if err != nil {
		log.Fatal(err)
	}
	edges := mediadev.Transform(mediadev.TransformOptions{}, stages...)

	// With a track from GetUserMedia, this is track.Transform(edges).
	img, release, err := edges(step).Read()
	if err != nil {
		log.Fatal(err)
	}
	defer release()
	fmt.Printf("%d\n", img.(*image.YCbCr).Y)
	// Output: [0 0 200 200 0 0]
}
