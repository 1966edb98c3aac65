package pattern_test

import (
	"context"
	"fmt"
	"log"

	"github.com/edgerow/edgerow/devices/pattern"
)

func ExampleDemo() {
	source, err := pattern.Demo(pattern.Options{Width: 320, Height: 240, Color: true})
	if err != nil {
		log.Fatal(err)
	}
	frame, err := source.Next(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	row, err := frame.Row(0)
	fmt.Println(frame.Pixels, frame.Rate.PerSecond(), len(row), err)
	// Output: rgb24 30 960 <nil>
}
