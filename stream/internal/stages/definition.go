// Package stages declares edgerow's stages, parses pipelines of them, and plans the engine's steps.
//
// A stage is one file that calls define. Parsing, help text, the viewer's controls and the reference
// page all come from that one declaration.
package stages

import (
	"cmp"
	"slices"
)

// Family groups related stages in listings.
type Family string

// The families.
const (
	Geometry    Family = "geometry"
	Smoothing   Family = "smoothing"
	Derivatives Family = "derivatives"
	Pointwise   Family = "pointwise"
	Edges       Family = "edges"
	Kernels     Family = "kernels"
	Texture     Family = "texture"
	Matching    Family = "matching"
)

var families = []Family{Smoothing, Derivatives, Pointwise, Edges, Kernels, Texture, Matching, Geometry}

// Definition declares a stage.
type Definition struct {
	Name   string
	Family Family
	// Summary is one line for listings, and Details the rest of what the reference says.
	Summary, Details string
	// Accuracy is the largest error against exact arithmetic: "exact", "±1", "0.5% of the peak".
	Accuracy string
	// Example is a whole pipeline that shows the stage at work, and names no file.
	Example string
	Params  []Param
	// Check, if set, refuses arguments that are each in range but wrong together.
	Check func(Args) error
	// Plan adds the stage's steps.
	Plan func(*Builder, Args) error
}

var definitions = map[string]*Definition{}

func define(d Definition) { definitions[d.Name] = &d }

// All returns the definitions by family, and by name within each.
func All() []*Definition {
	var all []*Definition
	for _, d := range definitions {
		all = append(all, d)
	}
	slices.SortFunc(all, func(a, b *Definition) int {
		return cmp.Or(slices.Index(families, a.Family)-slices.Index(families, b.Family), cmp.Compare(a.Name, b.Name))
	})
	return all
}
