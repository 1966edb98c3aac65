package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/edgerow/edgerow/cmd/internal/bench"
	"github.com/edgerow/edgerow/cmd/internal/console"
	"github.com/edgerow/edgerow/cmd/internal/job"
	"github.com/edgerow/edgerow/cmd/internal/option"
	"github.com/edgerow/edgerow/cmd/internal/report"
	"github.com/edgerow/edgerow/stream"
)

func benchCommand() *cobra.Command {
	b := bench.Bench{Pipeline: job.Pipeline{Config: pipelineConfig(stream.Exact, 1)}}
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "bench [-i SOURCE] [--json] [PIPELINE]",
		Short: "Time a pipeline on this machine",
		Long: `Time a pipeline on this machine.

The figure is the median time to take the source's first frame from memory to a
whole result in memory. With no pipeline and no flag but --time, bench prints a
Markdown table of the usual pipelines, to paste into a report.`,
		Example: `  edgerow bench
  edgerow bench --size 640x480 --threads 4 gaussian=2,canny
  edgerow bench -i photo.jpg --json binomial=5,sobel,magnitude=l1`,
		Args:              onePipeline,
		ValidArgsFunction: completeStage,
		RunE: func(cmd *cobra.Command, args []string) error {
			bare := len(args) == 0
			cmd.Flags().Visit(func(f *pflag.Flag) { bare = bare && f.Name == "time" })
			if bare && !asJSON {
				return bench.Survey(cmd.Context(), cmd.OutOrStdout(), currentVersion(), b.Time)
			}
			b.Pipeline.Text, b.Pipeline.Config.Color = pipelineText(args), b.Source.Color
			result, err := b.Do(cmd.Context(), console.New(cmd.ErrOrStderr()))
			if err != nil {
				return err
			}
			if asJSON {
				return report.JSON(cmd.OutOrStdout(), result)
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), result)
			return err
		},
	}
	flags := cmd.Flags()
	sourceFlags(flags, &b.Source, "demo at 1920x1080")
	pipelineFlags(flags, &b.Pipeline.Config)
	flags.Var(option.Integer(&b.Frames, 0, bench.MostFrames), "frames", "time this many frames, however long they take")
	flags.Var(option.Duration(&b.Time), "time", "how long to go on timing (default 1s, and 250ms for each cell of the table)")
	jsonFlag(flags, &asJSON)
	return cmd
}
