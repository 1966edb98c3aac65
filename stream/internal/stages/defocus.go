package stages

import (
	"fmt"
	"math"
	"sort"
	"unsafe"

	"github.com/edgerow/edgerow/kernels"
	"github.com/edgerow/edgerow/stream/internal/design"
	"github.com/edgerow/edgerow/stream/internal/engine"
)

func init() {
	define(Definition{
		Name: "defocus", Family: Smoothing, Accuracy: "±1", Example: "defocus=[13;1;13]",
		Summary: "pillbox blur whose diameter varies over the picture",
		Details: "The grid has up to 65×65 diameters in 0..65, and its corners lie on the picture's. A pixel's diameter is the bilinear value, rounded; 0 and 1 leave it sharp. `edgerow kernel fit` measures such a grid.",
		Params:  []Param{{Name: "file", Help: "the grid of diameters", Type: File}},
		Plan:    planDefocus,
	})
}

// shortestRun is the fewest pixels worth a call of a sum, as fewer would not reach its SIMD twin.
const shortestRun = 64

func planDefocus(b *Builder, a Args) error {
	field, err := loadDiameters(a.Text("file"), b.In.Width, b.In.Height)
	if err != nil {
		return err
	}
	in, least := b.In, field.least
	window := engine.Around(field.most/2, field.most/2, b.Border)
	discs := make([]kernels.SumSpec, field.most-least+1)
	for i := range discs {
		disc := b.smoother(design.Dense(design.Disc(float64(least + i))))
		fixed, err := b.fix(disc.Filter, disc.goal())
		if err != nil {
			return err
		}
		discs[i] = passesOf(fixed, in.Planes()).across[0]
		margin := window.Left - disc.Left
		for t := range discs[i].Terms {
			discs[i].Terms[t].Row += margin * in.Planes()
			discs[i].Terms[t].X += margin
		}
	}
	b.Add(engine.Step{Out: smoothed(in), Window: window, Cost: field.cost(discs) * in.Planes(), Start: func(m *engine.Memory) engine.RowFunc {
		m.Count(field.size())
		blurs, size := sums(m, discs), in.Lane().Size()
		shifted, scratch := engine.Make[[]byte](m, window.Rows*in.Planes()), m.Row(in.Width, in.Lane())
		return func(dst, src [][]byte, at engine.Position) {
			for from := 0; from < in.Width; {
				diameter, to := field.run(from, at.Y)
				length := min(max(to-from, shortestRun), in.Width)
				start := min(from, in.Width-length)
				for k := range shifted {
					shifted[k] = src[k][start*size:]
				}
				for p := range dst {
					blurs[diameter-least].Apply(scratch[:length*size], shifted[p:])
					copy(dst[p][from*size:to*size], scratch[(from-start)*size:])
				}
				from = to
			}
			clear(shifted)
		}
	}})
	return nil
}

// diameterField spreads a grid of diameters over a picture.
type diameterField struct {
	grid          [][]float64
	width, height int
	least, most   int
}

func loadDiameters(file string, width, height int) (*diameterField, error) {
	grid, err := loadMatrix(file, maxKernelSide)
	if err != nil {
		return nil, err
	}
	f := &diameterField{grid: grid, width: width, height: height, least: maxKernelSide}
	for j, row := range grid {
		for i, d := range row {
			if d < 0 || d > maxKernelSide {
				return nil, fmt.Errorf("a diameter must be a number in 0..%d, not %v as in row %d, column %d", maxKernelSide, d, j+1, i+1)
			}
			f.least, f.most = min(f.least, wholeDiameter(d)), max(f.most, wholeDiameter(d))
		}
	}
	return f, nil
}

// wholeDiameter rounds halves up, even those that floats put just below.
func wholeDiameter(d float64) int { return max(int(math.Floor(d+(0.5+1e-9))), 1) }

// locate returns the grid points on either side of a pixel, and how far it is from the first.
func locate(pixel, pixels, points int) (before, after int, share float64) {
	at, spacing := int64(pixel)*int64(points-1), int64(max(pixels-1, 1))
	before = int(at / spacing)
	return before, min(before+1, points-1), float64(at%spacing) / float64(spacing)
}

// run returns a pixel's diameter, and the column at which it first changes.
func (f *diameterField) run(x, y int) (diameter, end int) {
	between := func(a, b, share float64) float64 { return a + float64((b-a)*share) }
	above, below, down := locate(y, f.height, len(f.grid))
	columns := len(f.grid[0])
	at := func(x int) (diameter, cell int) {
		left, right, across := locate(x, f.width, columns)
		column := func(i int) float64 { return between(f.grid[above][i], f.grid[below][i], down) }
		return min(max(wholeDiameter(between(column(left), column(right), across)), f.least), f.most), left
	}
	diameter, _ = at(x)
	for end = x; end < f.width; {
		next, cell := at(end)
		if next != diameter {
			break
		}
		// Within a cell the diameter only rises or only falls.
		end += sort.Search(f.width-end, func(i int) bool {
			d, c := at(end + i)
			return d != diameter || c != cell
		})
	}
	return diameter, end
}

// cost averages some rows. Aiming a sum's taps costs about as much as two of the shortest runs.
func (f *diameterField) cost(discs []kernels.SumSpec) int {
	costs := make([]int64, len(discs))
	for i, disc := range discs {
		costs[i] = int64(costOfSum(disc))
	}
	rows := min(f.height, 4*len(f.grid)+1)
	var total int64
	for i := range rows {
		y := int((2*int64(i) + 1) * int64(f.height) / int64(2*rows))
		for from := 0; from < f.width; {
			diameter, to := f.run(from, y)
			total += costs[diameter-f.least] * int64(max(to-from, shortestRun)+2*shortestRun)
			from = to
		}
	}
	return int(total/int64(rows)/int64(f.width)) + 1
}

func (f *diameterField) size() int {
	return int(unsafe.Sizeof(*f)) + len(f.grid)*(int(unsafe.Sizeof(f.grid[0]))+8*len(f.grid[0]))
}
