package job

import (
	"context"
	"io"

	"github.com/edgerow/edgerow/cmd/internal/console"
	"github.com/edgerow/edgerow/cmd/internal/source"
	"github.com/edgerow/edgerow/devices/file"
	"github.com/edgerow/edgerow/stream"
)

// Run filters a source into an output.
type Run struct {
	Source         source.Options
	Frames         int
	Pipeline       Pipeline
	Output, Format string
	Quality        int
	Points         string
	Appliance      Appliance
}

// Do runs the job.
func (r Run) Do(ctx context.Context, stdout io.Writer, con *console.Console) error {
	stages, err := r.Pipeline.Check()
	if err != nil {
		return err
	}
	src, err := source.Open(ctx, r.Source, con)
	if err != nil {
		return err
	}
	defer src.Close()
	out, err := file.Create(r.Output, file.WriteOptions{Format: r.Format, Quality: r.Quality, Rate: r.Source.Rate, Input: src.Path, Stdout: stdout})
	if err != nil {
		return err
	}
	defer out.Abort()
	config := r.Pipeline.Config
	if out.Exact() {
		config.View = stream.Exact
	}
	if err := stream.Run(ctx, source.Limit(src, r.Frames), out, config, stages...); err != nil {
		return err
	}
	return out.Commit()
}
