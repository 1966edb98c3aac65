package main

import (
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/edgerow/edgerow/cmd/internal/taps"
	"github.com/edgerow/edgerow/cmd/internal/usage"
	"github.com/edgerow/edgerow/devices/file"
	"github.com/edgerow/edgerow/stream"
)

func kernelCommand() *cobra.Command {
	var plot string
	cmd := &cobra.Command{
		Use:   "kernel STAGE [--plot FILE.png]",
		Short: "Show a stage's taps, their fixed-point form and error, and its frequency response",
		Example: `  edgerow kernel pillbox=5
  edgerow kernel gabor=3:angle=30 --plot gabor.png
  edgerow kernel correlate=my-kernel.csv`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("kernel takes one stage, as in \"edgerow kernel gaussian=2\", not %d arguments", len(args))
			}
			return nil
		},
		ValidArgsFunction: completeStage,
		RunE:              func(cmd *cobra.Command, args []string) error { return showKernel(cmd.OutOrStdout(), args[0], plot) },
	}
	cmd.Flags().StringVar(&plot, "plot", "", "also draw the kernel and its frequency response in this `FILE`; - writes only the PNG")
	cmd.AddCommand(kernelFitCommand())
	return cmd
}

func showKernel(out io.Writer, text, plot string) error {
	stages, err := stream.Parse(text)
	if err != nil {
		return err
	}
	if len(stages) > 1 {
		return usage.Errorf("kernel describes one stage, not a pipeline of %d; name just one, such as %s", len(stages), stages[0].Name())
	}
	kernel, err := stages[0].Kernel()
	if err != nil {
		return err
	}
	if plot != "" {
		if err := writePlot(plot, taps.Plot(stages[0].String(), kernel), out); err != nil || plot == "-" {
			return err
		}
	}
	return taps.Print(out, stages[0].String(), kernel)
}

func writePlot(path string, plot image.Image, stdout io.Writer) error {
	if extension := filepath.Ext(path); extension != "" && !strings.EqualFold(extension, ".png") {
		return usage.Errorf("--plot %s: the plot is a PNG; end the name in .png", path)
	}
	w, err := file.Create(path, file.WriteOptions{Format: "png", Stdout: stdout})
	if err != nil {
		return err
	}
	defer w.Abort()
	frame := stream.ImageFrame(plot, true)
	planes, err := stream.New(stream.Config{Width: frame.Width, Height: frame.Height, Pixels: frame.Pixels, Color: true})
	if err != nil {
		return err
	}
	if err := w.BeginFrame(frame, planes.Output()); err != nil {
		return err
	}
	if err := errors.Join(planes.Filter(frame, w), w.EndFrame()); err != nil {
		return err
	}
	return w.Commit()
}
