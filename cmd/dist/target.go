package main

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

// target is one binary, and the package around it.
type target struct {
	// cpu names the binary, goarch is Go's name for it, and debian is dpkg's.
	cpu, goarch, debian string
	// triplet, if set, names the C toolchain of a build with H.264.
	triplet string
}

var targets = []target{
	{cpu: "arm64", goarch: "arm64", debian: "arm64"},
	{cpu: "armv6", goarch: "arm", debian: "armhf"}, // Debian's armhf is ARMv7, but the first Pis are not
	{cpu: "amd64", goarch: "amd64", debian: "amd64"},
	{cpu: "arm64", goarch: "arm64", debian: "arm64", triplet: "aarch64-linux-gnu"},
	{cpu: "amd64", goarch: "amd64", debian: "amd64", triplet: "x86_64-linux-gnu"},
}

func (t target) h264() bool { return t.triplet != "" }

func (t target) name() string {
	if t.h264() {
		return "h264-" + t.cpu
	}
	return t.cpu
}

func targetNames() []string {
	var names []string
	for _, t := range targets {
		names = append(names, t.name())
	}
	return names
}

// chooseTargets takes names joined by commas, or none for all, and checks that each can be built here.
func chooseTargets(list string) ([]target, error) {
	known := targetNames()
	names := known
	if list != "" {
		names = strings.Split(list, ",")
	}
	var chosen []target
	for _, name := range names {
		i := slices.Index(known, name)
		if i < 0 {
			return nil, fmt.Errorf("there is no target %q; use any of %s", name, strings.Join(known, ","))
		}
		t := targets[i]
		if _, err := exec.LookPath(t.triplet + "-g++"); t.h264() && err != nil {
			return nil, fmt.Errorf("%s needs %s-g++: install Debian's g++ and g++-%s, or leave H.264 out: go run ./cmd/dist -only arm64,armv6,amd64",
				name, t.triplet, strings.ReplaceAll(t.triplet, "_", "-"))
		}
		chosen = append(chosen, t)
	}
	return chosen, nil
}

// environment pins the oldest processor of each kind, whatever the caller's Go is set to.
func (t target) environment() []string {
	env := []string{"GOOS=linux", "GOARCH=" + t.goarch, "GOARM=6", "GOARM64=v8.0", "GOAMD64=v1", "CGO_ENABLED=0"}
	if t.h264() {
		env = append(env, "CGO_ENABLED=1", "CC="+t.triplet+"-gcc", "CXX="+t.triplet+"-g++")
	}
	return env
}

// tags keep names and users in Go, since a static C library cannot look them up.
func (t target) tags() string {
	if t.h264() {
		return "-tags=h264,netgo,osusergo"
	}
	return "-tags="
}

func (t target) linkerFlags(version string) string {
	flags := "-ldflags=-s -w -X main.version=" + version
	if t.h264() {
		flags += " -linkmode=external -extldflags=-static"
	}
	return flags
}
