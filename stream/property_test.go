package stream_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/stream"
	st "github.com/edgerow/edgerow/stream/internal/streamtest"
)

func randomPicture(rng *rand.Rand, color bool) st.Picture {
	side := func() int { return 1 + rng.IntN([]int{2, 6, 40, 140}[rng.IntN(4)]) }
	width, height := side(), side()
	if rng.IntN(6) == 0 {
		width, height = 64+rng.IntN(20), 100+rng.IntN(200)
	}
	draw := []func(*rand.Rand, int, int) st.Picture{st.Noise, st.Extremes, st.Scene}[rng.IntN(3)]
	if color {
		return st.Join(draw(rng, width, height), draw(rng, width, height), draw(rng, width, height))
	}
	return draw(rng, width, height)
}

// pushed sends a picture through Push, from one buffer that is spoiled after every row.
func pushed(t *testing.T, p *stream.Pipeline, frame stream.Frame, rows int) *st.Collector {
	t.Helper()
	result, buffer := st.NewCollector(p.Output()), make([]byte, frame.Stride)
	for y := range rows {
		copy(buffer, frame.Pix[y*frame.Stride:])
		if err := p.Push(buffer, result); err != nil {
			t.Fatal(err)
		}
		clear(buffer)
	}
	return result
}

// storedRows gives a picture's rows in turn, or in any order.
type storedRows struct {
	picture stream.Frame
	next    int
	// A read that reaches row damaged fails, unless that is 0.
	damaged int
}

var errDamaged = errors.New("damaged")

func (s *storedRows) frame() stream.Frame {
	s.next = 0
	return stream.Frame{Width: s.picture.Width, Height: s.picture.Height, Pixels: s.picture.Pixels, Rows: s}
}

func (s *storedRows) ReadRow() ([]byte, error) {
	s.next++
	return s.picture.Row(s.next - 1)
}

func (s *storedRows) ReadRowsAt(dst []byte, y int) error {
	if s.damaged > 0 && y+len(dst)/s.picture.Stride > s.damaged {
		return errDamaged
	}
	copy(dst, s.picture.Pix[y*s.picture.Stride:][:len(dst)])
	return nil
}

// everyWay runs a frame through each entry point of one pipeline, after an abandoned frame.
func everyWay(t *testing.T, p *stream.Pipeline, frame stream.Frame) map[string]st.Picture {
	t.Helper()
	format := p.Output()
	afterAbandoning := func(next stream.Frame) st.Picture {
		pushed(t, p, frame, frame.Height/2)
		result := st.NewCollector(format)
		if err := p.Filter(next, result); err != nil {
			t.Fatal(err)
		}
		return result.Picture
	}
	filtered, fetched := afterAbandoning(frame), afterAbandoning((&storedRows{picture: frame}).frame())
	dst, into := make([]byte, format.RowBytes()*format.Height), st.NewCollector(format)
	if err := p.FilterInto(dst, frame); err != nil {
		t.Fatal(err)
	}
	for y := range format.Height {
		row := stream.Row{Y: y}
		for size := format.RowBytes() / format.Planes(); len(row.Planes) < format.Planes(); dst = dst[size:] {
			row.Planes = append(row.Planes, bytes.Clone(dst[:size]))
		}
		if err := into.WriteRow(row); err != nil {
			t.Fatal(err)
		}
	}
	return map[string]st.Picture{
		"Filter": filtered, "FilterInto": into.Picture, "RowReaderAt": fetched, "Push": pushed(t, p, frame, frame.Height).Picture,
	}
}

func TestRandomPipelinesMatchTheReference(t *testing.T) {
	const trials = 1200
	refused := 0
	for seed := range uint64(trials) {
		rng := rand.New(rand.NewPCG(seed, 7))
		config := stream.Config{Border: st.Borders[rng.IntN(5)], Threads: 1 + rng.IntN(2)*rng.IntN(4), Color: rng.IntN(6) == 0}
		source := randomPicture(rng, config.Color)
		want, has, texts := source, bytePicture, []string(nil)
		for range 1 + rng.IntN(5) {
			stage, border := randomStage(rng, want, has), config.Border
			if rng.IntN(4) == 0 {
				border = st.Borders[rng.IntN(5)]
				stage.text += ":border=" + string(border)
			}
			want, has, texts = stage.apply(want, border), stage.gives, append(texts, stage.text)
		}
		frame, text := source.Frame(), strings.Join(texts, ",")
		config.Width, config.Height, config.Pixels = frame.Width, frame.Height, frame.Pixels
		p, err := stream.Build(text, config)
		if err != nil && strings.Contains(err.Error(), "overflow") {
			refused++
			continue
		}
		if err != nil {
			t.Fatalf("seed %d: %s: %v", seed, text, err)
		}
		for way, got := range everyWay(t, p, frame) {
			if err := st.Compare(got, want, 0); err != nil {
				t.Fatalf("seed %d: %s with %+v through %s: %v", seed, text, config, way, err)
			}
		}
	}
	if refused > trials/100 {
		t.Errorf("%d of %d pipelines were refused as unsafe", refused, trials)
	}
}

func TestCannyMatchesTheReferenceOnTallPictures(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 8))
		source := naiveBinomial(st.Noise(rng, 60+rng.IntN(90), 150+rng.IntN(200)), 3+2*rng.IntN(3), stream.Mirror)
		stage := randomCanny(rng)
		got := st.Run(t, stage.text, source, stream.Config{Threads: 1 + rng.IntN(3)})
		if err := st.Compare(got, stage.apply(source, ""), 0); err != nil {
			t.Fatalf("seed %d: %s: %v", seed, stage.text, err)
		}
	}
}

// Whatever a stage computes, it must not depend on threads, entry point or the frame before.
func TestEveryStageGivesOneAnswer(t *testing.T) {
	for i, stage := range stream.Catalog() {
		t.Run(stage.Name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(uint64(i), 9))
			config := stream.Config{Border: st.Borders[i%4]}
			source := st.Scene(rng, 200, 330)
			want := st.Run(t, stage.Example, source, config)
			config.Threads = 3
			for way, got := range everyWay(t, st.Build(t, stage.Example, source, config), source.Frame()) {
				if err := st.Compare(got, want, 0); err != nil {
					t.Errorf("%s through %s on 3 threads: %v", stage.Example, way, err)
				}
			}
		})
	}
}

// Run checks each sample against the declared range, so this also tests the range analysis.
func TestEveryStageTakesAnySizeBorderAndColor(t *testing.T) {
	for i, stage := range stream.Catalog() {
		if stage.Name == "crop" {
			continue
		}
		t.Run(stage.Name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(uint64(i), 10))
			for n, size := range [][2]int{{1, 1}, {2, 3}, {1, 9}, {9, 1}, {67, 12}} {
				grey := st.Extremes(rng, size[0], size[1])
				config := stream.Config{Border: st.Borders[(i+n)%5]}
				st.Run(t, stage.Example, grey, config)
				config.Color, config.View = true, stream.Plain
				st.Run(t, stage.Example, st.Join(grey, st.Extremes(rng, size[0], size[1]), grey), config)
			}
		})
	}
}
