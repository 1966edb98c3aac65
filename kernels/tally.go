package kernels

var (
	tally8  = newTwins("tally8", tallyGo[uint8])
	tally16 = newTwins("tally16", tallyGo[int16])
)

// Totals sums up the samples of a row.
type Totals struct {
	NonZero, Sum, SumAbs, SumSquares int64
	// Peak is the largest absolute value.
	Peak int64
}

// Tally8 sums up a row of bytes.
func Tally8(row []uint8) Totals { return tally(row, tally8) }

// Tally16 sums up a row of int16.
func Tally16(row []int16) Totals { return tally(row, tally16) }

// tallyRun is the longest run whose sums fit in 32 bits with room to spare.
const tallyRun = 1 << 14

// tally gives the twins whole blocks only: a last step that moved back would count pixels twice.
func tally[T uint8 | int16](row []T, f *twins[func([]T) (nonZero, sum, sumAbs, peak int32, sumSquares int64)]) Totals {
	var t Totals
	for len(row) > 0 {
		n := min(len(row), tallyRun)
		if n > block {
			n &^= block - 1
		}
		nonZero, sum, sumAbs, peak, sumSquares := f.pick(n)(row[:n])
		t.NonZero += int64(nonZero)
		t.Sum += int64(sum)
		t.SumAbs += int64(sumAbs)
		t.SumSquares += sumSquares
		t.Peak = max(t.Peak, int64(peak))
		row = row[n:]
	}
	return t
}

func tallyGo[T uint8 | int16](row []T) (nonZero, sum, sumAbs, peak int32, sumSquares int64) {
	for _, sample := range row {
		size := abs(int32(sample))
		nonZero += min(size, 1)
		sum += int32(sample)
		sumAbs += size
		peak = max(peak, size)
		sumSquares += int64(size * size)
	}
	return nonZero, sum, sumAbs, peak, sumSquares
}
