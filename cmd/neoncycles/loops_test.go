package main

import (
	"reflect"
	"strings"
	"testing"
)

// An outer loop with an inner one and two endings, as in a sum, and a jump back that is no loop.
const nestedListing = `
0000000000001000 <p.sumNEON.abi0>:
; /p/sum_arm64.s:2
    1000:      	adrp	x27, 0x1000 <p.table>
    1004:      	mov	x3, #0x40               // =64
; /p/sum_arm64.s:3
    1008:      	cbz	x5, 0x1014 <p.sumNEON.abi0+0x14>
    100c:      	sub	x5, x5, #0x1
    1010:      	cbnz	x5, 0x100c <p.sumNEON.abi0+0xc>
; /p/sum_arm64.s:4
    1014:      	cbnz	x1, 0x1024 <p.sumNEON.abi0+0x24>
    1018:      	str	q0, [x0]
    101c:      	cbnz	x16, 0x1004 <p.sumNEON.abi0+0x4>
    1020:      	ret
    1024:      	str	q1, [x0]
    1028:      	cbnz	x16, 0x1004 <p.sumNEON.abi0+0x4>
; /p/sum_arm64.s:5
    102c:      	b	0x1020 <p.sumNEON.abi0+0x20>
		...
`

func nestedTwin(step, inner, endings string) twin {
	return twin{"sum", []string{"TEXT", step, inner, endings, "JMP done"}, parseListing(nestedListing)["p.sumNEON.abi0"]}
}

func TestLoopsLeaveOutInnerLoopsAndOtherEndings(t *testing.T) {
	got, err := nestedTwin("EACH_STEP(64)", "TAPS // loops of 32 pixels: tap", "STORE // loops of 64 pixels: bytes; words").loops()
	want := []loop{
		{"sum: tap", 32, []string{"sub x5, x5, #0x1", "cbnz x5, #0"}},
		{"sum: bytes", 64, []string{"mov x3, #0x40", "cbz x5, #0", "cbnz x1, #0", "str q0, [x0]", "cbnz x16, #0"}},
		{"sum: words", 64, []string{"mov x3, #0x40", "cbz x5, #0", "cbnz x1, #0", "str q1, [x0]", "cbnz x16, #0"}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v\nwant %v", got, err, want)
	}
}

func TestLoopsWithoutNotes(t *testing.T) {
	for step, pixels := range map[string]int{"EACH_STEP(16)": 16, "step:": 0} {
		loops, err := nestedTwin(step, "TAPS", "STORE").loops()
		if err != nil || len(loops) != 3 {
			t.Fatalf("got %v, %v", loops, err)
		}
		for i, name := range []string{"sum: line 3", "sum: line 4, loop 1", "sum: line 4, loop 2"} {
			if loops[i].name != name || loops[i].pixels != pixels {
				t.Errorf("got %q of %d pixels, want %q of %d", loops[i].name, loops[i].pixels, name, pixels)
			}
		}
	}
}

func TestANoteMustNameEachLoop(t *testing.T) {
	_, err := nestedTwin("", "TAPS", "STORE // loops of 64 pixels: bytes").loops()
	if err == nil || !strings.Contains(err.Error(), "line 4 of sumNEON names 1 loops, but 2") {
		t.Errorf("got %v", err)
	}
}

func TestReportDividesByPixelsAndTaps(t *testing.T) {
	loops := []loop{{name: "binomial5", pixels: 64}, {name: "sobelL1", pixels: 32}, {name: "sum8: added pair", pixels: 64}, {name: "transform"}}
	cycles := map[string]float64{"binomial5": 32, "sobelL1": 64, "sum8: added pair": 64, "transform": 7}
	got := report("LLVM version 1", loops, []estimate{{cores[1], "A57", cycles}})
	for _, want := range []string{
		"A72: `-mcpu=cortex-a72`, A57 model", "| `binomial=5,sobel,magnitude=l1` | pixel | 2.50 |\n\n",
		"| sum8: added pair | pixel and tap | 0.25 |", "| transform | pass | 7.00 |",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in\n%s", want, got)
		}
	}
}
