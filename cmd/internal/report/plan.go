package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/edgerow/edgerow/stream"
)

// Plan writes a pipeline's plan as a table, with its totals below.
func Plan(w io.Writer, config stream.Config, plan stream.Plan) error {
	steps := slices.Clone(plan.Stages)
	if plan.Input != nil {
		steps = slices.Insert(steps, 0, *plan.Input)
		steps[0].Stage = "(from " + steps[0].Stage + ")"
	}
	if plan.View != nil {
		steps = append(steps, *plan.View)
		steps[len(steps)-1].Stage = "(view " + plan.View.Stage + ")"
	}
	rows := [][]string{{"stage", "size", "gives", "lane", "range", "fraction bits", "ring rows", "memory", "path"}}
	var holders []string
	for _, s := range steps {
		rows = append(rows, []string{
			s.Stage, fmt.Sprintf("%dx%d", s.Width, s.Height), pixel(s), s.Lane, number(s.Min) + ".." + number(s.Max),
			strconv.Itoa(s.FractionBits), strconv.Itoa(s.RingRows), byteCount(s.MemoryBytes), s.Path,
		})
		if s.HoldsFrame {
			holders = append(holders, s.Stage)
		}
	}
	var p page
	p.printf("%dx%d %v, %s, SIMD %s\n\n", config.Width, config.Height, config.Pixels, Count(plan.Threads, "thread"), plan.SIMD)
	p.table("", rows)
	p.printf("\n")
	p.paragraph("memory  ", fmt.Sprintf("%s (%d bytes), %s", byteCount(plan.MemoryBytes), plan.MemoryBytes, growth(holders)))
	p.paragraph("delay   ", fmt.Sprintf("%s: the first row leaves when source row %d arrives", Count(plan.DelayRows, "row"), plan.DelayRows))
	p.paragraph("cost    ", fmt.Sprintf("about %.0f operations a pixel", plan.Cost))
	p.paragraph("frames  ", holding(holders, config.View))
	return p.send(w)
}

func pixel(s stream.StagePlan) string {
	text := string(s.Kind)
	if s.Kind == stream.Stack {
		text += " of " + strconv.Itoa(s.Channels)
	}
	if s.Color {
		text += ", RGB"
	}
	return text
}

func growth(holders []string) string {
	if len(holders) > 0 {
		return "which grows with the height"
	}
	return "however tall the frame grows"
}

func holding(holders []string, view stream.View) string {
	text := "No stage holds a frame."
	if len(holders) > 0 {
		text = "A whole frame is held by " + strings.Join(holders, " and by ") + "."
	}
	if view != stream.Exact && view != stream.Plain {
		text += " The view holds the first one, to learn its peak."
	}
	return text + " Outside the pipeline, frames are held by a camera's buffers, by decoders of compressed pictures such as PNG and JPEG, and by the feed."
}

// number gives a bound in true units, with two decimals at most.
func number(value float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', 2, 64), "0"), ".")
}

func byteCount(n int64) string {
	switch {
	case n < 1<<10:
		return fmt.Sprintf("%d B", n)
	case n < 1<<20:
		return fmt.Sprintf("%.1f KiB", float64(n)/(1<<10))
	}
	return fmt.Sprintf("%.1f MiB", float64(n)/(1<<20))
}
