package pins

import (
	"time"

	"github.com/edgerow/edgerow/stream"
)

// captureTime places a frame's capture on the monotonic clock. It goes by the frame's age, because
// a Pi's wall clock jumps when the network first gives it the time. A frame without a time counts
// as captured when it was asked for.
func captureTime(frame stream.Frame, asked time.Time) time.Time {
	if frame.Time.IsZero() {
		return asked
	}
	now := time.Now()
	return now.Add(-max(now.Sub(frame.Time), 0))
}

// stallTime is the wait after which frames no longer count as flowing.
func stallTime(rate stream.Rate) time.Duration {
	return max(2*time.Second, 3*framePeriod(rate))
}

// framePeriod takes an unknown rate for 25 frames a second.
func framePeriod(rate stream.Rate) time.Duration {
	if rate.PerSecond() == 0 {
		return time.Second / 25
	}
	return playTime(1, rate)
}

// frameClock tells how much time lies between one frame and the next.
type frameClock struct{ last time.Time }

// advance goes by capture time, else by number and rate, and else by arrival.
func (c *frameClock) advance(frame stream.Frame) time.Duration {
	now := frame.Time
	switch {
	case !now.IsZero():
	case frame.Rate.PerSecond() > 0:
		now = now.Add(playTime(frame.Sequence, frame.Rate))
	default:
		now = time.Now()
	}
	step := now.Sub(c.last)
	c.last = now
	if step < 0 { // a recording has started again, or the clock was set back
		return framePeriod(frame.Rate)
	}
	return step
}

// playTime is how long so many frames last. It is in integers so that three frames at 30 a second
// are exactly 100 ms, wherever in a recording they lie.
func playTime(frames uint64, rate stream.Rate) time.Duration {
	ticks, perSecond := frames*uint64(rate.Den), uint64(rate.Num)
	return time.Duration(ticks/perSecond)*time.Second + time.Duration(ticks%perSecond*uint64(time.Second)/perSecond)
}
