//go:build integration && linux

package feed

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/edgerow/edgerow/devices/pattern"
	"github.com/edgerow/edgerow/stream"
)

const isLive = `$('#status').textContent === 'Live'`

func (r *rig) awaitPipeline(holds func(text string) bool) string {
	r.Helper()
	eventually(r, "the pipeline to change", func() bool { return holds(r.state().Pipeline) })
	return r.state().Pipeline
}

// awaitResult waits for the viewer to show a pipeline's edge map of a frame.
func (b *browser) awaitResult(text string, frame stream.Frame) (edges int) {
	b.Helper()
	want := filtered(b, text, plainView, frame)
	eventually(b.T, "the picture of "+text, func() bool {
		return evaluate[string](b, `pixels($('#result')).length < 1e5 ? btoa(String.fromCharCode(...pixels($('#result')))) : ''`) ==
			base64.StdEncoding.EncodeToString(want)
	})
	return bytes.Count(want, []byte{255})
}

func TestViewerASliderChangesThePicture(t *testing.T) {
	if !isolated(t) {
		return
	}
	frame := scene(157, 120, 0) // still, so that only the slider can change the picture
	r := start(t, Options{Token: "t"}, paced(cycle(frame), 15))
	b := openBrowser(t, r.URLs()[0])
	before := b.awaitResult(defaultPipeline, frame)
	b.await(fmt.Sprintf(`Math.abs(brightness($('#source')) - %f) < 2`, meanError(frame.Pix, make([]byte, len(frame.Pix)))))

	b.await(`$('input[type=range][aria-label=high]')`)
	box := evaluate[struct{ X, Y, Width, Height float64 }](b, `(({x, y, width, height}) => ({X: x, Y: y, Width: width, Height: height}))(
		$('input[type=range][aria-label=high]').getBoundingClientRect())`)
	b.do(chromedp.DragAndDropXY(box.X+0.5*box.Width, box.Y+box.Height/2, box.X+0.8*box.Width, box.Y+box.Height/2))
	text := r.awaitPipeline(func(text string) bool {
		return text != defaultPipeline && text == evaluate[string](b, `$('#text').value`)
	})
	if after := b.awaitResult(text, frame); after >= before {
		t.Errorf("%s gives %d edge pixels, and %s gave %d", text, after, defaultPipeline, before)
	}
	b.await(`['#fps', '#delay', '#memory', '.plot output'].every((id) => parseFloat($(id).textContent) >= 0)`)
	b.await(`brightness($('.plot canvas')) > 0`)
}

func TestViewerShowsMistakesInPlaceAndFollowsOthers(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := start(t, Options{}, moving(160, 120))
	b := openBrowser(t, r.URLs()[0])
	b.await(isLive + ` && $('#text').value`)
	b.do(chromedp.Focus(chromedp.CSS("#text")), chromedp.KeyEvent(kb.End+",<b>x</b>"+kb.Enter))
	b.screenshot("mistake")
	b.await(`$('#marks mark')?.textContent === '<b>x</b>' && $('#error').textContent.includes('<b>x') && !$('aside b')`)
	if got := r.state().Pipeline; got != defaultPipeline {
		t.Errorf("the pipeline became %q", got)
	}
	b.click("#revert")
	b.await(`$('#mistake').hidden && $('#text').value === '` + defaultPipeline + `'`)

	r.must("PUT", "/pipeline", "Gaussian = 2 , canny=high=90")
	b.await(`$('input[type=text][aria-label="high value"]')?.value === '90' && $('input[type=text][aria-label="sigma value"]').value === '2'`)

	b.click("#add")
	b.do(chromedp.KeyEvent("thresh"))
	b.click(`#catalog [aria-label="Add threshold"]`)
	r.awaitPipeline(func(text string) bool { return strings.HasPrefix(text, "Gaussian = 2,canny=high=90,threshold=") })
	b.click(`[aria-label="Remove: canny"]`)
	r.awaitPipeline(func(text string) bool { return strings.HasPrefix(text, "Gaussian = 2,threshold=") })

	for i, want := range []string{"canny", "magnitude", "sobel", "laplacian"} {
		b.click(fmt.Sprintf("#presets button:nth-child(%d)", i+1))
		r.awaitPipeline(func(text string) bool {
			return strings.Contains(text, want) && text == evaluate[string](b, `$('#text').value`)
		})
		if hue := r.state().View == stream.Hue; hue != (i == 2) {
			t.Errorf("preset %d has the view %s", i, r.state().View)
		}
	}
	b.click("#views button:nth-child(3)") // hue, which cannot show a Laplacian
	b.await(`$('#notice').textContent.includes('hue') && $('#views [aria-pressed=true]').textContent === 'Plain' && $('#mistake').hidden`)
}

