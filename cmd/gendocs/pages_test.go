package main

import (
	"os"
	"testing"
)

func readPage(t *testing.T, name string) string {
	t.Helper()
	page, err := os.ReadFile("../../docs/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestPagesAreFresh(t *testing.T) {
	page := readPage(t, "filters.md")
	if fresh, err := withStages(page); err != nil || fresh != page {
		t.Error("docs/filters.md is stale; run `make docs`", err)
	}
	if readPage(t, "gallery.md") != galleryPage() {
		t.Error("docs/gallery.md is stale; run `make docs`")
	}
}
