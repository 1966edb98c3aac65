package job

import (
	"cmp"
	"io"

	"github.com/edgerow/edgerow/cmd/internal/source"
	"github.com/edgerow/edgerow/devices/file"
)

// outputs are the files of a run. Those that were not asked for are nil.
type outputs struct {
	frames        *file.Writer
	stats, points *lineFile
}

// createOutputs opens the files. The measurements of a run with no end are a log, to be followed and
// to outlast a failure, so they are added to their file as under serve.
func (r *Run) createOutputs(src *source.Source, endless bool, stdout io.Writer) (*outputs, error) {
	var o outputs
	var err error
	if r.Output != "" {
		o.frames, err = file.Create(r.Output, file.WriteOptions{Format: r.Format, Quality: r.Quality, Input: src.Path, Stdout: stdout})
	}
	openStats := createLines
	if endless {
		openStats = appendLines
	}
	if err == nil {
		o.stats, err = openStats(r.Appliance.Stats, stdout)
	}
	if err == nil {
		o.points, err = createLines(r.Points, stdout)
	}
	if err != nil {
		o.abort()
		return nil, err
	}
	return &o, nil
}

func (o *outputs) commit() error {
	if o.frames != nil {
		if err := o.frames.Commit(); err != nil {
			return err
		}
	}
	return cmp.Or(o.stats.commit(), o.points.commit())
}

// abort replaces no file that existed. After commit it does nothing.
func (o *outputs) abort() {
	if o.frames != nil {
		o.frames.Abort()
	}
	o.stats.abort()
	o.points.abort()
}
