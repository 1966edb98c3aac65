package pattern

import "github.com/edgerow/edgerow/stream"

const (
	// The frequency rises through chartOctaves, to one cycle in finestPeriod pixels.
	chartOctaves = 7
	finestPeriod = 3
	// The contrast halves chartHalvings times, from full at the bottom to one grey level at the top.
	chartHalvings = 7
)

// Chart returns the Campbell–Robson chart: a sine grating whose frequency rises from left to right,
// and whose contrast rises from top to bottom, both on logarithmic scales. The outline of what stays
// visible after a filter is that filter's frequency response. The chart is grey, and does not move.
func Chart(o Options) (stream.Source, error) {
	s, err := newSource(o)
	if err != nil {
		return nil, err
	}
	c := &chart{height: s.frame.Height, wave: make([]int32, s.frame.Width), pixels: make([]byte, s.frame.Width)}
	var cycles int64
	for x := range c.wave {
		c.wave[x] = int32(angle(cycles/(one/int64(turn))).sin() >> 16)
		cycles += falloff(len(c.wave)-1-x, len(c.wave), chartOctaves) / finestPeriod
	}
	s.painter = c
	return s, nil
}

// falloff is one at step 0, and has halved the given number of times by the last step.
func falloff(step, steps int, halvings int64) int64 {
	return halve(halvings << 16 * int64(step) / int64(max(steps-1, 1)))
}

type chart struct {
	height int
	wave   []int32 // 14 fraction bits
	pixels []byte
}

func (c *chart) begin(int64) {}

func (c *chart) row(y int) []byte {
	amplitude := int32(127 * falloff(c.height-1-y, c.height, chartHalvings) >> 22) // 8 fraction bits
	for x, wave := range c.wave {
		c.pixels[x] = byte(128 + (amplitude*wave+1<<21)>>22)
	}
	return c.pixels
}
