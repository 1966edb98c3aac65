package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"

	"github.com/edgerow/edgerow/devices/jpeg"
	"github.com/edgerow/edgerow/stream"
)

// comparison is one row of the main table. Peers are named in peers/*.py.
type comparison struct {
	pipeline, peer string
	target         float64
}

const (
	edges    = "binomial=5,canny"
	gradient = "binomial=5,sobel,magnitude=l1"
	turbo    = "turbo"
)

var comparisons = []comparison{
	{"binomial=5", "binomial", 3},
	{gradient, "gradient", 5},
	{gradient, "halide", 1.25},
	{"binomial=5,laplacian", "laplacian", 3},
	{"gaussian=2", "gaussian", 2},
	{edges, "canny", 3},
	{edges + "=lookahead=frame", "whole canny", 0},
	{edges, turbo, 0.8},
	{gradient, turbo, 0.8},
	{"box=15", "box", 1.5},
	{"dgauss=2", "dgauss", 1.5},
	{"log=2", "log", 1.5},
	{"correlate=kernel.txt", "correlate", 1},
	{"gabor=3", "gabor", 1.5},
	{"gabor=3:angle=30", "turned gabor", 1.5},
	{"bilateral=2", "bilateral", 1},
	{"match=template.pgm", "match", 1},
}

// job filters the frame from memory to memory.
type job struct {
	run    func() error
	result []byte
	format stream.Format
}

// filter gives whole numbers that cannot be negative as bytes, as the peers do, and all else exactly.
func (b *bench) filter(text string, threads int) (*job, error) {
	for _, name := range []string{"kernel.txt", "template.pgm"} {
		text = strings.ReplaceAll(text, name, "'"+b.path(name)+"'")
	}
	config := stream.Config{Width: width, Height: height, Threads: threads}
	p, err := stream.Build(text, config)
	if err == nil && p.Output().Samples.Min >= 0 && p.Output().Samples.Frac == 0 {
		config.View = stream.Plain
		p, err = stream.Build(text, config)
	}
	if err != nil {
		return nil, err
	}
	j := &job{result: make([]byte, p.Output().RowBytes()*height), format: p.Output()}
	j.run = func() error { return p.FilterInto(j.result, b.frame) }
	return j, j.run()
}

// encode turns a filter's result into a job that encodes it.
func (b *bench) encode(picture *job) (*job, error) {
	var out bytes.Buffer
	encoder, row := jpeg.NewEncoder(&out, jpeg.Options{Quality: 80}), stream.Row{Planes: make([][]byte, 1)}
	j := &job{run: func() error {
		out.Reset()
		err := encoder.BeginFrame(b.frame, picture.format)
		for row.Y = 0; row.Y < height && err == nil; row.Y++ {
			row.Planes[0] = picture.result[row.Y*width:][:width]
			err = encoder.WriteRow(row)
		}
		if err != nil {
			return err
		}
		return encoder.EndFrame()
	}}
	if err := j.run(); err != nil {
		return nil, err
	}
	j.result = bytes.Clone(out.Bytes())
	return j, os.WriteFile(b.path("picture.gray"), picture.result, 0o644)
}

func (b *bench) peerTable() error {
	fmt.Print("\n| one core | peer's fastest form | edgerow, ms | peer, ms | faster by | best against best | target | outputs |\n| --- | --- | --- | --- | --- | --- | --- | --- |\n")
	for _, c := range comparisons {
		title := "`" + c.pipeline + "`"
		if c.peer == turbo {
			title = "JPEG of " + title
		}
		if !b.only.MatchString(title + " " + c.peer) {
			continue
		}
		cells, err := b.compare(c)
		if err != nil {
			return fmt.Errorf("%s: %w", title, err)
		}
		fmt.Printf("| %s | %s |\n", title, cells)
	}
	return nil
}

func (b *bench) compare(c comparison) (string, error) {
	ours, err := b.filter(c.pipeline, 1)
	if err != nil {
		return "", err
	}
	prepare := request{Peer: c.peer, Result: b.path("result"), Lane: ours.format.Samples.Lane().String(), Frac: ours.format.Samples.Frac}
	if c.peer == turbo {
		if ours, err = b.encode(ours); err != nil {
			return "", err
		}
		prepare.Lane = ""
	}
	if err := os.WriteFile(prepare.Result, ours.result, 0o644); err != nil {
		return "", err
	}
	peer, err := b.peers.ask(prepare)
	if err != nil {
		return "", err
	}
	cells, err := b.race(repeated(ours.run), func() (timing, error) {
		a, err := b.peers.ask(request{Seconds: turn.Seconds()})
		return a.timing, err
	}, c.target)
	return fmt.Sprintf("%s | %s | %s", peer.Form, cells, peer.Agreement), err
}
