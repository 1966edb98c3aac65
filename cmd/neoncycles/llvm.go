package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

// llvm is the suffix of LLVM's commands, such as "-22".
type llvm string

// core is a Pi's CPU, and the name under which llvm-mca knows it best.
type core struct{ name, cpu string }

// LLVM gives its cortex-a76 the model of the much slower A57. The Neoverse N1 is derived from the
// A76, and has a model of its own.
var cores = []core{{"A53", "cortex-a53"}, {"A72", "cortex-a72"}, {"A76", "neoverse-n1"}}

// estimate is what llvm-mca makes of the loops on one core.
type estimate struct {
	core
	model  string             // whose pipelines LLVM used
	cycles map[string]float64 // for each pass, by the name of the loop
}

func (l llvm) command(tool string, args ...string) *exec.Cmd {
	return exec.Command(tool+string(l), args...)
}

var (
	versionLine     = regexp.MustCompile(`LLVM version \S+`)
	symbolLine      = regexp.MustCompile(`^[0-9a-f]+ <(.*)>:$`)
	positionLine    = regexp.MustCompile(`^; .*:(\d+)$`)
	instructionLine = regexp.MustCompile(`^ *([0-9a-f]+):\s+(.*)$`)
	addressOperand  = regexp.MustCompile(`0x([0-9a-f]+) <.*>$`)
	totalLine       = regexp.MustCompile(`(?m)^Total Cycles: +(\d+)`)
	resourceLine    = regexp.MustCompile(`(?m)^\[[\d.]+\] +- (\w+?)Unit`)
)

func (l llvm) version() (string, error) {
	text, err := output(l.command("llvm-mca", "--version"))
	if err != nil {
		return "", fmt.Errorf("install llvm%s, or name another version with -llvm: %w", l, err)
	}
	return versionLine.FindString(text), nil
}

func (l llvm) disassemble(binary string, symbols []string) (map[string][]instruction, error) {
	listing, err := output(l.command("llvm-objdump", "--line-numbers", "--no-show-raw-insn", "--disassemble-symbols="+strings.Join(symbols, ","), binary))
	return parseListing(listing), err
}

// parseListing reads llvm-objdump's output into code that llvm-mca accepts, by symbol.
func parseListing(listing string) map[string][]instruction {
	code, symbol, sourceLine := map[string][]instruction{}, "", 1
	for line := range strings.SplitSeq(listing, "\n") {
		if m := symbolLine.FindStringSubmatch(line); m != nil {
			symbol = m[1]
		} else if m := positionLine.FindStringSubmatch(line); m != nil {
			sourceLine, _ = strconv.Atoi(m[1])
		} else if m := instructionLine.FindStringSubmatch(line); m != nil {
			text, _, _ := strings.Cut(m[2], "//")
			in := instruction{text: strings.Join(strings.Fields(text), " "), line: sourceLine}
			in.address, _ = strconv.ParseUint(m[1], 16, 64)
			if operand := addressOperand.FindStringSubmatch(in.text); operand != nil {
				in.text = strings.TrimSuffix(in.text, operand[0]) + "#0"
				if !strings.HasPrefix(in.text, "adr") && !strings.HasPrefix(in.text, "ldr") {
					in.target, _ = strconv.ParseUint(operand[1], 16, 64)
				}
			}
			code[symbol] = append(code[symbol], in)
		}
	}
	return code
}

func (l llvm) estimate(c core, loops []loop) (estimate, error) {
	const passes = 200
	var regions strings.Builder
	for _, loop := range loops {
		fmt.Fprintf(&regions, "# LLVM-MCA-BEGIN\n%s\n# LLVM-MCA-END\n", strings.Join(loop.code, "\n"))
	}
	command := l.command("llvm-mca", "-mtriple=aarch64", "-mcpu="+c.cpu, "-instruction-info=false", fmt.Sprint("-iterations=", passes))
	command.Stdin = strings.NewReader(regions.String())
	text, err := output(command)
	if err != nil {
		return estimate{}, err
	}
	totals, model := totalLine.FindAllStringSubmatch(text, -1), resourceLine.FindStringSubmatch(text)
	if len(totals) != len(loops) || model == nil {
		return estimate{}, fmt.Errorf("llvm-mca%s reported on %d of %d loops for %s, or named no pipelines", l, len(totals), len(loops), c.cpu)
	}
	e := estimate{core: c, model: model[1], cycles: map[string]float64{}}
	for i, loop := range loops {
		total, _ := strconv.Atoi(totals[i][1])
		e.cycles[loop.name] = float64(total) / passes
	}
	return e, nil
}
