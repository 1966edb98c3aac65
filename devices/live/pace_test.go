package live

import (
	"context"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/edgerow/edgerow/stream"
)

func recording(rate stream.Rate) *fake {
	return &fake{next: func(_ context.Context, n uint64) (stream.Frame, error) {
		f := pixel(n)
		f.Rate = rate
		return f, nil
	}}
}

func TestPaceDoesNotDrift(t *testing.T) {
	ntsc := stream.Rate{Num: 30000, Den: 1001}
	for _, c := range []struct {
		asked, own, want stream.Rate
		lasts            time.Duration
	}{
		{stream.Rate{Num: 50, Den: 1}, ntsc, stream.Rate{Num: 50, Den: 1}, time.Minute},
		{stream.Rate{}, ntsc, ntsc, 100100 * time.Millisecond},
		{stream.Rate{}, stream.Rate{}, stream.Rate{Num: 30, Den: 1}, 100 * time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			src, start := Pace(recording(c.own), c.asked), time.Now()
			var f stream.Frame
			for range 3001 {
				f, _ = src.Next(t.Context())
				if !f.Time.Equal(time.Now()) || f.Rate != c.want {
					t.Fatalf("frame %d has time %v and rate %v", f.Sequence, f.Time, f.Rate)
				}
				time.Sleep(7 * time.Millisecond)
			}
			if got := f.Time.Sub(start); got != c.lasts {
				t.Errorf("3000 frames at %v took %v", c.want, got)
			}
		})
	}
}

func TestPaceMakesUpJitterButDoesNotBurst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		src, start := Pace(recording(stream.Rate{}), stream.Rate{Num: 10, Den: 1}), time.Now()
		var got []int64
		for _, work := range []time.Duration{130, 0, 1000, 0, 0, 0} {
			_, _ = src.Next(t.Context())
			got = append(got, time.Since(start).Milliseconds())
			time.Sleep(work * time.Millisecond)
		}
		if want := []int64{0, 130, 200, 1200, 1300, 1400}; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestPaceLosesNothingToACancel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		file := failing(2, 0, io.EOF)
		src := Pace(file, stream.Rate{Num: 1, Den: 60})
		_, _ = src.Next(t.Context())
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := src.Next(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("got %v", err)
		}
		if f, err := src.Next(t.Context()); err != nil || f.Sequence != 1 {
			t.Fatalf("got frame %d, %v", f.Sequence, err)
		}
		if _, err := src.Next(t.Context()); !errors.Is(err, io.EOF) || src.Close() != nil || file.closed.Load() != 1 {
			t.Fatalf("got %v, and %d closes", err, file.closed.Load())
		}
	})
}
