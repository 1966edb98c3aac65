// Package report words what explain, stages, devices and version print.
package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode/utf8"
)

// lineWidth is where prose is wrapped.
const lineWidth = 100

// JSON writes a value, indented.
func JSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// page gathers text, so that only its one write can fail.
type page struct{ bytes.Buffer }

func (p *page) printf(format string, args ...any) { fmt.Fprintf(p, format, args...) }

// table adds rows of cells in aligned columns.
func (p *page) table(indent string, rows [][]string) {
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	_ = columns.Flush() // a Builder cannot fail
	for line := range strings.Lines(aligned.String()) {
		p.printf("%s%s\n", indent, strings.TrimRight(line, " \n"))
	}
}

// paragraph adds text after a label, wrapped so that it stays clear of the label's columns.
func (p *page) paragraph(label, text string) {
	margin := utf8.RuneCountInString(label)
	line := label
	for i, word := range strings.Fields(text) {
		switch {
		case i == 0:
		case utf8.RuneCountInString(line+word) >= lineWidth:
			p.printf("%s\n", line)
			line = strings.Repeat(" ", margin)
		default:
			line += " "
		}
		line += word
	}
	p.printf("%s\n", line)
}

func (p *page) send(w io.Writer) error {
	_, err := p.WriteTo(w)
	return err
}

// Count gives a number with its noun, as in "1 thread" and "4 threads".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
