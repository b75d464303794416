package noise

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"weiss/engine/internal/model/geometry"
)

// An axisBasis is orthonormal functions along one axis of a lattice, as many as its side, chosen so that
// a rule's weights join few of them: waves round a periodic axis, sums and differences of mirror
// images along an open axis of a square lattice, and single cells otherwise.
//
// A mirror's sum lies at the earlier of its two cells, and its difference at the later. Even waves take
// the places of the sums, and odd waves those of the differences.
type axisBasis struct {
	side, stride int
	mirrored     bool
	periodic     bool
	cosines      []float64 // of quarters of a cell's angle
	evenWeights  bool      // they do not join even functions to odd ones
}

func newAxisBasis(l geometry.Lattice, axis int) axisBasis {
	a := axisBasis{side: l.Sides[axis], stride: l.Stride(axis), mirrored: l.IsSquare() || !l.Open[axis], evenWeights: l.IsSquare()}
	a.periodic = !l.Open[axis]
	if !a.periodic {
		return a
	}
	for quarter := range 4 * a.side {
		a.cosines = append(a.cosines, math.Cos(math.Pi/2*float64(quarter)/float64(a.side)))
	}
	return a
}

// function returns which of them an element stands for.
func (a axisBasis) function(element int) int { return element / a.stride % a.side }

func (a axisBasis) parity(function int) int {
	if a.mirrored && 2*function >= a.side {
		return 1
	}
	return 0
}

// turns returns how often a wave goes round the axis: from 0 for the even ones, and from 1 for the odd.
func (a axisBasis) turns(function int) int {
	return function - a.parity(function)*((a.side+1)/2-1)
}

// class differs for functions that the weights do not join.
func (a axisBasis) class(function int) (class int) {
	if a.periodic {
		class = 2 * a.turns(function)
	}
	if a.evenWeights {
		class += a.parity(function)
	}
	return class
}

// A share is a factor for a number of cells.
type share struct {
	cells  int
	factor float64
}

// overlaps appends Σ_x f(x)·g(x + n) for each n, of two functions in one class.
func (a axisBasis) overlaps(into []share, f, g int) []share {
	if a.periodic {
		quarters, step := (4+a.parity(f)-a.parity(g))*a.side, 4*a.turns(f)
		for n := range a.side {
			if quarters >= len(a.cosines) {
				quarters -= len(a.cosines)
			}
			into, quarters = append(into, share{n, a.cosines[quarters]}), quarters+step
		}
		return into
	}
	first, firstCount := a.cellsOf(f)
	second, secondCount := a.cellsOf(g)
	for _, x := range first[:firstCount] {
		for _, y := range second[:secondCount] {
			into = append(into, share{y.cells - x.cells, x.factor * y.factor})
		}
	}
	return into
}

// cellsOf returns where a sum, a difference or a single cell is not zero, and its values there.
func (a axisBasis) cellsOf(function int) ([2]share, int) {
	image := a.side - 1 - function
	if !a.mirrored || image == function {
		return [2]share{{function, 1}}, 1
	}
	return [2]share{{min(function, image), math.Sqrt2 / 2}, {max(function, image), math.Sqrt2 / 2 * float64(1-2*a.parity(function))}}, 2
}

// toCells returns the stages that take the functions' amplitudes to values in the cells.
func (a axisBasis) toCells(sites int) []stage {
	if !a.mirrored || a.side == 1 {
		return nil
	}
	const root = math.Sqrt2 / 2
	mirror, same := mat.NewDense(2, 2, []float64{root, root, root, -root}), mat.NewDense(1, 1, []float64{1})
	var line stage
	for x := range (a.side + 1) / 2 {
		if pair := []int{x, a.side - 1 - x}; pair[0] != pair[1] {
			line = append(line, patch{pair, pair, mirror})
		} else {
			line = append(line, patch{pair[:1], pair[:1], same})
		}
	}
	if !a.periodic {
		return []stage{a.onEveryLine(line, sites)}
	}
	half := (a.side + 1) / 2
	return []stage{a.onEveryLine(stage{a.wavesToMirrors(0, half), a.wavesToMirrors(half, a.side)}, sites), a.onEveryLine(line, sites)}
}

func (a axisBasis) wavesToMirrors(first, end int) patch {
	matrix, places := mat.NewDense(end-first, end-first, nil), make([]int, end-first)
	for i := range places {
		places[i] = first + i
		cells, count := a.cellsOf(first + i)
		for k := range places {
			// The wave is cos(2π·turns·(x − middle)/side − parity·π/2), normalised. Two of them have no partner.
			turns, power := a.turns(first+k), 2.0
			if 2*turns%a.side == 0 {
				power = 1
			}
			quarters := 2*turns*(a.side-1-2*cells[0].cells) + a.parity(first)*a.side
			matrix.Set(i, k, a.cosines[quarters%len(a.cosines)]*math.Sqrt(power*float64(count)/float64(a.side)))
		}
	}
	return patch{places, places, matrix}
}

// onEveryLine repeats patches that stay in their places, given by their cells along the axis.
func (a axisBasis) onEveryLine(line stage, sites int) stage {
	var all stage
	for start := range sites {
		if a.function(start) != 0 {
			continue
		}
		for _, p := range line {
			places := make([]int, len(p.to))
			for i, cell := range p.to {
				places[i] = start + cell*a.stride
			}
			all = append(all, patch{places, places, p.matrix})
		}
	}
	return all
}
