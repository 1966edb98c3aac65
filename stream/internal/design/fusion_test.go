//go:build integration

package design

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// A fused multiply-add rounds once where other CPUs round twice, so no file that designs taps may have one.
func TestArmFusesNoProduct(t *testing.T) {
	compile := exec.Command("go", "build", "-gcflags=-S", ".", "../stages")
	compile.Env = append(os.Environ(), "GOARCH=arm64", "GOFLAGS=-trimpath=false")
	listing, err := compile.CombinedOutput()
	if err != nil || !strings.Contains(string(listing), "FMULD") {
		t.Fatalf("no listing: %v\n%.2000s", err, listing)
	}
	for _, fused := range regexp.MustCompile(`\((\S+\.go):(\d+)\)\s+FN?M(?:ADD|SUB)`).FindAllStringSubmatch(string(listing), -1) {
		source, err := os.ReadFile(fused[1])
		if err != nil || regexp.MustCompile(`package design\n|internal/design"`).Match(source) {
			t.Errorf("%s:%s: wrap the product in float64() (%v)", fused[1], fused[2], err)
		}
	}
}
