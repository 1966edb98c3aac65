//go:build integration

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var checkout, _ = filepath.Abs("../..")

// shell runs a bash script in the working folder, and fails the test if any of its commands fails.
// Arguments are $1 and so on, and $CHECKOUT is the top of the checkout.
func shell(t *testing.T, script string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "bash", append([]string{"-e", "-o", "pipefail", "-c", script, "bash"}, args...)...)
	cmd.Env, cmd.WaitDelay = append(os.Environ(), "CHECKOUT="+checkout), time.Second
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s\nwith %q: %v\n%s", script, args, err, out)
	}
	return string(out)
}

func expect(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
}

// mainJob has a command, given as its words, filter a recording and serve one.
func mainJob(t *testing.T, command ...string) {
	t.Helper()
	shell(t, `
		cp "$CHECKOUT"/testdata/pan.y4m "$CHECKOUT"/testdata/pan-canny.npy .
		"$@" run -i pan.y4m -o edges.npy
		# The headers may be padded differently, so compare what follows them.
		cmp <(tail -n +2 edges.npy) <(tail -n +2 pan-canny.npy)

		"$@" run -i pan.y4m --frames 1 -o first.pgm
		"$@" run -i pan.y4m --frames 1 -o still.pgm copy
		timeout 120 "$@" serve -i still.pgm --listen 127.0.0.1:0 2>log &
		trap "kill $!" EXIT
		for i in $(seq 600); do grep -q http log && break; sleep 0.1; done
		address=$(grep -o 'http://.*' log)
		curl -fsS --noproxy '*' "$address" -o viewer.html
		grep -qi '<html' viewer.html
		curl -fsS --noproxy '*' --retry 5 "${address}snapshot.png" -o served.png
		"$@" run -i served.png -o served.pgm copy
		cmp served.pgm first.pgm
	`, command...)
}
