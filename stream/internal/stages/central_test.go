package stages_test

import (
	"testing"
)

func TestCentralIsExact(t *testing.T) {
	holdToKernels(t, "central", shareOfPeak(0), tapRows{{-0.5, 0, 0.5}}, tapRows{{-0.5}, {0}, {0.5}})
}
