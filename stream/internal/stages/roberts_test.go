package stages_test

import (
	"testing"
)

func TestRobertsIsExact(t *testing.T) {
	holdToKernels(t, "roberts", shareOfPeak(0), tapRows{{0, 0, 0}, {0, -1, 0}, {0, 0, 1}}, tapRows{{0, 0, 0}, {0, 0, -1}, {0, 1, 0}})
}
