package fit

import (
	"context"
	"fmt"
	"image"
	"os"
	"strings"

	"github.com/edgerow/edgerow/devices/file"
	"github.com/edgerow/edgerow/stream"
)

// mostPixels bounds a picture that is held whole, whatever its header claims.
const mostPixels = 1 << 27

// Files returns the grid of diameters that blurs the first frame of one file into that of another.
func Files(ctx context.Context, sharpPath, blurredPath string, o Options) ([][]int, error) {
	sharp, err := readLuma(ctx, sharpPath)
	if err != nil {
		return nil, err
	}
	blurred, err := readLuma(ctx, blurredPath)
	if err != nil {
		return nil, err
	}
	return grid(ctx, sharp, blurred, o)
}

func readLuma(ctx context.Context, path string) (*image.Gray, error) {
	source, err := file.Open(path, file.ReadOptions{})
	if err != nil {
		return nil, err
	}
	defer source.Close()
	frame, err := source.Next(ctx)
	if err != nil {
		return nil, err
	}
	if int64(frame.Width)*int64(frame.Height) > mostPixels {
		return nil, fmt.Errorf("%s is %dx%d, and the limit is %d million pixels; crop it", path, frame.Width, frame.Height, mostPixels/1_000_000)
	}
	luma, err := stream.New(stream.Config{Width: frame.Width, Height: frame.Height, Pixels: frame.Pixels})
	if err != nil {
		return nil, err
	}
	picture := image.NewGray(image.Rect(0, 0, frame.Width, frame.Height))
	return picture, luma.FilterInto(picture.Pix, frame)
}

// Text writes a grid as defocus reads it.
func Text(diameters [][]int) string {
	var text strings.Builder
	for _, row := range diameters {
		fmt.Fprintln(&text, strings.Trim(fmt.Sprintf("%2d", row), "[]"))
	}
	return text.String()
}

// CheckOutput refuses to write a grid over one of the pictures.
func CheckOutput(path string, pictures []string) error {
	output, err := os.Stat(path)
	for _, picture := range pictures {
		if input, inputErr := os.Stat(picture); err == nil && inputErr == nil && os.SameFile(input, output) {
			return fmt.Errorf("the grid would overwrite the picture %s; give -o another name", picture)
		}
	}
	return nil
}
