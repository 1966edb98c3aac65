package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/edgerow/edgerow/cmd/internal/report"
)

// version is set by the linker, with -X main.version=...
var version string

func currentVersion() report.Version { return report.NewVersion(version) }

func versionCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "version",
		Short: "Show the version, and the SIMD path in use",
		Example: `  edgerow version
  EDGEROW_SIMD=off edgerow version              # the plain Go path`,
		Args:              noArguments,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asJSON {
				return report.JSON(cmd.OutOrStdout(), currentVersion())
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), currentVersion())
			return err
		},
	}
	jsonFlag(cmd.Flags(), &asJSON)
	return cmd
}
