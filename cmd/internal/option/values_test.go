package option

import (
	"testing"

	"github.com/edgerow/edgerow/stream"
)

// check holds a kind of value to the texts that it must take, and those that it must refuse.
func check[T comparable](t *testing.T, newValue func(*T) *Value[T], good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		var got T
		if err := newValue(&got).Set(text); err != nil || got != want {
			t.Errorf("%q gives %v and %v, want %v", text, got, err, want)
		}
	}
	for _, text := range append(bad, "", "x") {
		var got, zero T
		if err := newValue(&got).Set(text); err == nil || got != zero {
			t.Errorf("%q is taken for %v", text, got)
		}
	}
}

func TestFrameSize(t *testing.T) {
	check(t, FrameSize, map[string]Size{"640x480": {640, 480}, "1X2": {1, 2}, "010×9": {10, 9}, "65536x2147483647": {65536, 1<<31 - 1}},
		"640", "640x", "0x1", "-1x1", "1x2x3", "65537x1", "1x2147483648", "4294967297x1", "1.5x2")
}

func TestFrameRate(t *testing.T) {
	rate := func(num, den int) stream.Rate { return stream.Rate{Num: num, Den: den} }
	check(t, FrameRate, map[string]stream.Rate{
		"30": rate(30, 1), "010": rate(10, 1), "29.97": rate(2997, 100), ".5": rate(1, 2), "30000/1001": rate(30000, 1001), "1:60": rate(1, 60),
	}, "0", "0.0", "-5", "1/0", "0/1", "1e9", "NaN", "10001", "29,97", "010/2", "0x10", "1/99999")
}

func TestBitrate(t *testing.T) {
	check(t, Bitrate, map[string]int{"2.5M": 2_500_000, "800k": 800_000, "50000": 50_000, "100m": 100_000_000}, "4", "101M", "NaN", "inf", "-1M", "1km")
}

func TestIntegerIsDecimal(t *testing.T) {
	check(t, func(n *int) *Value[int] { return Integer(n, 1, 100) }, map[string]int{"010": 10, "100": 100}, "0", "101", "0x10", "1.0")
}
