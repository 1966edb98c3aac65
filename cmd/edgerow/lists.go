package main

import (
	"github.com/spf13/cobra"

	"github.com/edgerow/edgerow/cmd/internal/report"
	"github.com/edgerow/edgerow/cmd/internal/usage"
	"github.com/edgerow/edgerow/stream"
)

func stagesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "stages [NAME]",
		Short: "List the stages, or describe one",
		Example: `  edgerow stages
  edgerow stages canny
  edgerow stages --json`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeStage,
		RunE: func(cmd *cobra.Command, args []string) error {
			out := cmd.OutOrStdout()
			if len(args) == 0 {
				if asJSON {
					return report.JSON(out, stream.Catalog())
				}
				return report.Catalog(out, stream.Catalog())
			}
			stage, err := report.FindStage(args[0])
			switch {
			case err != nil:
				return usage.Wrap(err)
			case asJSON:
				return report.JSON(out, stage)
			}
			return report.Stage(out, stage)
		},
	}
	jsonFlag(cmd.Flags(), &asJSON)
	return cmd
}

func devicesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "devices",
		Short: "List the cameras, their modes, and the pins",
		Example: `  edgerow devices
  edgerow devices --json`,
		Args:              noArguments,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			found := report.FindDevices(cmd.Context())
			if asJSON {
				return report.JSON(cmd.OutOrStdout(), found)
			}
			return found.Write(cmd.OutOrStdout())
		},
	}
	jsonFlag(cmd.Flags(), &asJSON)
	return cmd
}
