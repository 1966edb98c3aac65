package stages_test

import (
	"fmt"
	"testing"
)

func TestDgaussOverItsRange(t *testing.T) {
	for _, sigma := range linearSigmas {
		blur, slope := momentTaps(sigma, 0), momentTaps(sigma, 1)
		holdToKernels(t, fmt.Sprint("dgauss=", sigma), shareOfPeak(0.005), tapsProduct(slope, blur), tapsProduct(blur, slope))
	}
}
