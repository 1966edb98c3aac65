package taps

import (
	"image"
	"math"
	"testing"

	"github.com/edgerow/edgerow/stream"
)

func kernelOf(t *testing.T, text string) stream.Kernel {
	stages, err := stream.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	k, err := stages[0].Kernel()
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func TestTheResponseIsTheKnownOne(t *testing.T) {
	binomial := kernelOf(t, "binomial=3").Taps[0]
	s := zoomedSpectrum(binomial)
	for _, at := range [][2]int{{0, 0}, {150, 150}, {200, 120}} {
		fx, fy := s.frequency(at[0]), s.frequency(at[1])
		want := math.Pow(math.Cos(math.Pi*fx)*math.Cos(math.Pi*fy), 2)
		if got := s.gains[at[1]][at[0]]; math.Abs(got-want) > 1e-12 || math.Abs(gain(binomial, fx, fy)-want) > 1e-12 {
			t.Errorf("the gain at (%v, %v) is %v, want %v", fx, fy, got, want)
		}
	}
	gabor := zoomedSpectrum(kernelOf(t, "gabor=8:angle=120").Taps[0])
	if degrees := gabor.strongest(); s.reach != 0.5 || gabor.reach != 0.2 || degrees < 119 || degrees > 121 {
		t.Errorf("the plots reach %v and %v, and the peak is at %d°", s.reach, gabor.reach, degrees)
	}
}

func TestThePlotShowsEachTapsSign(t *testing.T) {
	plot := Plot("signs", kernelOf(t, "correlate=[1 -1;0 1]"))
	for at, want := range map[image.Point]string{{0, 0}: "red", {1, 0}: "blue", {0, 1}: "white", {1, 1}: "red"} {
		c, got := plot.RGBAAt(leftMargin+side/4+at.X*side/2, topMargin+side/4+at.Y*side/2), "white"
		if c.R > c.B {
			got = "red"
		} else if c.B > c.R {
			got = "blue"
		}
		if got != want {
			t.Errorf("tap %v is %s, want %s", at, got, want)
		}
	}
}
