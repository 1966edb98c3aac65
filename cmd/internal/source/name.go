package source

import (
	"net/url"
	"strconv"
	"strings"

	"github.com/edgerow/edgerow/cmd/internal/usage"
	"github.com/edgerow/edgerow/devices/netcam"
)

// checkName refuses a name that can never open, which --wait would otherwise wait for. An address
// stays out of the message, since it may hold a password.
func checkName(name string) error {
	if number, ok := strings.CutPrefix(name, "rpicam:"); ok {
		if _, err := strconv.ParseUint(number, 10, 8); err != nil {
			return usage.Errorf("%q is not a camera module; write rpicam, rpicam:0 or rpicam:1", name)
		}
	}
	scheme, _, found := strings.Cut(name, "://")
	switch {
	case !found || strings.ContainsAny(scheme, "/. "):
		return nil
	case !netcam.IsAddress(name):
		return usage.Errorf("%s:// sources are not supported; let ffmpeg read it: ffmpeg -i ADDRESS -f yuv4mpegpipe - | edgerow serve -i -", scheme)
	}
	if address, err := url.Parse(name); err != nil || address.Hostname() == "" {
		return usage.Errorf("-i: write an address as http://[user:password@]host[:port]/path, and percent-encode any / ? # or %% in the password")
	}
	return nil
}
