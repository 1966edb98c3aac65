package streamtest

import "github.com/edgerow/edgerow/stream"

// Borders lists all five.
var Borders = []stream.Border{stream.Replicate, stream.Mirror, stream.Reflect, stream.Zero, stream.Wrap}

// bounce walks position i back into 0..n-1, one reflection or period at a time.
func bounce(i, n int, border stream.Border) int {
	for i < 0 || i >= n {
		switch {
		case n == 1:
			return 0
		case border == stream.Wrap:
			i = (i + n) % n
		case border == stream.Mirror && i < 0:
			i = -i
		case border == stream.Mirror:
			i = 2*n - 2 - i
		case border == stream.Reflect && i < 0:
			i = -i - 1
		case border == stream.Reflect:
			i = 2*n - 1 - i
		default:
			i = min(max(i, 0), n-1)
		}
	}
	return i
}

// Beyond returns a value of the first plane at any position.
func (p Picture) Beyond(x, y int, border stream.Border) float64 {
	if border == stream.Zero && (x < 0 || y < 0 || x >= p.Width || y >= p.Height) {
		return 0
	}
	return p.At(bounce(x, p.Width, border), bounce(y, p.Height, border))
}

// Correlate slides a kernel over each plane, anchored at half its size, rounded down.
func (p Picture) Correlate(kernel [][]float64, border stream.Border) Picture {
	return p.EachPlane(func(p Picture) Picture {
		return Draw(p.Width, p.Height, func(x, y int) (sum float64) {
			for j, row := range kernel {
				for i, tap := range row {
					sum += tap * p.Beyond(x+i-len(row)/2, y+j-len(kernel)/2, border)
				}
			}
			return sum
		})
	})
}

// Separable correlates each plane along its rows and then down its columns.
func (p Picture) Separable(across, down []float64, border stream.Border) Picture {
	column := make([][]float64, len(down))
	for j := range column {
		column[j] = down[j : j+1]
	}
	return p.Correlate([][]float64{across}, border).Correlate(column, border)
}
