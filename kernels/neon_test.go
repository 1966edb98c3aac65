//go:build integration

package kernels

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var neonMacro = regexp.MustCompile(`(?m)^#define (\w+)\(([^)]*)\) (\w+)\(0x.*// (.*)$`)

// TestNEONEncodings assembles each macro with Go's assembler, and its comment with LLVM's.
func TestNEONEncodings(t *testing.T) {
	header, err := os.ReadFile("neon_arm64.h")
	if err != nil {
		t.Fatal(err)
	}
	macros := neonMacro.FindAllStringSubmatch(string(header), -1)
	if total := strings.Count(string(header), "(0x"); len(macros) == 0 || len(macros) != total {
		t.Fatalf("%d of the %d macros have their instruction in a comment", len(macros), total)
	}
	rng := rand.New(rand.NewPCG(5, 6))
	var calls, instructions []string
	for _, m := range macros {
		name, params, form, text := m[1], strings.Split(m[2], ", "), m[3], m[4]
		for range 8 {
			var args []string
			instruction := text
			for _, param := range params {
				value := strconv.Itoa(operand(rng, form, param))
				args, instruction = append(args, value), strings.ReplaceAll(instruction, "{"+param+"}", value)
			}
			calls, instructions = append(calls, fmt.Sprintf("%s(%s)", name, strings.Join(args, ", "))), append(instructions, instruction)
		}
	}
	got, want := goEncodings(t, calls), llvmEncodings(t, instructions)
	if len(got) < len(calls) || len(want) != len(calls) {
		t.Fatalf("%d instructions became %d in Go and %d in LLVM", len(calls), len(got), len(want))
	}
	for i := range calls {
		if got[i] != want[i] {
			t.Errorf("%s is %08x, but %q is %08x", calls[i], got[i], instructions[i], want[i])
		}
	}
}

func operand(rng *rand.Rand, form, param string) int {
	switch {
	case param == "s":
		return 1 + rng.IntN(7)
	case param == "r":
		return rng.IntN(31)
	case param == "i" && form == "PAIR":
		return 16 * rng.IntN(16)
	case param == "i":
		return rng.IntN(map[string]int{"LANE16": 8, "LANE32": 4, "EXTRACT": 16, "OFFSET": 256}[form])
	case param == "m" && form == "LANE16":
		return rng.IntN(16)
	}
	return rng.IntN(32)
}

func goEncodings(t *testing.T, calls []string) (words []uint32) {
	source := filepath.Join(t.TempDir(), "macros.s")
	text := "#include \"neon_arm64.h\"\nTEXT ·macros(SB), 4, $0\n" + strings.Join(calls, "\n") + "\nRET\n"
	if err := os.WriteFile(source, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	assemble := exec.Command("go", "tool", "asm", "-I", ".", "-p", "macros", "-S", "-o", source+".o", source)
	assemble.Env = append(os.Environ(), "GOARCH=arm64")
	for _, m := range regexp.MustCompile(`WORD\s+\$(\d+)`).FindAllStringSubmatch(outputOf(t, assemble), -1) {
		word, _ := strconv.ParseUint(m[1], 10, 32)
		words = append(words, uint32(word))
	}
	return words
}

func llvmEncodings(t *testing.T, instructions []string) (words []uint32) {
	assemble := exec.Command("llvm-mc", "-triple=aarch64", "-mcpu=cortex-a53", "-show-encoding")
	assemble.Stdin = strings.NewReader(strings.Join(instructions, "\n") + "\n")
	for _, m := range regexp.MustCompile(`encoding: \[(.*)\]`).FindAllStringSubmatch(outputOf(t, assemble), -1) {
		var b [4]byte
		if _, err := fmt.Sscanf(m[1], "0x%x,0x%x,0x%x,0x%x", &b[0], &b[1], &b[2], &b[3]); err != nil {
			t.Fatal(err)
		}
		words = append(words, binary.LittleEndian.Uint32(b[:]))
	}
	return words
}

func outputOf(t *testing.T, command *exec.Cmd) string {
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
	return string(output)
}
