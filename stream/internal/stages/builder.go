package stages

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/ringbuf"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// maxFrac leaves the 64-bit sums room for a view's offset.
const maxFrac = 52

// MaxHeight leaves a 32-bit int room for a window below the last row.
const MaxHeight = min(math.MaxInt32, math.MaxInt-1<<20)

// Builder gathers the steps of a pipeline.
type Builder struct {
	// In is the format that the next step gets.
	In engine.Format
	// Border is that of the stage being planned.
	Border ringbuf.Border

	steps []engine.Step
	stage int
	// from names the stage that made In, for messages.
	from string
	err  error
	// taps counts those of the kernels and templates designed so far.
	taps int
}

// NewBuilder starts a pipeline on rows of the given format.
func NewBuilder(in engine.Format) *Builder { return &Builder{In: in, stage: -1, from: "the source"} }

// Plan adds a stage, which is number index in its pipeline.
func (b *Builder) Plan(index int, call Call, border ringbuf.Border) (err error) {
	b.stage, b.Border = index, border
	if call.Args.Has(borderParam.Name) {
		if b.Border, err = ParseBorder(call.Args.Text(borderParam.Name)); err != nil {
			return err
		}
	}
	if err := call.Definition.Plan(b, call.Args); err != nil {
		return err
	}
	b.from = call.Definition.Name
	return b.err
}

// Add appends a step, and fills in its Stage and In. A result that no lane can hold fails the stage.
func (b *Builder) Add(step engine.Step) {
	step.Stage, step.In = b.stage, b.In
	samples := &step.Out.Samples
	samples.Min, samples.Max = min(samples.Min, 0), max(samples.Max, 0)
	switch {
	case b.err != nil:
	case !samples.Fits() || samples.Peak() > math.MaxInt32 || samples.Frac < 0:
		b.err = errOverflow
	case samples.Frac > maxFrac:
		b.err = errors.New("its values would be too small to hold; raise them with a gain stage before it")
	case step.Out.Height > MaxHeight:
		b.err = fmt.Errorf("its result would be more than %d rows high; crop the picture first", MaxHeight)
	}
	b.steps, b.In = append(b.steps, step), step.Out
}

// maxTaps bounds the memory and time that planning takes, which comes before a pipeline's own limit
// is checked. It admits the largest of any one stage.
const maxTaps = 400_000

// spend is called before designing so many taps.
func (b *Builder) spend(taps int) error {
	if b.taps += taps; b.taps > maxTaps {
		return fmt.Errorf("the pipeline's kernels would have more than %d taps together; use fewer or smaller ones", maxTaps)
	}
	return nil
}

var errOverflow = errors.New("its values could overflow 32 bits; scale them down with a gain stage before it, such as gain=1/256")

// Len returns the number of steps so far.
func (b *Builder) Len() int { return len(b.steps) }

// Steps returns the plan, with neighbours fused where that is faster.
func (b *Builder) Steps() []engine.Step {
	if len(b.steps) == 0 {
		b.stage = 0
		b.Add(copyStep(b.In, 0, 0, b.In.Width, b.In.Height))
	}
	return fuse(b.steps)
}

// need refuses input of any other kind. An angle serves as a scalar.
func (b *Builder) need(kinds ...engine.Kind) error {
	has := b.In.Kind
	if slices.Contains(kinds, has) || has == engine.Angle && slices.Contains(kinds, engine.Scalar) {
		return nil
	}
	var names []string
	for _, kind := range kinds {
		names = append(names, describeKind(kind))
	}
	return fmt.Errorf("needs %s, but %s gives %s; %s", orList(names), b.from, describeKind(has), conversion(has, kinds[0]))
}

// needPicture refuses anything but 8-bit scalars.
func (b *Builder) needPicture() error {
	if b.In.Kind == engine.Scalar && b.In.Lane() == fixedpoint.Uint8 {
		return nil
	}
	has := describeKind(b.In.Kind)
	if b.In.Kind == engine.Scalar {
		has = b.In.Samples.String()
	}
	return fmt.Errorf("needs an 8-bit picture, but %s gives %s; remove %[1]s, or move it after this stage", b.from, has)
}

func describeKind(kind engine.Kind) string {
	if kind == engine.Angle {
		return "an angle"
	}
	return "a " + string(kind)
}

func conversion(has, wants engine.Kind) string {
	switch {
	case wants == engine.Tensor && has == engine.Vector:
		return "put tensor before it"
	case wants == engine.Tensor:
		return "give it the result of sobel,tensor or of energy"
	case wants == engine.Vector:
		return "give it the result of a gradient, such as sobel or dgauss"
	case has == engine.Tensor:
		return "put corners, coherence or orientation before it"
	case has == engine.Vector:
		return "put magnitude, x or y before it"
	}
	return "put magnitude before it"
}

// scalarIfAngle returns the input's kind for a stage whose result is no longer an angle.
func (b *Builder) scalarIfAngle() engine.Kind {
	if b.In.Kind == engine.Angle {
		return engine.Scalar
	}
	return b.In.Kind
}

// stateless is the Start of a step that needs no memory of its own.
func stateless(row engine.RowFunc) func(*engine.Memory) engine.RowFunc {
	return func(*engine.Memory) engine.RowFunc { return row }
}

// eachPlane is the row function of a pointwise step that treats all planes alike.
func eachPlane(f func(dst, src []byte)) engine.RowFunc {
	return func(dst, src [][]byte, _ engine.Position) {
		for p := range dst {
			f(dst[p], src[p])
		}
	}
}

// eachColor runs f, which is written for the channels of one colour, on each. Row k of the window
// still starts at src[k*in.Planes()].
func eachColor(in, out engine.Format, f engine.RowFunc) engine.RowFunc {
	if !in.Color {
		return f
	}
	return func(dst, src [][]byte, at engine.Position) {
		for c := range 3 {
			f(dst[c*out.Channels:][:out.Channels], src[c*in.Channels:], at)
		}
	}
}
