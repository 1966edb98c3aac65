package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

type instruction struct {
	address uint64
	text    string
	line    int    // in the source, from 1; for a macro, where it is used
	target  uint64 // of a branch, else 0
}

func (in instruction) fallsThrough() bool {
	mnemonic, _, _ := strings.Cut(in.text, " ")
	return mnemonic != "b" && mnemonic != "br" && mnemonic != "ret"
}

func (in instruction) goesBack() bool { return in.target != 0 && in.target <= in.address }

// twin is an assembly function, with the lines of the file that it is in.
type twin struct {
	name   string
	source []string
	code   []instruction
}

// loop is one way round a loop of a twin, without the loops inside it.
type loop struct {
	name   string
	pixels int // for each pass, or 0 if the source does not say
	code   []string
}

var (
	stepSize = regexp.MustCompile(`EACH_STEP\((\d+)\)`)
	loopNote = regexp.MustCompile(`// loops of (\d+) pixels(?:: (.*))?$`)
)

// loops gives a loop for each branch that goes back to code which leads to it.
func (t twin) loops() ([]loop, error) {
	var loops []loop
	var lines []int
	for end, in := range t.code {
		if !in.goesBack() {
			continue
		}
		if code := t.path(t.index(in.target), end); code != nil {
			loops, lines = append(loops, loop{code: code}), append(lines, in.line)
		}
	}
	for first := 0; first < len(loops); {
		next := first + 1
		for next < len(loops) && lines[next] == lines[first] {
			next++
		}
		if err := t.describe(loops[first:next], lines[first], len(loops) == 1); err != nil {
			return nil, err
		}
		first = next
	}
	return loops, nil
}

// describe gives names and sizes to the loops that end on one line.
func (t twin) describe(loops []loop, line int, alone bool) error {
	var pixels int
	var names []string
	if m := stepSize.FindStringSubmatch(strings.Join(t.source[t.code[0].line-1:line], "\n")); m != nil {
		pixels, _ = strconv.Atoi(m[1])
	}
	if m := loopNote.FindStringSubmatch(t.source[line-1]); m != nil {
		if pixels, _ = strconv.Atoi(m[1]); m[2] != "" {
			names = strings.Split(m[2], "; ")
		}
	}
	if names != nil && len(names) != len(loops) {
		return fmt.Errorf("line %d of %sNEON names %d loops, but %d end there", line, t.name, len(names), len(loops))
	}
	for i := range loops {
		l := &loops[i]
		l.name, l.pixels = t.name, pixels
		switch {
		case names != nil:
			l.name += ": " + names[i]
		case len(loops) > 1:
			l.name += fmt.Sprintf(": line %d, loop %d", line, i+1)
		case !alone:
			l.name += fmt.Sprintf(": line %d", line)
		}
	}
	return nil
}

func (t twin) index(address uint64) int {
	return slices.IndexFunc(t.code, func(in instruction) bool { return in.address == address })
}

// path returns the code from head to end, or nil if there is no way forward between them. It takes
// a branch only where falling through would miss end, and leaves out inner loops.
func (t twin) path(head, end int) []string {
	if head < 0 {
		return nil
	}
	// next[i] follows instruction i on the way to end, and is 0 where there is no way.
	next := make([]int, end+2)
	next[end] = end + 1
	for i := end - 1; i >= head; i-- {
		in := t.code[i]
		if in.fallsThrough() && next[i+1] != 0 {
			next[i] = i + 1
		} else if to := t.index(in.target); to > i && to <= end && next[to] != 0 {
			next[i] = to
		}
	}
	if next[head] == 0 {
		return nil
	}
	var taken []instruction
	for i := head; i <= end; i = next[i] {
		in := t.code[i]
		taken = append(taken, in)
		if in.goesBack() && in.target > t.code[head].address {
			taken = slices.DeleteFunc(taken, func(inner instruction) bool { return inner.address >= in.target })
		}
	}
	code := make([]string, len(taken))
	for i, in := range taken {
		code[i] = in.text
	}
	return code
}
