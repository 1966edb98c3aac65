package live_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/edgerow/edgerow/devices/live"
	"github.com/edgerow/edgerow/stream"
)

// flaky is a camera that is unplugged after two frames.
type flaky struct{ frames uint64 }

func (c *flaky) Next(context.Context) (stream.Frame, error) {
	if c.frames++; c.frames > 2 {
		return stream.Frame{}, errors.New("unplugged")
	}
	return stream.Frame{Width: 1, Height: 1, Pix: []byte{0}, Stride: 1, Sequence: c.frames - 1}, nil
}

func (*flaky) Close() error { return nil }

func ExampleReopen() {
	src := live.Reopen(func(context.Context) (stream.Source, error) {
		return new(flaky), nil // or camera.Open
	}, live.ReopenOptions{})
	defer src.Close()

	for shown := 0; shown < 4; {
		frame, err := src.Next(context.Background())
		if errors.Is(err, live.ErrNoSignal) {
			continue // a feed would show a notice
		} else if err != nil {
			return
		}
		fmt.Println("frame", frame.Sequence)
		shown++
	}
	// Output:
	// frame 0
	// frame 1
	// frame 2
	// frame 3
}

func ExamplePace() {
	src := live.Pace(new(flaky), stream.Rate{Num: 25, Den: 1})
	defer src.Close()
	frame, _ := src.Next(context.Background())
	fmt.Println(frame.Rate.PerSecond(), frame.Time.IsZero())
	// Output: 25 false
}
