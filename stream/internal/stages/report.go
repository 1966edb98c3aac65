package stages

import (
	"fmt"
	"maps"
	"slices"

	"github.com/edgerow/edgerow/fixedpoint"
	"github.com/edgerow/edgerow/stream/internal/design"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

// reporters has an entry for each stage that is one linear filter, added by the stage's own file.
var reporters = map[string]func(*Builder, Args) (design.Report, error){}

func reportAs(name string, taps designer) {
	reporters[name] = func(b *Builder, a Args) (design.Report, error) { return b.report(taps, a) }
}

func (b *Builder) report(taps designer, a Args) (design.Report, error) {
	l, err := taps(b, a)
	if err != nil {
		return design.Report{}, err
	}
	fixed, err := b.fix(l.Filter, l.goal())
	if err != nil {
		return design.Report{}, err
	}
	return fixed.Report(), nil
}

// Report describes the stage's taps as they run on an 8-bit picture that is larger than they are.
func (c Call) Report() (report design.Report, err error) {
	reporter := reporters[c.Definition.Name]
	if reporter == nil {
		return report, fmt.Errorf("it has no single kernel; name one that has: %s", orList(slices.Sorted(maps.Keys(reporters))))
	}
	b := NewBuilder(engine.Format{Width: 1920, Height: 1080, Kind: engine.Scalar, Channels: 1, Samples: fixedpoint.Byte()})
	if c.Args.Has(borderParam.Name) {
		if b.Border, err = ParseBorder(c.Args.Text(borderParam.Name)); err != nil {
			return report, err
		}
	}
	return reporter(b, c.Args)
}
