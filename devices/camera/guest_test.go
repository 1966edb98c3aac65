//go:build linux && integration

package camera

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// guestInit makes a webcam with metadata and output nodes, an HDMI input of fixed size and a multi-planar
// device. The 32-bit tests go through the kernel's compatibility layer, as on a Pi with a 64-bit kernel and
// a 32-bit system, and have the struct layouts of 32-bit Arm.
const guestInit = `#!/bin/busybox sh
/bin/busybox --install -s /bin
export PATH=/bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
for module in /modules/*; do
	case $module in
	*-vivid.ko) insmod $module n_devs=3 node_types=0x20101,1,1 num_inputs=1,1,1 input_types=0,3,0 \
		ccs_cap_mode=0,0,0 multiplanar=1,1,2 vid_cap_nr=0,1,2 vid_out_nr=5 meta_cap_nr=6 ;;
	*) insmod $module ;;
	esac
done
for arch in amd64 386; do
	/test.$arch -test.v -test.run Vivid -test.timeout 4m && echo "passed on $arch"
done
poweroff -f
`

// guestPack adds the tools and their libraries to the folder that it runs in, and archives it.
const guestPack = `set -eu
mkdir -p bin dev proc sys tmp
for tool in busybox v4l2-ctl; do
	path=$(command -v $tool)
	cp "$path" bin/
	for library in $(ldd "$path" 2>/dev/null | grep -o '/[^ ]*' || true); do cp --parents -L "$library" .; done
done
cp -r "$1/modules" .
find . | busybox cpio -o -H newc >"$2"
`

// TestGuest runs vivid_test.go in a virtual machine, against the kernel's own test camera.
func TestGuest(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 9*time.Minute)
	defer cancel()
	run := func(dir string, env []string, args ...string) string {
		t.Helper()
		var stderr strings.Builder
		cmd := exec.CommandContext(ctx, args[0], args[1:]...)
		cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s%s", args[0], err, out, &stderr)
		}
		return strings.TrimSpace(string(out))
	}

	kernel := run("", nil, "../../.ci/vivid-kernel")
	root, initrd := t.TempDir(), filepath.Join(t.TempDir(), "initrd")
	arches := []string{"amd64", "386"}
	for _, arch := range arches {
		run("", []string{"CGO_ENABLED=0", "GOARCH=" + arch, "GOFLAGS="},
			"go", "test", "-c", "-tags", "vivid", "-ldflags", "-w", "-o", filepath.Join(root, "test."+arch))
	}
	if err := os.WriteFile(filepath.Join(root, "init"), []byte(guestInit), 0o755); err != nil {
		t.Fatal(err)
	}
	run(root, nil, "sh", "-c", guestPack, "pack", kernel, initrd)

	console := run("", nil, "qemu-system-x86_64", "-accel", "tcg", "-m", "512", "-nic", "none", "-no-reboot",
		"-display", "none", "-monitor", "none", "-serial", "stdio", "-kernel", filepath.Join(kernel, "vmlinuz"),
		"-initrd", initrd, "-append", "console=ttyS0 loglevel=1 panic=-1 no_timer_check")
	t.Log(console)
	for _, arch := range arches {
		if !strings.Contains(console, "passed on "+arch) || strings.Contains(console, "no tests to run") {
			t.Errorf("the tests did not pass on %s", arch)
		}
	}
}
