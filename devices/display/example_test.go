package display_test

import (
	"fmt"
	"image"
	"log"

	"periph.io/x/conn/v3/display/displaytest"

	"github.com/edgerow/edgerow/devices/display"
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

// A line of one pixel is still at full brightness after shrinking to a quarter.
func ExampleSink() {
	panel := &displaytest.Drawer{Img: image.NewNRGBA(image.Rect(0, 0, 2, 1))} // or an ST7789
	sink := display.NewSink(panel, display.Options{})

	format := stream.Format{Width: 8, Height: 1, Kind: stream.Scalar, Channels: 1, Samples: fixedpoint.Byte()}
	if err := sink.BeginFrame(stream.Frame{}, format); err != nil {
		log.Fatal(err)
	}
	if err := sink.WriteRow(stream.Row{Planes: [][]byte{{0, 0, 0, 0, 0, 255, 0, 0}}}); err != nil {
		log.Fatal(err)
	}
	if err := sink.EndFrame(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(panel.Img.At(0, 0), panel.Img.At(1, 0))
	// Output: {0 0 0 255} {255 255 255 255}
}

func ExampleParseSpec() {
	options, err := display.ParseSpec("st7789:320x240:backlight=GPIO24")
	if err != nil {
		log.Fatal(err)
	}
	// display.OpenST7789(options) would now open the panel.
	fmt.Println(options.Width, options.Height, options.DC, options.Backlight)
	// Output: 320 240 GPIO25 GPIO24
}
