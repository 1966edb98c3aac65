package measure_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/edgerow/edgerow/devices/measure"
	"github.com/edgerow/edgerow/stream"
)

type writes []string

func (w *writes) Write(p []byte) (int, error) {
	*w = append(*w, string(p))
	return len(p), nil
}

func TestLogWritesEachLineAtOnce(t *testing.T) {
	var got writes
	log, rate := measure.NewLog(&got), stream.Rate{Num: 25, Den: 1}
	must(t, log.Write(stream.Frame{}, measure.Values{Edges: 1e-7, Mean: 0.5, Peak: 255, Focus: 812.25}))
	must(t, log.Write(stream.Frame{Sequence: 3, Rate: rate}, measure.Values{}))
	must(t, log.Write(stream.Frame{Sequence: 1 << 40, Rate: rate, Time: time.Unix(1700000000, 123456789)}, measure.Values{}))
	want := writes{
		`{"frame":0,"time":null,"edges":0.0000001,"mean":0.5,"peak":255,"focus":812.25}` + "\n",
		`{"frame":3,"time":0.12,"edges":0,"mean":0,"peak":0,"focus":0}` + "\n",
		`{"frame":1099511627776,"time":1700000000.123456,"edges":0,"mean":0,"peak":0,"focus":0}` + "\n",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLogAllocatesNothing(t *testing.T) {
	log := measure.NewLog(io.Discard)
	if n := testing.AllocsPerRun(5, func() { must(t, log.Write(stream.Frame{}, measure.Values{Mean: 1.0 / 3})) }); n != 0 {
		t.Errorf("%v allocations a line", n)
	}
}

// smallDisk is a file that takes only so many more bytes.
type smallDisk struct {
	*os.File
	room int
}

func (d *smallDisk) Write(p []byte) (int, error) {
	n, err := d.File.Write(p[:min(len(p), d.room)])
	if d.room -= n; n < len(p) {
		err = syscall.ENOSPC
	}
	return n, err
}

func TestAFullDiskLeavesWholeLines(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "stats.jsonl"))
	must(t, err)
	defer file.Close()
	log := measure.NewLog(&smallDisk{file, 80})
	must(t, log.Write(stream.Frame{}, measure.Values{}))
	if err := log.Write(stream.Frame{Sequence: 1}, measure.Values{}); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v, want a full disk", err)
	}
	got, err := os.ReadFile(file.Name())
	must(t, err)
	if want := `{"frame":0,"time":null,"edges":0,"mean":0,"peak":0,"focus":0}` + "\n"; string(got) != want {
		t.Errorf("the file holds %q", got)
	}
}
