//go:build !h264

package feed

import (
	"net/http"
	"strings"
	"testing"
)

func TestTheDefaultBuildSaysHowToGetWebRTC(t *testing.T) {
	r := start(t, Options{}, newManual())
	if got := r.do("POST", "/whep", "v=0"); got.status != http.StatusNotImplemented || !strings.Contains(got.body, "-tags h264") || r.state().WebRTC {
		t.Errorf("%d %s", got.status, got.body)
	}
}

// countH264 has nothing to count in this build.
func (*rig) countH264() *tally { return nil }
