package stages

import (
	"slices"

	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// The steps that take part in a fusion.
const (
	opSobel       = "sobel of bytes"
	opMagnitudeL1 = "l1 norm of an int16 pair"
	opClamp       = "unsigned int16 to bytes"
)

// fusions lists the runs of steps that one row function does faster, with the same result. The
// fused step has the first one's window and the last one's output.
var fusions = []struct {
	ops  []string
	cost int
	row  engine.RowFunc
}{
	{[]string{opSobel, opMagnitudeL1, opClamp}, 4, func(dst, src [][]byte, _ engine.Position) {
		kernels.SobelL1(dst[0], src[0], src[1], src[2])
	}},
}

func fuse(steps []engine.Step) []engine.Step {
	for i := 0; i < len(steps); i++ {
		for _, f := range fusions {
			run := steps[i:min(i+len(f.ops), len(steps))]
			if steps[i].In.Color || !slices.EqualFunc(run, f.ops, func(s engine.Step, op string) bool { return s.Op == op }) {
				continue
			}
			fused := run[0]
			fused.Out, fused.Cost, fused.Op, fused.Start = run[len(run)-1].Out, f.cost, "", stateless(f.row)
			steps = slices.Concat(steps[:i], []engine.Step{fused}, steps[i+len(run):])
		}
	}
	return steps
}
