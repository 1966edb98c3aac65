package main

import (
	"github.com/spf13/cobra"

	"github.com/edgerow/edgerow/cmd/internal/console"
	"github.com/edgerow/edgerow/cmd/internal/job"
)

func recordCommand() *cobra.Command {
	var record job.Record
	cmd := &cobra.Command{
		Use:   "record [-i SOURCE] -o FILE",
		Short: "Store unfiltered frames for replay",
		Long: `Store unfiltered frames for replay, as Y4M.

A replay gives bit for bit what the live run gave. Whatever stops a recording,
every whole frame can be read.`,
		Example: `  edgerow record -i camera --frames 300 -o line.y4m
  edgerow serve -i line.y4m                     # replay it`,
		Args:              noArguments,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, stop := untilSignal(cmd.Context())
			defer stop()
			return record.Do(ctx, cmd.OutOrStdout(), console.New(cmd.ErrOrStderr()))
		},
	}
	flags := cmd.Flags()
	playFlags(flags, &record.Source, &record.Frames)
	flags.StringVarP(&record.Output, "output", "o", "", "the Y4M `FILE`, or -")
	flags.BoolVar(&record.Force, "force", false, "overwrite a recording that exists")
	return cmd
}
