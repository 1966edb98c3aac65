package file_test

import (
	"context"
	"errors"
	"log"
	"os"
	"strings"

	"github.com/edgerow/edgerow/devices/file"
	"github.com/edgerow/edgerow/stream"
)

// Crop a picture from standard input, and write it to standard output. Paths work the same way.
func Example() {
	crop := func() error {
		source, err := file.Open("-", file.ReadOptions{Stdin: strings.NewReader("P5 7 1 255\nedgerow")})
		if err != nil {
			return err
		}
		defer source.Close()
		out, err := file.Create("-", file.WriteOptions{Format: "pgm", Stdout: os.Stdout})
		if err != nil {
			return err
		}
		defer out.Abort()
		stages, err := stream.Parse("crop=4:0:3:1")
		if err != nil {
			return err
		}
		err = stream.Run(context.Background(), source, out, stream.Config{View: stream.Plain}, stages...)
		if err != nil && !errors.Is(err, file.ErrTornFrame) {
			return err
		}
		return out.Commit()
	}
	if err := crop(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// P5
	// 3 1
	// 255
	// row
}
