package console

import (
	"fmt"
	"os"
	"sync"
	"time"
)

// A run shorter than progressDelay shows nothing.
const (
	progressDelay = time.Second
	progressEvery = 250 * time.Millisecond
)

// Progress shows the count that frames returns, out of total unless that is 0, until stop is called.
// Anywhere but on a terminal it does nothing.
func (c *Console) Progress(frames func() int64, total int) (stop func()) {
	if !c.terminal || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	start, done := time.Now(), make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for wait := progressDelay; ; wait = progressEvery {
			select {
			case <-time.After(wait):
				c.replaceLine(progressLine(frames(), int64(total), time.Since(start)), true)
			case <-done:
				if wait != progressDelay {
					c.replaceLine(progressLine(frames(), 0, time.Since(start))+"\n", false)
				}
				return
			}
		}
	})
	return func() {
		close(done)
		drawing.Wait()
	}
}

func progressLine(frames, total int64, elapsed time.Duration) string {
	rate := float64(frames) / elapsed.Seconds()
	if total == 0 || frames == 0 {
		return fmt.Sprintf("%d frames in %v, %.1f a second", frames, elapsed.Round(time.Second), rate)
	}
	left := time.Duration(min(float64(total-frames)/rate, 1e9)) * time.Second
	return fmt.Sprintf("%d of %d frames, %.1f a second, %v left", frames, total, rate, left)
}
