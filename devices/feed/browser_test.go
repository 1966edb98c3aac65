//go:build integration && linux

package feed

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "a folder in which the browser tests save screenshots")

// browser is a tab of headless Chromium. Start it only in a test that is isolated.
type browser struct {
	*testing.T
	ctx context.Context
}

func openBrowser(t *testing.T, url string) *browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal(err)
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.NoFirstRun)
	for _, name := range []string{
		"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync",
		// WebRTC uses only the default route, of which we have none, unless the page may use a camera.
		"allow-loopback-in-peer-connection", "use-fake-ui-for-media-stream",
	} {
		options = append(options, chromedp.Flag(name, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopClock := context.WithTimeout(context.Background(), 4*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopClock()
	})
	b := &browser{t, ctx}
	b.do(chromedp.EmulateViewport(1440, 860))
	err = chromedp.Listen(ctx, func(event any) {
		if thrown, ok := event.(*runtime.EventExceptionThrown); ok {
			t.Errorf("the page threw %v", thrown.ExceptionDetails.Exception.Description)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.Navigate(url))
	return b
}

func (b *browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.Fatal(err)
	}
}

// helpers are in scope for every expression. brightness gives the mean of a canvas, video or image.
const helpers = `const $ = (selector) => document.querySelector(selector);
const pixels = (node) => {
  const context = new OffscreenCanvas(node.videoWidth || node.width, node.videoHeight || node.height).getContext('2d');
  context.drawImage(node, 0, 0);
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height).data.filter((_, i) => i % 4 === 1);
};
const brightness = (node) => pixels(node).reduce((sum, value, _, all) => sum + value / all.length, 0);
`

func evaluate[T any](b *browser, expression string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T]("(async () => {"+helpers+"return "+expression+"})()", chromedp.EvalAwaitPromise))
	if err != nil {
		b.Fatalf("%s: %v", expression, err)
	}
	return value
}

func (b *browser) await(condition string) {
	b.Helper()
	eventually(b.T, condition, func() bool { return evaluate[bool](b, "Boolean("+condition+")") })
}

func (b *browser) click(selector string) {
	b.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

func (b *browser) screenshot(name string) {
	b.Helper()
	if *screenshots == "" {
		return
	}
	time.Sleep(time.Second) // for the figures to catch up
	png, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	if err == nil {
		err = os.WriteFile(filepath.Join(*screenshots, name+".png"), png, 0o644)
	}
	if err != nil {
		b.Fatal(err)
	}
}
