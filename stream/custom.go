package stream

import (
	"errors"
	"fmt"

	"github.com/edgerow/edgerow/stream/internal/engine"
	"github.com/edgerow/edgerow/stream/internal/stages"
)

// Step is what a stage of your own does to rows of a given format.
type Step struct {
	// Output is the format of the result, of the same size as the input. Its Samples must cover
	// every value that Row writes, because later stages choose their arithmetic by it.
	Output Format
	// Radius is how far Row looks from its pixel, in every direction.
	Radius int
	// Row fills every plane of dst. It should allocate nothing and must not change src.
	Row func(dst Row, src Window)
	// Sequential asks for all rows of a frame in order, on one thread, so that Row may carry state
	// from one to the next. Without it, a thread may be given any strip of rows.
	Sequential bool
}

// Window is the input around one output row.
type Window struct {
	rows              [][]byte
	y, planes, radius int
}

// Row returns the row dy below the output row, for dy from -Radius to Radius. It has Radius pixels
// of border on each side, so pixel x is at index x + Radius.
func (w Window) Row(dy int) Row {
	return Row{Y: w.y + dy, Planes: w.rows[(dy+w.radius)*w.planes:][:w.planes]}
}

const (
	maxRadius   = 256
	maxChannels = 256
)

// NewStage makes a stage of your own. Building a pipeline calls plan with the format that the stage
// will get: once to learn the result, and again for each thread, so that each Row function may have
// scratch memory to itself. That memory is not counted in the pipeline's [Plan].
func NewStage(name string, plan func(in Format) (Step, error)) Stage {
	definition := &stages.Definition{Name: name, Plan: func(b *stages.Builder, _ stages.Args) error {
		in := publicFormat(b.In)
		step, err := plan(in)
		if err != nil {
			return err
		}
		if err := step.check(in); err != nil {
			return err
		}
		side := 2*step.Radius + 1
		b.Add(engine.Step{
			Out: engineFormat(step.Output), Window: engine.Around(step.Radius, step.Radius, b.Border),
			Serial: step.Sequential, Plain: true, Cost: side * side * in.Planes(),
			Start: func(*engine.Memory) engine.RowFunc {
				row := step.Row
				if own, err := plan(in); err == nil {
					row = own.Row
				}
				return func(dst, src [][]byte, at engine.Position) {
					row(Row{Y: at.Y, Planes: dst}, Window{rows: src, y: at.Y, planes: in.Planes(), radius: step.Radius})
				}
			},
		})
		return nil
	}}
	return Stage{stages.Call{Definition: definition, Text: name}}
}

func (s *Step) check(in Format) error {
	switch {
	case s.Row == nil:
		return errors.New("its Step has no Row function")
	case s.Radius < 0 || s.Radius > maxRadius:
		return fmt.Errorf("its Radius must be in 0..%d, not %d", maxRadius, s.Radius)
	case s.Output.Width != in.Width || s.Output.Height != in.Height:
		return errors.New("its Output must have the size of its input; start from a copy of that Format")
	}
	return s.Output.check()
}
