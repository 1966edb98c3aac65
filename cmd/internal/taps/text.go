// Package taps shows a stage's kernel, as text and as a plot.
package taps

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/edgerow/edgerow/stream"
)

// largestShown is the longest side at which a kernel of two passes is also printed whole.
const largestShown = 9

// Print writes the real and the fixed-point taps with their sums, and what they guarantee.
func Print(out io.Writer, stage string, k stream.Kernel) error {
	var text strings.Builder
	width, height := size(k)
	twoPasses := k.Passes[0].Channel < 0
	separable, runs := "yes", "in one pass"
	if !k.Separable {
		separable = "no"
	}
	if twoPasses {
		runs = "down the columns, then along the rows"
	}
	if twoPasses && !k.Separable {
		runs += ", as a sum of separable parts"
	}
	fmt.Fprintf(&text, "stage      %s\n", stage)
	fmt.Fprintf(&text, "size       %dx%d, as it lies on the picture, with the pixel at column %d, row %d\n", width, height, k.Left+1, k.Top+1)
	fmt.Fprintf(&text, "separable  %s; it runs %s\n", separable, runs)
	fmt.Fprintf(&text, "result     %v\n", k.Result)
	fmt.Fprintf(&text, "error      %s\n", errorBound(k.MaxError))

	for c, kernel := range k.Taps {
		if !twoPasses || max(width, height) <= largestShown {
			fmt.Fprintf(&text, "\n%sreal taps, sum %s\n", channelLabel(k, c), sumOfReal(kernel))
			table(&text, cells(kernel, realFormat(kernel)))
		}
		if !twoPasses {
			pass := k.Passes[c]
			fmt.Fprintf(&text, "\n%sfixed-point taps, divided by %s, sum %d\n", channelLabel(k, c), divisor(pass), sumOfFixed(pass))
			table(&text, cells(pass.Fixed, "%d"))
		}
	}
	if twoPasses {
		printPasses(&text, k, -1, "down the columns", k.Top)
		for c := range k.Taps {
			printPasses(&text, k, c, channelLabel(k, c)+"along the rows", k.Left)
		}
	}
	_, err := io.WriteString(out, text.String())
	return err
}

// printPasses sets the passes of one channel side by side, with a line for each tap.
func printPasses(text *strings.Builder, k stream.Kernel, channel int, title string, before int) {
	several := slices.ContainsFunc(k.Passes, func(p stream.KernelPass) bool { return p.Column > 0 })
	var columns [][]string
	var names []string
	for _, pass := range k.Passes {
		if pass.Channel != channel {
			continue
		}
		name := ""
		if several {
			name = fmt.Sprintf("%c ", 'A'+pass.Column)
			names = append(names, name[:1])
		}
		columns = append(columns,
			slices.Concat([]string{name + "real"}, cells(pass.Real, realFormat(pass.Real))[0], []string{sumOfReal(pass.Real), ""}),
			slices.Concat([]string{name + "fixed"}, cells(pass.Fixed, "%d")[0], []string{fmt.Sprint(sumOfFixed(pass)), divisor(pass)}))
	}
	rows := make([][]string, len(columns[0]))
	for j := range rows {
		rows[j] = []string{fmt.Sprint(j - 1 - before)}
		for _, column := range columns {
			rows[j] = append(rows[j], column[j])
		}
	}
	rows[0][0], rows[len(rows)-2][0], rows[len(rows)-1][0] = "offset", "sum", "divisor"
	if several && channel >= 0 {
		title += " of " + strings.Join(names, " + ")
	}
	fmt.Fprintf(text, "\n%s\n", title)
	table(text, rows)
}

func size(k stream.Kernel) (width, height int) { return len(k.Taps[0][0]), len(k.Taps[0]) }

func channelLabel(k stream.Kernel, channel int) string {
	if len(k.Taps) == 1 {
		return ""
	}
	return "xy"[channel:channel+1] + " component: "
}

func table(text *strings.Builder, rows [][]string) {
	w := tabwriter.NewWriter(text, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t")+"\t")
	}
	_ = w.Flush() // a strings.Builder never fails
}

func cells[T int32 | float64](rows [][]T, format string) [][]string {
	out := make([][]string, len(rows))
	for j, row := range rows {
		for _, tap := range row {
			cell := fmt.Sprintf(format, tap)
			if strings.Trim(cell, "-0.e+") == "" {
				cell = strings.TrimPrefix(cell, "-")
			}
			out[j] = append(out[j], cell)
		}
	}
	return out
}

func peakOf(rows [][]float64) (peak float64) {
	for _, tap := range slices.Concat(rows...) {
		peak = max(peak, math.Abs(tap))
	}
	return peak
}

// realFormat gives whole taps no decimals, and the largest of others at least five digits.
func realFormat(rows [][]float64) string {
	switch peak := peakOf(rows); {
	case !slices.ContainsFunc(slices.Concat(rows...), func(tap float64) bool { return tap != math.Trunc(tap) }):
		return "%.0f"
	case peak < 1e-4:
		return "%.4e"
	default:
		return fmt.Sprintf("%%.%df", max(6, 4-int(math.Floor(math.Log10(peak)))))
	}
}

// sumOfReal leaves out what is only the rounding of floats.
func sumOfReal(rows [][]float64) string {
	var sum float64
	for _, tap := range slices.Concat(rows...) {
		sum += tap
	}
	if math.Abs(sum) < 1e-11*peakOf(rows) {
		sum = 0
	}
	return fmt.Sprintf("%.7g", sum)
}

func sumOfFixed(pass stream.KernelPass) (sum int64) {
	for _, tap := range slices.Concat(pass.Fixed...) {
		sum += int64(tap)
	}
	return sum
}

func divisor(pass stream.KernelPass) string { return fmt.Sprintf("%.10g", pass.Divisor) }

// errorBound rounds up, so that its three digits are still a bound.
func errorBound(bound float64) string {
	if bound == 0 {
		return "0: every result is exact"
	}
	unit := math.Pow(10, math.Floor(math.Log10(bound))-2)
	return fmt.Sprintf("at most %.3g in the worst case on an 8-bit picture, rounding included", math.Ceil(bound/unit-1e-9)*unit)
}
