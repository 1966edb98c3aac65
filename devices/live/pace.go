package live

import (
	"context"
	"time"

	"github.com/edgerow/edgerow/stream"
)

// Pace delivers src's frames at rate, or if that is zero at their own, or else at 30 a second. It sets
// their Time and Rate. A slow consumer slows the playing down: no frame is skipped, and none is rushed
// to catch up. Closing the result closes src.
func Pace(src stream.Source, rate stream.Rate) stream.Source {
	return &pacer{Source: src, rate: rate}
}

type pacer struct {
	stream.Source
	rate stream.Rate

	frame   stream.Frame
	pending bool // frame has been read, but its wait was cancelled
	timer   *time.Timer

	// Frames are due at whole periods from start, so that errors do not add up.
	start   time.Time
	played  int64
	playing stream.Rate
}

func (p *pacer) Next(ctx context.Context) (stream.Frame, error) {
	if !p.pending {
		frame, err := p.Source.Next(ctx)
		if err != nil {
			return frame, err
		}
		p.frame, p.pending = p.schedule(frame), true
	}
	if p.timer == nil {
		p.timer = time.NewTimer(time.Hour)
	}
	p.timer.Reset(time.Until(p.frame.Time))
	select {
	case <-ctx.Done():
		return stream.Frame{}, ctx.Err()
	case <-p.timer.C:
		p.pending = false
		return p.frame, nil
	}
}

func (p *pacer) schedule(frame stream.Frame) stream.Frame {
	switch {
	case p.rate.PerSecond() > 0:
		frame.Rate = p.rate
	case frame.Rate.PerSecond() == 0:
		frame.Rate = stream.Rate{Num: 30, Den: 1}
	}
	now := time.Now()
	due := p.start.Add(periods(p.played, p.playing))
	// Up to half a period of lateness is jitter, and is made up. More starts the schedule afresh.
	if now.Sub(due) > periods(1, frame.Rate)/2 {
		due = now
		p.start, p.played = due, 0
	} else if frame.Rate != p.playing {
		p.start, p.played = due, 0
	}
	p.playing = frame.Rate
	p.played++
	frame.Time = due
	return frame
}

// periods returns how long n frames last, or 0 at an unknown rate.
func periods(n int64, rate stream.Rate) time.Duration {
	if rate.PerSecond() == 0 {
		return 0
	}
	const longest = 1 << 60 // some 36 years, which leaves room to add
	return time.Duration(min(float64(n)*float64(time.Second)*float64(rate.Den)/float64(rate.Num), longest))
}
