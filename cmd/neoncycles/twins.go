package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// goPackage is what go list says of a package.
type goPackage struct {
	ImportPath, Dir string
	SFiles          []string
}

var twinHeader = regexp.MustCompile(`^TEXT ·(\w+)NEON\(SB\)`)

func goForArm64(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	return output(command)
}

// findLoops returns the loops of every twin in the packages.
func findLoops(tools llvm, patterns []string) ([]loop, error) {
	listing, err := goForArm64(append([]string{"list", "-json=ImportPath,Dir,SFiles"}, patterns...)...)
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "neoncycles")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	var loops []loop
	for packages := json.NewDecoder(strings.NewReader(listing)); packages.More(); {
		var p goPackage
		if err := packages.Decode(&p); err != nil {
			return nil, err
		}
		found, err := p.loops(tools, filepath.Join(scratch, strings.ReplaceAll(p.ImportPath, "/", "_")))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.ImportPath, err)
		}
		loops = append(loops, found...)
	}
	if len(loops) == 0 {
		return nil, fmt.Errorf("%s: no assembly function is named …NEON and has a loop", strings.Join(patterns, " "))
	}
	return loops, nil
}

func (p goPackage) loops(tools llvm, binary string) ([]loop, error) {
	twins, err := p.twins()
	if err != nil || len(twins) == 0 {
		return nil, err
	}
	// A test binary links the twins of any package, an internal one too.
	if _, err := goForArm64("test", "-c", "-vet=off", "-o", binary, p.ImportPath); err != nil {
		return nil, err
	}
	symbols := make([]string, len(twins))
	for i, t := range twins {
		symbols[i] = p.ImportPath + "." + t.name + "NEON.abi0"
	}
	code, err := tools.disassemble(binary, symbols)
	if err != nil {
		return nil, fmt.Errorf("reading its test binary: %w", err)
	}
	var loops []loop
	for i, t := range twins {
		if t.code = code[symbols[i]]; t.code == nil {
			return nil, fmt.Errorf("%sNEON is not in the test binary; give it a test", t.name)
		}
		found, err := t.loops()
		if err != nil {
			return nil, err
		}
		loops = append(loops, found...)
	}
	return loops, nil
}

// twins returns the package's twins, without their code.
func (p goPackage) twins() ([]twin, error) {
	var twins []twin
	for _, file := range p.SFiles {
		text, err := os.ReadFile(filepath.Join(p.Dir, file))
		if err != nil {
			return nil, err
		}
		source := strings.Split(string(text), "\n")
		for _, line := range source {
			if m := twinHeader.FindStringSubmatch(line); m != nil {
				twins = append(twins, twin{name: m[1], source: source})
			}
		}
	}
	return twins, nil
}
