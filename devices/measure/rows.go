package measure

import "math"

type rowTotals struct{ NonZero, Sum, SumAbs, SumSquares, Peak int64 }

func tally8(row []uint8) rowTotals  { return tallyRow(row) }
func tally16(row []int16) rowTotals { return tallyRow(row) }

func tallyRow[T uint8 | int16](row []T) (t rowTotals) {
	for _, sample := range row {
		v := int64(sample)
		size := max(v, -v)
		t.NonZero += min(size, 1)
		t.Sum += v
		t.SumAbs += size
		t.SumSquares += v * v
		t.Peak = max(t.Peak, size)
	}
	return t
}

func magnitudeL2(dst, x, y []int16) {
	for i := range dst {
		dst[i] = int16(math.Sqrt(float64(int32(x[i])*int32(x[i])+int32(y[i])*int32(y[i]))) + 0.5)
	}
}

func laplacian(dst []int16, above, row, below []uint8) {
	for i := range dst {
		dst[i] = int16(above[i+1]) + int16(below[i+1]) + int16(row[i]) + int16(row[i+2]) - 4*int16(row[i+1])
	}
}
