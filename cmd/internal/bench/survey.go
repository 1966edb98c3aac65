package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/edgerow/edgerow/cmd/internal/console"
	"github.com/edgerow/edgerow/cmd/internal/job"
	"github.com/edgerow/edgerow/cmd/internal/option"
	"github.com/edgerow/edgerow/cmd/internal/report"
	"github.com/edgerow/edgerow/cmd/internal/source"
	"github.com/edgerow/edgerow/devices/jpeg"
	"github.com/edgerow/edgerow/stream"
)

const (
	gradient = "binomial=5,sobel,magnitude=l1"
	edges    = "binomial=5,canny"
)

// column is one frame size at one number of threads.
type column struct {
	frame   stream.Frame
	threads int
}

// Survey writes a Markdown report of this machine and its times, a line as each is known. Each cell is
// timed for while, or for a quarter of a second if that is 0.
func Survey(ctx context.Context, w io.Writer, version report.Version, while time.Duration) error {
	while = cmp.Or(while, 250*time.Millisecond)
	var columns []column
	titles := []string{"ms a frame, median"}
	for _, size := range []option.Size{{Width: 640, Height: 480}, {Width: 1920, Height: 1080}} {
		frame, err := firstFrame(ctx, source.Options{Name: "demo", Size: size}, console.New(io.Discard))
		if err != nil {
			return err
		}
		for _, threads := range slices.Compact([]int{1, min(runtime.GOMAXPROCS(0), job.MostThreads)}) {
			columns = append(columns, column{frame, threads})
			titles = append(titles, fmt.Sprintf("%v, %s", size, report.Count(threads, "thread")))
		}
	}
	m := describeMachine(os.DirFS("/"))
	_, err := fmt.Fprintf(w, "- Board: %s\n- CPU: %s, %s\n- OS: %s\n- Version: %v\n- Picture: the first frame of `demo`\n\n| %s |\n| ---%s |\n",
		m.board, m.cpu, report.Count(runtime.NumCPU(), "core"), m.system, version,
		strings.Join(titles, " | "), strings.Repeat(" | ---:", len(columns)))

	line := func(title string, cell func(column) (string, error)) {
		cells := []string{title}
		for _, c := range columns {
			if err == nil {
				var text string
				text, err = cell(c)
				cells = append(cells, text)
			}
		}
		if err == nil {
			_, err = fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | "))
		}
	}
	for _, text := range []string{"binomial=5", gradient, "binomial=5,laplacian", "gaussian=2", edges} {
		line("`"+text+"`", func(c column) (string, error) { return c.filter(text, while) })
	}
	line("JPEG of the edges", func(c column) (string, error) { return c.encode(edges, while) })
	line("JPEG of the gradient", func(c column) (string, error) { return c.encode(gradient, while) })
	return err
}

func (c column) filter(text string, while time.Duration) (string, error) {
	b := Bench{Pipeline: job.Pipeline{Text: text, Config: stream.Config{Threads: c.threads}}, Time: while}
	result, err := b.measure(c.frame)
	return fmt.Sprintf("%.2f", result.Median), err
}

// encode times the JPEG encoder alone, which has one thread, on a pipeline's result.
func (c column) encode(text string, while time.Duration) (string, error) {
	if c.threads > 1 {
		return "", nil
	}
	pipeline, err := stream.Build(text, stream.Config{Width: c.frame.Width, Height: c.frame.Height, View: stream.Plain})
	if err != nil {
		return "", err
	}
	format := pipeline.Output()
	view := make([]byte, format.Width*format.Height)
	if err := pipeline.FilterInto(view, c.frame); err != nil {
		return "", err
	}
	encoder, planes := jpeg.NewEncoder(io.Discard, jpeg.Options{}), make([][]byte, 1)
	times, err := repeat(0, while, func() error {
		err := encoder.BeginFrame(c.frame, format)
		for y := 0; y < format.Height && err == nil; y++ {
			planes[0] = view[y*format.Width:][:format.Width]
			err = encoder.WriteRow(stream.Row{Y: y, Planes: planes})
		}
		return cmp.Or(err, encoder.EndFrame())
	})
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%.2f", times.median()), nil
}
