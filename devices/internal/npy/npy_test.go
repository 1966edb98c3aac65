package npy

import (
	"math"
	"strings"
	"testing"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream"
)

func TestHeader(t *testing.T) {
	const most = math.MaxInt32
	for _, c := range []struct {
		format      stream.Format
		frames      int
		kind, shape string
	}{
		{stream.Format{Width: 3, Height: 2, Channels: 1, Samples: fixedpoint.Byte()}, 0, "|u1", "2, 3"},
		{stream.Format{Width: 3, Height: 2, Channels: 2, Samples: fixedpoint.Format{Min: -1}}, 1, "<i2", "1, 2, 3, 2"},
		{stream.Format{Width: 3, Height: 2, Channels: 1, Color: true, Samples: fixedpoint.Format{Max: 1 << 20}}, 0, "<i4", "2, 3, 3"},
		{stream.Format{Width: 65536, Height: most, Channels: most, Samples: fixedpoint.Format{Frac: 1}}, most, "<f4", "2147483647, 2147483647, 65536, 2147483647"},
	} {
		got := string(Header(c.format, c.frames))
		want := "\x93NUMPY\x01\x00\x76\x00{'descr': '" + c.kind + "', 'fortran_order': False, 'shape': (" + c.shape + "), }"
		if want += strings.Repeat(" ", 127-len(want)) + "\n"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAppendRow(t *testing.T) {
	short, long := fixedpoint.Bytes([]int16{-2, 3}), fixedpoint.Bytes([]int32{-2, 1 << 20})
	for _, c := range []struct {
		samples fixedpoint.Format
		planes  [][]byte
		want    string
	}{
		{fixedpoint.Byte(), [][]byte{[]byte("ab")}, "ab"},
		{fixedpoint.Byte(), [][]byte{[]byte("ab"), []byte("cd")}, "acbd"},
		{fixedpoint.Format{Min: -2}, [][]byte{short, fixedpoint.Bytes([]int16{256, 1})}, "\xfe\xff\x00\x01\x03\x00\x01\x00"},
		{fixedpoint.Format{Max: 1 << 20}, [][]byte{long}, "\xfe\xff\xff\xff\x00\x00\x10\x00"},
		{fixedpoint.Format{Min: -2, Frac: 2}, [][]byte{short}, "\x00\x00\x00\xbf\x00\x00\x40\x3f"},
		{fixedpoint.Format{Max: 1 << 20, Frac: 20}, [][]byte{long}, "\x00\x00\x00\xb6\x00\x00\x80\x3f"},
	} {
		f := stream.Format{Width: 2, Channels: len(c.planes), Samples: c.samples}
		if got := AppendRow([]byte("x"), f, stream.Row{Planes: c.planes}); string(got) != "x"+c.want {
			t.Errorf("%v gives %q, want %q", c.samples, got[1:], c.want)
		}
	}
}
