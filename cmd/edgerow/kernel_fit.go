package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/edgerow/edgerow/cmd/internal/console"
	"github.com/edgerow/edgerow/cmd/internal/fit"
	"github.com/edgerow/edgerow/cmd/internal/job"
	"github.com/edgerow/edgerow/cmd/internal/option"
	"github.com/edgerow/edgerow/cmd/internal/usage"
	"github.com/edgerow/edgerow/stream"
)

// defocusLimit is the longest side of a grid, and the largest diameter, that defocus takes.
const defocusLimit = 65

func kernelFitCommand() *cobra.Command {
	options := fit.Options{Largest: 32, Border: stream.Replicate}
	var grid, output string
	cmd := &cobra.Command{
		Use:   "fit SHARP BLURRED [--grid RxC] [-o FILE]",
		Short: "Measure the blur of a picture, as the grid of diameters that defocus reads",
		Long: `Measure the blur of a picture, as the grid of diameters that defocus reads.

SHARP and BLURRED show the same scene from the same place, equally bright. For the
window around each point of the grid, fit finds the whole pillbox diameter that
brings SHARP closest to BLURRED, by least squares. If the pictures agree better
with a blur that varies between the points, as that of defocus does, it gives the
grid that fits that best.`,
		Example: `  edgerow kernel fit sharp.png blurred.png --grid 3x4 -o lens.txt
  edgerow run -i other.png -o blurred.png defocus=lens.txt`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("fit takes two pictures, the sharp one and then the blurred one, not %d", len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if options.Rows, options.Columns, err = parseGrid(grid); err != nil {
				return usage.Errorf("--grid %q: %w", grid, err)
			}
			if err := fit.CheckOutput(output, args); err != nil {
				return usage.Wrap(err)
			}
			options.Warn = console.New(cmd.ErrOrStderr()).Warn
			diameters, err := fit.Files(cmd.Context(), args[0], args[1], options)
			if err != nil {
				return err
			}
			return job.WriteLines(output, fit.Text(diameters), cmd.OutOrStdout())
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&grid, "grid", "3x3", "rows and columns of points, as `RxC`")
	flags.StringVarP(&output, "output", "o", "-", "the `FILE` to write the grid to")
	flags.Var(option.Integer(&options.Largest, 2, defocusLimit), "max-diameter", "the largest diameter to try")
	choiceFlag(flags, &options.Border, "border", "what lies beyond the picture", "replicate", "mirror", "reflect", "zero", "wrap")
	return cmd
}

func parseGrid(text string) (rows, columns int, err error) {
	first, second, _ := strings.Cut(strings.ToLower(text), "x")
	rows, rowsErr := strconv.Atoi(first)
	columns, columnsErr := strconv.Atoi(second)
	if errors.Join(rowsErr, columnsErr) != nil || min(rows, columns) < 1 || max(rows, columns) > defocusLimit {
		return 0, 0, fmt.Errorf("give rows and columns, each in 1..%d, as in 3x4", defocusLimit)
	}
	return rows, columns, nil
}
