package latest

import (
	"errors"
	"io"
	"testing"
	"time"
)

// The race detector finds it if the producer is ever handed the value that the consumer holds.
func TestThreeValuesGoRound(t *testing.T) {
	const last = 20000
	slot, made := New[*int](), 0
	go func() {
		var spare *int
		for n := 1; n <= last; n++ {
			if spare == nil {
				spare = new(int)
				made++
			}
			*spare = n
			spare = slot.Put(spare)
		}
		slot.End(io.EOF)
		slot.End(io.ErrClosedPipe)
	}()
	for seen := 0; ; {
		v, err := slot.Take(t.Context(), time.Minute)
		if err != nil {
			if !errors.Is(err, io.EOF) || seen != last || made > 3 {
				t.Errorf("got %v after %d, with %d values made", err, seen, made)
			}
			return
		}
		if *v <= seen {
			t.Fatalf("%d follows %d", *v, seen)
		}
		seen = *v
	}
}

func TestTimeout(t *testing.T) {
	if _, err := New[int]().Take(t.Context(), time.Millisecond); !errors.Is(err, ErrTimeout) {
		t.Errorf("got %v", err)
	}
}
