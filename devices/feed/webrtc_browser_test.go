//go:build integration && linux && h264

package feed

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/edgerow/edgerow/devices/pattern"
)

func TestChromiumDecodesMovingH264(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := start(t, Options{Token: "t", Pipeline: "copy"}, paced(demo(t, pattern.Options{Width: 320, Height: 240}), 15))
	b := openBrowser(t, r.URLs()[0])
	b.click("#webrtc")
	b.await(`!$('#video').hidden && $('#video').videoWidth === 320`)
	b.await(`$('#video').getVideoPlaybackQuality().totalVideoFrames > 15`)
	// The grey levels are the source's, and the picture moves.
	b.await(`brightness($('#video')) > 20 && Math.abs(brightness($('#video')) - brightness($('#source'))) < 3`)
	for range 3 {
		evaluate[bool](b, `Boolean(window.before = pixels($('#video')))`)
		b.await(`pixels($('#video')).filter((value, i) => Math.abs(value - before[i]) > 40).length > 200`)
	}
	b.await(`$('#result-note').textContent.includes('H.264')`)
	b.screenshot("h264")

	r.must("PUT", "/pipeline", "down,canny")
	b.await(`$('#video').videoWidth === 160`)
	viewers := fmt.Sprintf(`clients{protocol=%q}`, overWebRTC)
	if got := r.metric(viewers); got != 1 {
		t.Errorf("%v viewers", got)
	}
	b.do(chromedp.Navigate("about:blank"))
	eventually(t, "the viewer to go", func() bool { return r.metric(viewers) == 0 })
}
