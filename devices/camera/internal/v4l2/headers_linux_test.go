//go:build integration

package v4l2

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestAgainstKernelHeaders(t *testing.T) {
	for _, c := range []struct {
		goarch, emulator, compiler string
		time64                     bool
	}{
		{"arm64", "qemu-aarch64", "aarch64-linux-gnu-gcc", false},
		{"arm", "qemu-arm", "arm-linux-gnueabihf-gcc", false},
		{"", "", "arm-linux-gnueabihf-gcc -D_TIME_BITS=64 -D_FILE_OFFSET_BITS=64", true},
	} {
		program := "#include <stddef.h>\n#include <linux/videodev2.h>\n"
		for _, f := range facts() {
			want, relation := f.on32, "=="
			if c.goarch == "arm64" {
				want = f.on64
			}
			if c.time64 && f.variesInTime { // other layouts, under other numbers, so never mistaken for ours
				relation = "!="
			}
			program += fmt.Sprintf("_Static_assert(%s %s %#xu, %[1]q);\n", f.c, relation, want)
		}
		args := append(strings.Fields(c.compiler), "-fsyntax-only", "-x", "c", "-")
		compile := exec.Command(args[0], args[1:]...)
		compile.Stdin = strings.NewReader(program)
		if out, err := compile.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", c.compiler, err, out)
		}
		if c.goarch == "" {
			continue
		}
		ours := exec.Command("go", "test", "-exec", c.emulator, "-run", "^TestLayouts$")
		ours.Env = append(os.Environ(), "GOARCH="+c.goarch, "CGO_ENABLED=0", "GOFLAGS=")
		if out, err := ours.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", c.goarch, err, out)
		}
	}
}