func TestViewerExplainsAStartingPipelineThatNamesAFile(t *testing.T) {
	if !isolated(t) {
		return
	}
	kernel := filepath.Join(t.TempDir(), "kernel.txt")
	if err := os.WriteFile(kernel, []byte("1 2 1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	r := start(t, Options{Pipeline: "gaussian=1,correlate=" + kernel}, moving(160, 120))
	b := openBrowser(t, r.URLs()[0])
	b.await(`!$('#locked').hidden && /^correlate names a file.*Type the numbers/.test($('#locked').textContent)`)
	b.click("#views button:nth-child(2)")
	eventually(t, "the view, which names no file", func() bool { return r.state().View == stream.Auto })
	b.screenshot("file")

	for typed, want := range map[string]string{`1 2\n 3 4 \n`: "1 2;3 4", `[1 2 1; 2 4 2;]`: "1 2 1;2 4 2", `[[5, 6],\n [7, 8]]`: "5, 6;7, 8"} {
		evaluate[bool](b, `Object.assign($('.stage textarea'), {value: '`+typed+`'}).dispatchEvent(new Event('change'))`)
		r.awaitPipeline(func(text string) bool { return text == "gaussian=1,correlate=["+want+"]" })
	}
	b.await(`$('#locked').hidden`)
}

func TestViewerCanPickAndTuneEveryStage(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := start(t, Options{Triggered: true}, newManual(scene(640, 480, 0)))
	b := openBrowser(t, r.URLs()[0])
	b.await(isLive + ` && $('#catalog li')`)
	// settled holds once the server runs what the page shows, and fails the test if it refuses.
	settled := func(what string) string {
		var text string
		eventually(t, what, func() bool {
			page := evaluate[[2]string](b, `[$('#text').value, $('#error').textContent]`)
			if page[1] != "" {
				t.Fatalf("%s: %s: %s", what, page[0], page[1])
			}
			text = page[0]
			return text == r.state().Pipeline
		})
		return text
	}
	for _, stage := range stream.Catalog() {
		evaluate[bool](b, fmt.Sprintf(`($('#add').click(), $('#catalog [aria-label="Try %s"]').click(), true)`, stage.Name))
		before := settled("picking " + stage.Name)
		card := fmt.Sprintf(`[...document.querySelectorAll('.stage')].findLast((card) => card.querySelector('h3').textContent === %q)`, stage.Name)
		if got := evaluate[int](b, card+`.querySelectorAll('.control').length`); got != len(stage.Params) {
			t.Errorf("%s has %d controls for %d parameters", stage.Name, got, len(stage.Params))
		}
		if evaluate[bool](b, `((slider) => {
			if (!slider) return false;
			if (slider.valueAsNumber > Number(slider.min)) slider.stepDown(); else slider.stepUp();
			return slider.dispatchEvent(new Event('input'));
		})(`+card+`.querySelector('input[type=range]'))`) && settled("tuning "+stage.Name) == before {
			t.Errorf("a slider left %s as it was", before)
		}
	}
}

func TestViewerSavesASnapshotAndReconnects(t *testing.T) {
	if !isolated(t) {
		return
	}
	first, second, folder := scene(160, 120, 7), scene(96, 64, 0), t.TempDir()
	o := Options{Listen: "127.0.0.1:8080", Token: "t", Triggered: true}
	r := start(t, o, newManual(first))
	b := openBrowser(t, r.URLs()[0])
	b.awaitResult(defaultPipeline, first)
	_, err := chromedp.CallBrowser(b.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	if err != nil {
		t.Fatal(err)
	}
	b.click("#snapshot")
	eventually(t, "the snapshot", func() bool {
		file, _ := os.ReadFile(filepath.Join(folder, "edgerow-7.png"))
		return string(file) == r.must("GET", "/snapshot.png", "").body
	})

	if err := r.stop(); err != nil {
		t.Fatal(err)
	}
	b.await(`$('#status').textContent === 'Reconnecting'`)
	source := newManual(second)
	start(t, o, source)
	b.awaitResult(defaultPipeline, second)
	b.await(isLive)
	source.fail(errUnplugged)
	b.await(`$('#status').textContent === 'No signal' && $('#notice').textContent.includes('unplugged')`)
	b.screenshot("no-signal")
}

func TestChromiumShowsAnMJPEGFrameOnArrival(t *testing.T) {
	if !isolated(t) {
		return
	}
	source := newManual()
	r := start(t, Options{Pipeline: "copy", Triggered: true}, source, func(l *limits) { l.tick = time.Hour })
	b := openBrowser(t, r.base+"/pipeline")
	evaluate[bool](b, `Boolean(document.body.appendChild(Object.assign(new Image(64, 48), {src: '/stream'})))`)
	for n, level := range []byte{200, 60, 130} {
		frame := scene(64, 48, uint64(n))
		frame.Pix = bytes.Repeat([]byte{level}, len(frame.Pix))
		source.give(frame)
		eventually(t, fmt.Sprint("frame ", n, " to show"), func() bool {
			return math.Abs(evaluate[float64](b, `brightness($('img'))`)-float64(level)) < 3
		})
	}
}

// With -screenshots, this test also makes the picture in the docs.
func TestViewerFitsDesktopAndPhone(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := start(t, Options{Config: stream.Config{Color: true}}, paced(demo(t, pattern.Options{Color: true}), 30))
	b := openBrowser(t, r.URLs()[0])
	b.await(isLive + ` && $('.stage')`)
	if *screenshots != "" {
		time.Sleep(20 * time.Second) // to fill the plots
	}
	const fits = `document.documentElement.scrollWidth <= visualViewport.width && visualViewport.scale === 1`
	b.await(fits + ` && $('#source').getBoundingClientRect().right < $('#result').getBoundingClientRect().left`)
	b.screenshot("desktop")
	b.click("#presets button:nth-child(3)")
	b.screenshot("direction")
	b.click("#add")
	b.screenshot("picker")

	r.must("PUT", "/pipeline?view=plain", defaultPipeline)
	b.do(chromedp.EmulateViewport(390, 760, chromedp.EmulateMobile, chromedp.EmulateTouch, chromedp.EmulateScale(2)), chromedp.Reload())
	b.await(isLive + ` && $('.stage') && visualViewport.width === 390 && ` + fits)
	b.screenshot("phone")
	evaluate[bool](b, `($('#add').scrollIntoView({block: 'end'}), true)`)
	b.await(`scrollY > 0 && $('#result').getBoundingClientRect().top >= 0`) // still in sight beside the sliders
	b.screenshot("phone-sliders")
}
