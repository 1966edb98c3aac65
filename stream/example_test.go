package stream_test

import (
	"fmt"
	"image"
	"log"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

// Push rows in, and rows come out as soon as they can: here, one row later.
func Example() {
	p, err := stream.Build("sobel,x", stream.Config{Width: 4, Height: 3})
	if err != nil {
		log.Fatal(err)
	}
	show := stream.RowFunc(func(row stream.Row) error {
		fmt.Println("  out", row.Y, row.Int16(0))
		return nil
	})
	for y := range 3 {
		fmt.Println("in", y)
		if err := p.Push([]byte{90, 90, 10, 10}, show); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// in 0
	// in 1
	//   out 0 [0 -320 -320 0]
	// in 2
	//   out 1 [0 -320 -320 0]
	//   out 2 [0 -320 -320 0]
}

func ExampleFilterImage() {
	picture := image.NewGray(image.Rect(0, 0, 8, 2))
	copy(picture.Pix, []byte{0, 0, 0, 100, 200, 200, 200, 200, 0, 0, 0, 100, 200, 200, 200, 200})

	stages, err := stream.Parse("canny=50:150")
	if err != nil {
		log.Fatal(err)
	}
	edges, err := stream.FilterImage(picture, stream.Config{}, stages...)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", edges.(*image.Gray).Pix[:8])
	// Output: [0 0 0 255 0 0 0 0]
}

// A stage of your own, here a 3×3 maximum, joins the built-in ones.
func ExampleNewStage() {
	dilate := stream.NewStage("dilate", func(in stream.Format) (stream.Step, error) {
		if in.Samples.Lane() != fixedpoint.Uint8 {
			return stream.Step{}, fmt.Errorf("needs 8-bit rows, not %v", in.Samples)
		}
		return stream.Step{Output: in, Radius: 1, Row: func(dst stream.Row, src stream.Window) {
			for p, out := range dst.Planes {
				clear(out)
				for dy := -1; dy <= 1; dy++ {
					row := src.Row(dy).Planes[p]
					for x := range out {
						out[x] = max(out[x], row[x], row[x+1], row[x+2])
					}
				}
			}
		}}, nil
	})
	stages, err := stream.Parse("threshold=100")
	if err != nil {
		log.Fatal(err)
	}
	p, err := stream.New(stream.Config{Width: 5, Height: 1}, append(stages, dilate)...)
	if err != nil {
		log.Fatal(err)
	}
	result := make([]byte, 5)
	if err := p.FilterInto(result, stream.Frame{Width: 5, Height: 1, Stride: 5, Pix: []byte{0, 0, 180, 0, 0}}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", result)
	// Output: [0 255 255 255 0]
}

func ExamplePipeline_Plan() {
	p, err := stream.Build("binomial=5,sobel,magnitude", stream.Config{Width: 1920, Height: 1080})
	if err != nil {
		log.Fatal(err)
	}
	for _, stage := range p.Plan().Stages {
		fmt.Println(stage.Stage, stage.Kind, stage.Lane, stage.Min, stage.Max)
	}
	fmt.Println("delay", p.Plan().DelayRows)
	// Output:
	// binomial=5 scalar uint8 0 255
	// sobel vector int16 -1020 1020
	// magnitude scalar int16 0 1443
	// delay 3
}

func ExampleParse_mistake() {
	_, err := stream.Parse("binomial=4")
	fmt.Println(err)
	// Output: stage 1, "binomial=4": taps must be an odd number in 3..13, not "4"; use 3 or 5
}
