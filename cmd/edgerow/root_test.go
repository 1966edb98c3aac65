package main

import (
	"io"
	"strings"
	"testing"
)

func TestWrongCallsNameTheFixAndMakeNothing(t *testing.T) {
	withClip(t)
	const run = "run -i in.y4m -o out.y4m "
	for line, phrases := range map[string][]string{
		"":                   {"Available Commands"},
		"rnu -i in.y4m":      {"did you mean run?"},
		"rnu":                {`"rnu"`, "did you mean run?"},
		"completion dos":     {"bash, zsh, fish or powershell"},
		"version 2":          {"takes no argument"},
		"run --colour":       {"--colour", "edgerow run --help"},
		"run -i":             {"needs an argument"},
		"run -i in.y4m":      {"-o edges.y4m"},
		"run in.y4m out.y4m": {"in.y4m is a file", "after -i"},

		run + "sobel magnitude":     {"join stages with commas"},
		run + "sobl":                {`"sobl"`, "did you mean sobel"},
		run + "sobel,canny":         {`stage 2, "canny"`, "remove sobel"},
		run + "binomial=4":          {`"binomial=4"`, "3"},
		run + "canny=90:30":         {`"canny=90:30"`, "low", "high"},
		run + "crop=40:0:9:9":       {"48x32"},
		run + "--size 640":          {"--size", "640x480"},
		run + "--size 0x9":          {"width must be 1 to 65536"},
		run + "--fps -1":            {"--fps", "30000/1001"},
		run + "--frames -1":         {"--frames", "whole number"},
		run + "--threads 65":        {"0 to 64"},
		run + "--border round":      {"replicate, mirror, reflect, zero or wrap"},
		run + "--format gif":        {"gif", "y4m"},
		run + "--quality 0":         {"1 to 100"},
		run + "--debounce 5":        {"20ms"},
		run + "--points p.jsonl":    {"final peaks stage"},
		run + "--stats in.y4m":      {"-i and --stats both name in.y4m"},
		run + "--stats ./out.y4m":   {"-o and --stats both name"},
		run + "--alarm GPIO23":      {"--alarm-when 'edges>0.05'"},
		run + "--alarm-when peak>1": {"--alarm GPIO23"},
		run + "--display crt":       {"--display", "st7789"},

		run + "--alarm GPIO23 --alarm-when edges": {"--alarm-when"},
		"run -i in.y4m -o in.y4m":                 {"both name in.y4m"},
		"run -i in.y4m -o - --stats -":            {"both name -"},
		"run -i in.y4m -o - --stats /dev/stdout":  {"both name /dev/stdout"},
		"run -i . --stats in.y4m":                 {"both the input and the output"},
		"run -i *.y4m --points in.y4m peaks=9":    {"both the input and the output"},
		"run -i rpicam:x -o out.y4m":              {"rpicam:0"},
		"serve -i rpicam: --wait":                 {"rpicam:0"},
		"serve -i http:// --wait":                 {"host[:port]"},
		"record -i demo -o out.tiff":              {".y4m"},
		"help rnu":                                {"did you mean run?"},
		"run -i in.y4m -o out.mp4":                {"ffmpeg"},
		"run -i in.y4m -o out.png":                {"one picture", "--frames 1"},
		"run -i rtsp://127.0.0.1/x -o out.y4m":    {"rtsp://", "ffmpeg"},

		// The pipeline is checked first: the missing camera and folder would each be status 1.
		"run -i /dev/video999 -o new/%d.png crop=900:900:99:99,sobel,canny": {`stage 3, "canny"`},
		"serve -i /dev/video999 --record new.y4m sobel,canny":               {`stage 2, "canny"`},
		"bench -i /dev/video999 sobel,canny":                                {`stage 2, "canny"`},

		"serve -i demo --listen 8080":       {":8080"},
		"serve -i demo --token a --no-auth": {"contradict"},
		"serve -i demo --tls-cert a.pem":    {"--tls-key"},
		"serve -i demo --bitrate 4":         {"50k to 100M"},
		"record -i demo":                    {"-o clip.y4m"},
		"record -i demo -o out.png":         {".y4m"},
		"record -i demo -o out.y4m canny":   {"takes no argument"},
		"explain sobel,canny":               {`stage 2, "canny"`},
		"stages sobl":                       {"did you mean sobel"},
		"stages sobel,x":                    {"edgerow explain"},
	} {
		if out := begin(t, line).ends(2, phrases...).stdout.String(); out != "" && !strings.Contains(line, "-o -") {
			t.Errorf("%q wrote to standard output: %q", line, out)
		}
		wantOnlyFiles(t, "in.y4m")
	}
}

func TestFailuresAtRunTimeAreStatus1(t *testing.T) {
	withClip(t)
	putFile(t, "notes.txt", "no picture here\n")
	for line, phrase := range map[string]string{
		"run -i missing.png -o out.png":                        "missing.png",
		"run -i notes.txt -o out.png":                          "notes.txt",
		"run -i in.y4m -o nowhere/out.y4m":                     "nowhere/out.y4m",
		"run -i in.y4m -o out.y4m --stats nowhere/s":           "nowhere/s",
		"record -i /dev/video999 -o out.y4m":                   "/dev/video999",
		"serve -i /dev/video999 --record out.y4m --stats s":    "/dev/video999",
		"serve -i demo --tls-cert notes.txt --tls-key missing": "certificate",
		"bench -i missing.png":                                 "missing.png",
	} {
		begin(t, line).ends(1, phrase)
		wantOnlyFiles(t, "in.y4m notes.txt")
	}
}

func TestEnvironmentStandsInForFlags(t *testing.T) {
	withClip(t)
	want := succeed(t, "run -i in.y4m -o - --frames 2 --border zero --color sobel,x")
	for name, value := range map[string]string{
		"INPUT": "in.y4m", "OUTPUT": "-", "FRAMES": "2", "BORDER": "Zero", "COLOR": "yes", "PIPELINE": "sobel,x", "VIEW": "", "VERSION": "1.0",
	} {
		t.Setenv("EDGEROW_"+name, value)
	}
	if succeed(t, "run") != want {
		t.Error("the variables give another result than the flags")
	}
	t.Setenv("EDGEROW_FRAMES", "nonsense")
	t.Setenv("EDGEROW_PIPELINE", "nonsense")
	if succeed(t, "run sobel,x --frames 2") != want {
		t.Error("the command line does not win")
	}
	begin(t, "run sobel").ends(2, `EDGEROW_FRAMES="nonsense"`, "whole number")
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	for _, cmd := range rootCommand(io.Discard, io.Discard).Commands() {
		if cmd.Name() != "completion" && cmd.Name() != "help" {
			wantPhrases(t, succeed(t, cmd.Name()+" --help"), "Examples:", "edgerow "+cmd.Name())
		}
	}
}

func TestShellsComplete(t *testing.T) {
	wantPhrases(t, succeed(t, "completion bash"), "__start_edgerow")
	wantPhrases(t, succeed(t, "__complete run binomial=5,ca"), "binomial=5,canny\t")
	wantPhrases(t, succeed(t, "__complete serve --border m"), "mirror")
}
