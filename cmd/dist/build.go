package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	program    = "./cmd/edgerow"
	nfpm       = "github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0"
	nfpmConfig = "cmd/dist/debian/nfpm.yaml"
)

// output runs a command with more in its environment, and returns what it printed.
func output(env []string, name string, args ...string) (string, error) {
	var messages strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &messages
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s%s", name, strings.Join(args, " "), err, out, &messages)
	}
	return string(out), nil
}

// writeCompletion asks a build for this machine for each shell's script.
func (r *release) writeCompletion() error {
	native := filepath.Join(r.work, "native")
	if _, err := output([]string{"CGO_ENABLED=0", "GOOS=", "GOARCH="}, "go", "build", "-trimpath", "-o", native, program); err != nil {
		return err
	}
	for _, shell := range []string{"bash", "zsh", "fish"} {
		script, err := output(nil, native, "completion", shell)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(r.work, shell), []byte(script), 0o666); err != nil {
			return err
		}
	}
	return nil
}

// build makes a target's binary, licences and package. One with H.264 is the same package at a higher
// version, so that either can be installed over the other.
func (r *release) build(t target) error {
	folder, version := "", r.version
	if t.h264() {
		folder, version = "h264", version+"+h264"
	}
	if err := os.MkdirAll(filepath.Join(r.work, folder), 0o777); err != nil {
		return err
	}
	add := func(name string) string {
		r.files = append(r.files, filepath.Join(folder, name))
		return filepath.Join(r.work, folder, name)
	}
	binary, notices, deb := add("edgerow-"+t.cpu), add("LICENSES.txt"), add("edgerow_"+version+"_"+t.debian+".deb")

	if _, err := output(t.environment(), "go", "build", "-trimpath", t.tags(), t.linkerFlags(version), "-o", binary, program); err != nil {
		return err
	}
	if err := writeLicences(notices, t.h264()); err != nil {
		return err
	}
	_, err := output([]string{
		"GOOS=", "GOARCH=", "SOURCE_DATE_EPOCH=" + r.epoch,
		"DIST_ARCH=" + t.debian, "DIST_VERSION=" + version, "DIST_MAINTAINER=" + r.maintainer,
		"DIST_BINARY=" + binary, "DIST_LICENCES=" + notices, "DIST_COMPLETION=" + r.work,
	}, "go", "run", nfpm, "package", "--packager", "deb", "--config", nfpmConfig, "--target", deb)
	return err
}
