package measure

import "github.com/edgerow/edgerow/kernels"

// focusTally finds the variance of a picture's four-neighbour Laplacian. Its border is a mirror
// (cb|abc), as OpenCV's is by default.
type focusTally struct {
	above, middle, below []uint8 // the last three rows, padded by a pixel on each side
	laplacian            []int16
	rows                 int
	sum, sumSquares      float64 // exact up to 2⁵³, and cannot overflow in a frame of any height
}

func (t *focusTally) reset(width int) {
	*t = focusTally{
		above:     resized(t.above, width+2),
		middle:    resized(t.middle, width+2),
		below:     resized(t.below, width+2),
		laplacian: resized(t.laplacian, width),
	}
}

func (t *focusTally) add(luma []byte) {
	if t.rows == 0 && len(luma) != len(t.laplacian) {
		t.reset(len(luma))
	}
	width := len(t.laplacian)
	if width == 0 {
		return
	}
	t.above, t.middle, t.below = t.middle, t.below, t.above
	row := t.below[1 : width+1]
	copy(row, luma)
	t.below[0], t.below[width+1] = row[min(1, width-1)], row[max(width-2, 0)]

	t.rows++
	switch {
	case t.rows == 2:
		t.tally(t.below, t.middle, t.below)
	case t.rows > 2:
		t.tally(t.above, t.middle, t.below)
	}
}

// finish adds the last row, which had none below it, and returns the variance.
func (t *focusTally) finish() float64 {
	switch t.rows {
	case 0:
		return 0
	case 1:
		t.tally(t.below, t.below, t.below)
	default:
		t.tally(t.middle, t.below, t.middle)
	}
	pixels := float64(t.rows) * float64(len(t.laplacian))
	mean := t.sum / pixels
	// The conversion forbids a fused multiply-add, which would give Arm another last digit.
	return max(0, t.sumSquares/pixels-float64(mean*mean))
}

func (t *focusTally) tally(above, row, below []uint8) {
	kernels.Laplacian(t.laplacian, above, row, below)
	totals := kernels.Tally16(t.laplacian)
	t.sum += float64(totals.Sum)
	t.sumSquares += float64(totals.SumSquares)
}
