package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/edgerow/edgerow/stream"
)

const (
	beginMarker = "<!-- `make docs` writes from here -->\n"
	endMarker   = "<!-- to here -->\n"
)

func writeReference(docs string) error {
	page, err := os.ReadFile(filepath.Join(docs, "filters.md"))
	if err != nil {
		return err
	}
	fresh, err := withStages(string(page))
	if err != nil {
		return err
	}
	return save(docs, "filters.md", []byte(fresh))
}

// withStages replaces what lies between the page's markers.
func withStages(page string) (string, error) {
	head, rest, _ := strings.Cut(page, beginMarker)
	_, tail, found := strings.Cut(rest, endMarker)
	if !found {
		return "", fmt.Errorf("filters.md lacks its markers; put back the lines %q and %q", beginMarker, endMarker)
	}
	var index, entries strings.Builder
	index.WriteString("\n| family | stage | gives | accuracy |\n| --- | --- | --- | --- |\n")
	family := ""
	for _, stage := range stream.Catalog() {
		label := ""
		if stage.Family != family {
			family, label = stage.Family, stage.Family
		}
		fmt.Fprintf(&index, "| %s | [`%s`](#%[2]s) | %s | %s |\n", label, stage.Name, cell(stage.Summary), cell(stage.Accuracy))
		describe(&entries, stage)
	}
	return head + beginMarker + index.String() + entries.String() + "\n" + endMarker + tail, nil
}

func describe(page *strings.Builder, stage stream.StageInfo) {
	text := fmt.Sprintf("`%s`: %s. %s", stage.Usage, stage.Summary, stage.Details)
	fmt.Fprintf(page, "\n### %s\n\n%s\nExample: `%s`\n", stage.Name, strings.TrimSpace(text), stage.Example)
	if len(stage.Params) > 0 {
		page.WriteString("\n| parameter | meaning | takes | default |\n| --- | --- | --- | --- |\n")
	}
	for _, p := range stage.Params {
		fallback := p.Default + p.Derived
		if p.Required {
			fallback = "required"
		}
		fmt.Fprintf(page, "| `%s` | %s | %s | %s |\n", p.Name, cell(p.Help), cell(p.Accepts), cell(fallback))
	}
}

func cell(text string) string { return strings.ReplaceAll(text, "|", `\|`) }
