package report

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/edgerow/edgerow/kernels"
)

// Version describes the running binary.
type Version struct {
	Version  string `json:"version"`
	SIMD     string `json:"simd"`
	Platform string `json:"platform"`
	Go       string `json:"go"`
	H264     bool   `json:"h264"`
}

// NewVersion takes the version that the linker set. Without one, it uses what Go knows of the checkout.
func NewVersion(linked string) Version {
	v := Version{Version: linked, SIMD: kernels.SIMD(), Platform: runtime.GOOS + "/" + runtime.GOARCH, Go: runtime.Version()}
	if info, ok := debug.ReadBuildInfo(); ok {
		v.Version = cmp.Or(linked, info.Main.Version)
		for _, setting := range info.Settings {
			switch setting.Key {
			case "GOARM":
				v.Platform += "v" + setting.Value
			case "-tags":
				v.H264 = slices.Contains(strings.Split(setting.Value, ","), "h264")
			}
		}
	}
	v.Version = cmp.Or(v.Version, "(devel)")
	return v
}

func (v Version) String() string {
	text := fmt.Sprintf("edgerow %s, SIMD %s, %s, %s", v.Version, v.SIMD, v.Platform, v.Go)
	if v.H264 {
		text += ", with H.264"
	}
	return text
}
