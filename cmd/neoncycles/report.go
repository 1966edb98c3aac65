package main

import (
	"fmt"
	"strings"
)

// pipeline lists the loops that each of its pixels goes through, and how often.
type pipeline struct {
	name  string
	loops map[string]float64
}

var pipelines = []pipeline{
	{"`binomial=5`", map[string]float64{"binomial5": 1}},
	{"`binomial=5,sobel,magnitude=l1`", map[string]float64{"binomial5": 1, "sobelL1": 1}},
	{"`binomial=5,sobel,magnitude`", map[string]float64{"binomial5": 1, "sobel": 1, "magnitudeL2": 1}},
	{"`binomial=5,laplacian`", map[string]float64{"binomial5": 1, "laplacian": 1}},
	// Of 13 taps, 12 fold into three added pairs. The centre is half a single pair.
	{"`gaussian=2`", map[string]float64{
		"sum8: added pair": 3, "sum8: single pair": 0.5, "sum8: to int16, shift < 16": 1,
		"sum16: added pair": 3, "sum16: single pair": 0.5, "sum16: to uint8": 1,
	}},
	{"`binomial=5,canny` without hysteresis, all blocks busy", map[string]float64{
		"binomial5": 1, "cannyGradientL1": 1, "thin16: full": 1, "expandBits": 1,
	}},
	{"the same, all blocks faint", map[string]float64{
		"binomial5": 1, "cannyGradientL1": 1, "thin16: faint": 1, "expandBits": 1,
	}},
}

// termsPerPass says how many terms of a sum one pass of its inner loops adds.
var termsPerPass = map[string]int{"single pair": 2, "added pair": 4, "subtracted pair": 4, "tap": 1}

func report(version string, loops []loop, estimates []estimate) string {
	var out strings.Builder
	var models []string
	for _, e := range estimates {
		models = append(models, fmt.Sprintf("%s: `-mcpu=%s`, %s model", e.name, e.cpu, e.model))
	}
	fmt.Fprintf(&out, "Estimated cycles, from llvm-mca (%s). %s.\n", version, strings.Join(models, ". "))
	row := func(name, per string, cell func(estimate) string) {
		fmt.Fprintf(&out, "| %s | %s |", name, per)
		for _, e := range estimates {
			fmt.Fprintf(&out, " %s |", cell(e))
		}
		out.WriteByte('\n')
	}
	header := func(name string) {
		out.WriteByte('\n')
		row(name, "per", func(e estimate) string { return e.name })
		row("---", "---", func(estimate) string { return "---:" })
	}

	pixels := map[string]int{}
	for _, l := range loops {
		pixels[l.name] = l.pixels
	}
	for i, p := range covered(pixels) {
		if i == 0 {
			header("pipeline")
		}
		row(p.name, "pixel", func(e estimate) string {
			var total float64
			// In the order of loops rather than of a map, so that rounding is the same in each run.
			for _, l := range loops {
				total += p.loops[l.name] * e.cycles[l.name] / float64(max(l.pixels, 1))
			}
			return fmt.Sprintf("%.2f", total)
		})
	}
	header("loop")
	for _, l := range loops {
		per, units := l.unit()
		row(l.name, per, func(e estimate) string { return fmt.Sprintf("%.2f", e.cycles[l.name]/float64(units)) })
	}
	return out.String()
}

// covered returns the pipelines all of whose loops have a known size.
func covered(pixels map[string]int) (found []pipeline) {
	for _, p := range pipelines {
		complete := true
		for name := range p.loops {
			complete = complete && pixels[name] > 0
		}
		if complete {
			found = append(found, p)
		}
	}
	return found
}

// unit says what a loop's cycles are counted by, and how many of those make a pass.
func (l loop) unit() (name string, perPass int) {
	_, part, _ := strings.Cut(l.name, ": ")
	switch terms := termsPerPass[part]; {
	case l.pixels == 0:
		return "pass", 1
	case terms > 0:
		return "pixel and tap", l.pixels * terms
	}
	return "pixel", l.pixels
}
