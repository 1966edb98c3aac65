package ringbuf

import "github.com/edgerow/edgerow/fixedpoint"

// Border says what lies beyond the edge of a picture.
type Border uint8

// The borders, each with what it puts to the left of abc.
const (
	Replicate Border = iota // aa|abc
	Mirror                  // cb|abc
	Reflect                 // ba|abc
	Zero                    // 00|abc
	Wrap                    // bc|abc
)

// Index maps position i, at any distance, to the one of n samples that stands for it, or to -1 for
// a zero.
func (b Border) Index(i, n int) int {
	if 0 <= i && i < n {
		return i
	}
	// Twice a height may not fit in an int on 32-bit Arm.
	size := int64(n)
	within := func(period int64) int64 { return (int64(i)%period + period) % period }
	switch b {
	case Mirror:
		period := max(2*size-2, 1)
		return int(min(within(period), period-within(period)))
	case Reflect:
		return int(min(within(2*size), 2*size-1-within(2*size)))
	case Zero:
		return -1
	case Wrap:
		return int(within(size))
	}
	return min(max(i, 0), n-1)
}

// Span returns the range from..to-1 of real samples that positions first..last stand for. At least
// one of those positions must be real.
func (b Border) Span(first, last, n int) (from, to int) {
	from, to = max(first, 0), min(last+1, n)
	switch {
	case first >= 0 && last < n, b == Replicate, b == Zero:
		return from, to
	case b == Wrap:
		return 0, n
	}
	repeat := 0
	if b == Reflect {
		repeat = 1
	}
	if first < 0 {
		to = max(to, min(1-first-repeat, n))
	}
	if last >= n {
		from = min(from, max(n-2-(last-n)+repeat, 0))
	}
	return from, to
}

// Margins fills the padding on both sides of a row.
type Margins struct {
	lane  fixedpoint.Lane
	moves []move
}

type move struct{ to, from int32 }

// NewMargins prepares for rows of left + width + right samples. Under [Zero] it fills nothing: such
// rows must start out zeroed.
func NewMargins(width, left, right int, lane fixedpoint.Lane, border Border) Margins {
	m := Margins{lane: lane}
	if border == Zero {
		return m
	}
	m.moves = make([]move, left+right)
	for i := range m.moves {
		x := i - left
		if x >= 0 {
			x += width
		}
		m.moves[i] = move{to: int32(left + x), from: int32(left + border.Index(x, width))}
	}
	return m
}

// Fill pads a row whose own samples are in place.
func (m *Margins) Fill(padded []byte) {
	switch m.lane {
	case fixedpoint.Uint8:
		fill(padded, m.moves)
	case fixedpoint.Int16:
		fill(fixedpoint.As[int16](padded), m.moves)
	default:
		fill(fixedpoint.As[int32](padded), m.moves)
	}
}

func fill[T fixedpoint.Sample](row []T, moves []move) {
	for _, m := range moves {
		row[m.to] = row[m.from]
	}
}
