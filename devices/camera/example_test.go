package camera_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/edgerow/edgerow/devices/camera"
)

func ExampleOpen() {
	ctx := context.Background()
	src, err := camera.Open(ctx, "camera", camera.Options{Width: 1280, Height: 720})
	if errors.Is(err, camera.ErrNoCamera) {
		fmt.Println("nothing to look through")
		return
	} else if err != nil {
		log.Fatal(err)
	}
	defer src.Close()

	frame, err := src.Next(ctx)
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(frame.Width, frame.Height, frame.Pixels, frame.Time)
}

func ExampleList() {
	cameras, err := camera.List(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range cameras {
		fmt.Println(c.Name, c.Model, c.Modes)
	}
}

func ExampleIsName() {
	fmt.Println(camera.IsName("rpicam:1"), camera.IsName("/dev/video0"), camera.IsName("clip.y4m"))
	// Output: true true false
}
