package main

import (
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/cmd/internal/bench"
	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream"
)

func TestExplainGivesThePlan(t *testing.T) {
	const text = "binomial=5,sobel,magnitude"
	for flags, config := range map[string]stream.Config{
		"":                                 {Width: 1920, Height: 1080, Threads: 1},
		"--size 640x480 --threads 2":       {Width: 640, Height: 480, Threads: 2},
		"--size 8x8 --threads 0 --color":   {Width: 8, Height: 8, Threads: 1, Color: true, Pixels: stream.RGB24},
		"--pixel-format yuyv --view plain": {Width: 1920, Height: 1080, Pixels: stream.YUYV, View: stream.Plain},
		"--pixel-format nv12 --size 9x9 --border wrap": {Width: 9, Height: 9, Border: stream.Wrap},
	} {
		pipeline, err := stream.Build(text, config)
		noError(t, err)
		want := pipeline.Plan()
		if got := decodeLines[stream.Plan](t, succeed(t, "explain --json "+text+" "+flags)); !reflect.DeepEqual(got, []stream.Plan{want}) {
			t.Errorf("%q gives %+v, want %+v", flags, got, want)
		}
		wantPhrases(t, succeed(t, "explain "+text+" "+flags), "("+strconv.FormatInt(want.MemoryBytes, 10)+" bytes)", "vector", "-1020..1020")
	}
	wantPhrases(t, succeed(t, "explain --json"), `"memory_bytes"`, `"delay_rows"`, `"stages"`, `"canny"`)
	wantPhrases(t, succeed(t, "explain "+text), "No stage holds a frame", "3 rows")
	wantPhrases(t, succeed(t, "explain binomial=5,canny=lookahead=frame"), "held by canny=lookahead=frame.")
}

func TestStagesDescribesTheCatalogue(t *testing.T) {
	list := succeed(t, "stages")
	for _, stage := range stream.Catalog() {
		wantPhrases(t, list, stage.Family+"\n", "\n  "+stage.Name+" ")
		page := succeed(t, "stages "+strings.ToUpper(stage.Name))
		wantPhrases(t, page, stage.Usage, stage.Example)
		for _, param := range stage.Params {
			wantPhrases(t, page, "\n  "+param.Name+" ")
		}
	}
	if got := decodeLines[[]stream.StageInfo](t, succeed(t, "stages --json")); len(got[0]) != len(stream.Catalog()) {
		t.Errorf("the JSON has %d stages", len(got[0]))
	}
	wantPhrases(t, succeed(t, "stages canny=1:2 --json"), `"name": "canny"`, `"default": "150"`)
}

func TestVersionNamesTheSIMDPath(t *testing.T) {
	defer func(linked string) { version = linked }(version)
	version = "9.8.7"
	for _, line := range []string{"version", "--version"} {
		wantPhrases(t, succeed(t, line), "edgerow 9.8.7", "SIMD "+kernels.SIMD())
	}
	wantPhrases(t, succeed(t, "version --json"), `"version": "9.8.7"`)
}

func TestDevicesListsPinsAndNeverFails(t *testing.T) {
	wantPhrases(t, succeed(t, "devices"), "Cameras\n  ", "Pins\n  ", "demo")
	wantPhrases(t, succeed(t, "devices --json"), `"cameras": [`, `"pins": [`)
}

func TestBenchTimesTheResultThatItShould(t *testing.T) {
	withClip(t)
	const pixels = clipWidth * clipHeight
	for how, want := range map[string]int{
		"-i in.y4m binomial=5,sobel,magnitude=l1": pixels,
		"-i in.y4m laplacian":                     2 * pixels,
		"-i in.y4m sobel":                         4 * pixels,
		"-i in.y4m sobel --view plain":            pixels,
		"--size 48x32 --color copy":               3 * pixels,
		"copy":                                    1920 * 1080,
	} {
		got := decodeLines[bench.Result](t, succeed(t, "bench --json --frames 2 "+how))[0]
		if got.OutputBytes != want || got.Frames != 2 || got.Threads != 1 || got.Median <= 0 || got.Fastest > got.Median {
			t.Errorf("%q gives %+v, want %d bytes", how, got, want)
		}
	}
	wantPhrases(t, succeed(t, "bench --json --time 1ms -i in.y4m"), `"ms_per_frame"`, defaultPipeline)
	wantPhrases(t, succeed(t, "bench --time 1ms -i in.y4m"), "at 48x32", "ms a frame")
}
