package main

import (
	"fmt"
	"image/png"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestKernelPrintsTapsSumsAndError(t *testing.T) {
	wantPhrases(t, succeed(t, "kernel pillbox=5"), "5x5", "separable  no", "at most 0.502", "real taps, sum 1\n", "0.050930", "0.006970", "divided by 524288, sum 524288", "26702")
	table := strings.Join(strings.Fields(succeed(t, "kernel binomial=3")), " ")
	wantPhrases(t, table, "separable yes", "offset real fixed -1 0.250000 1 0 0.500000 2 1 0.250000 1 sum 1 4 divisor 4")
	wantPhrases(t, succeed(t, "kernel sobel"), "every result is exact", "y component: along the rows of B")
	wantPhrases(t, succeed(t, "kernel log=2"), "a sum of separable parts", "along the rows of A + B")
}

func TestKernelPlots(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, stage := range []string{"gabor=3:angle=30", "correlate=[0]", "gaussian=12"} {
		wantPhrases(t, succeed(t, "kernel "+stage+" --plot k.png"), "real")
		piped := succeed(t, "kernel --plot - "+stage)
		if _, err := png.Decode(strings.NewReader(piped)); err != nil || piped != contentOf(t, "k.png") {
			t.Errorf("%s: the piped plot is not the file, or not a PNG: %v", stage, err)
		}
	}
	wantOnlyFiles(t, "k.png")
}

func putNoise(t *testing.T, path string, width, height, levels int) {
	rng, pix := rand.New(rand.NewPCG(1, 2)), make([]byte, width*height)
	for i := range pix {
		pix[i] = byte(rng.IntN(levels))
	}
	putFile(t, path, fmt.Sprintf("P5 %d %d 255\n%s", width, height, pix))
}

func TestKernelFitRecoversTheGridThatDefocusApplied(t *testing.T) {
	t.Chdir(t.TempDir())
	putNoise(t, "sharp.pgm", 160, 100, 256)
	for size, grid := range map[string]string{"2x3": " 9  5  1\n 7  3  2\n", "1x1": " 6\n", "3X1": " 1\n12\n 4\n"} {
		putFile(t, "grid.txt", grid)
		succeed(t, "run -i sharp.pgm -o blurred.png defocus=grid.txt")
		command := "kernel fit sharp.pgm blurred.png --max-diameter 13 --grid " + size
		succeed(t, command+" -o found.txt")
		if printed, saved := succeed(t, command), contentOf(t, "found.txt"); printed != grid || saved != grid {
			t.Errorf("got\n%s\nand\n%s\nwant\n%s", printed, saved, grid)
		}
	}
	wantOnlyFiles(t, "blurred.png found.txt grid.txt sharp.pgm")
	succeed(t, "run -i sharp.pgm -o blurred.png pillbox=6")
	begin(t, "kernel fit sharp.pgm blurred.png --max-diameter 5").ends(0, "see --max-diameter")
}

func TestKernelRefusesWrongCalls(t *testing.T) {
	t.Chdir(t.TempDir())
	putNoise(t, "a.pgm", 20, 10, 256)
	putNoise(t, "flat.pgm", 20, 12, 1)
	for line, phrase := range map[string]string{
		"kernel": "one stage", "kernel canny": "no single kernel", "kernel box,sobel": "not a pipeline", "kernel box=4": "odd number",
		"kernel fit a.pgm": "two pictures", "kernel fit a.pgm a.pgm --grid 3": "as in 3x4", "kernel fit a.pgm a.pgm --grid 0x66": "1..65",
		"kernel fit flat.pgm a.pgm -o ./a.pgm": "would overwrite", "kernel box --plot a.pgm": "end the name in .png",
	} {
		begin(t, line).ends(2, phrase)
	}
	for line, phrase := range map[string]string{
		"kernel fit a.pgm flat.pgm": "the same size", "kernel fit flat.pgm flat.pgm -o grid.txt": "too little detail",
		"kernel fit a.pgm a.pgm --grid 11x2": "smaller grid", "kernel fit a.pgm absent.pgm": "absent.pgm",
	} {
		begin(t, line).ends(1, phrase)
	}
	wantOnlyFiles(t, "a.pgm flat.pgm")
}
