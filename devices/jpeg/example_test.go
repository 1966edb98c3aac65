package jpeg_test

import (
	"bytes"
	"fmt"
	"image"
	_ "image/jpeg"
	"log"

	"github.com/edgerow/edgerow/devices/jpeg"
	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

// An encoder is usually the sink of stream.Run. Here it gets its rows directly.
func ExampleEncoder() {
	var file bytes.Buffer
	encoder := jpeg.NewEncoder(&file, jpeg.Options{Quality: 90})

	format := stream.Format{Width: 64, Height: 48, Kind: stream.Scalar, Channels: 1, Samples: fixedpoint.Byte()}
	if err := encoder.BeginFrame(stream.Frame{}, format); err != nil {
		log.Fatal(err)
	}
	for y := range format.Height {
		row := make([]byte, format.Width)
		row[y] = 255
		if err := encoder.WriteRow(stream.Row{Y: y, Planes: [][]byte{row}}); err != nil {
			log.Fatal(err)
		}
	}
	if err := encoder.EndFrame(); err != nil {
		log.Fatal(err)
	}

	picture, kind, err := image.Decode(&file)
	if err != nil {
		log.Fatal(err)
	}
	gray := picture.(*image.Gray)
	fmt.Println(kind, gray.Rect.Size(), gray.GrayAt(20, 20).Y > 240, gray.GrayAt(22, 20).Y > 15)
	// Output: jpeg (64,48) true false
}
