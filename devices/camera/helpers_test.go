package camera

import (
	"errors"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/stream"
)

func next(t *testing.T, src stream.Source) stream.Frame {
	t.Helper()
	frame, err := src.Next(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

// wantError checks an error's cause, unless that is nil, and its advice.
func wantError(t *testing.T, err, cause error, advice string) {
	t.Helper()
	if err == nil || cause != nil && !errors.Is(err, cause) || !strings.Contains(err.Error(), advice) {
		t.Fatalf("got error %v, want %v with %q", err, cause, advice)
	}
}

func near(a, b byte, tolerance int) bool { return max(int(a)-int(b), int(b)-int(a)) <= tolerance }
