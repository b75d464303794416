package noise

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"weiss/engine/internal/model/geometry"
)

const sqrtHalf = math.Sqrt2 / 2

// An axisBasis is orthonormal functions along one axis of a lattice, as many as its side, chosen so that
// a rule's weights join few of them: waves round a periodic axis, sums and differences of mirror
// images along an open axis of a square lattice, and single cells otherwise.
//
// A mirror's sum lies at the earlier of its two cells, and its difference at the later. Even waves take
// the places of the sums, and odd waves those of the differences.
type axisBasis struct {
	side, stride int
	mirrored     bool // each function is even or odd about the middle
	periodic     bool
	evenWeights  bool      // they do not join even functions to odd ones
	cosines      []float64 // if periodic, of multiples of a quarter of 2π/side
}

func newAxisBasis(l geometry.Lattice, axis int) axisBasis {
	a := axisBasis{
		side:        l.Sides[axis],
		stride:      l.Stride(axis),
		mirrored:    l.IsSquare() || !l.Open[axis],
		periodic:    !l.Open[axis],
		evenWeights: l.IsSquare(),
	}
	if a.periodic {
		for quarter := range 4 * a.side {
			a.cosines = append(a.cosines, math.Cos(math.Pi/2*float64(quarter)/float64(a.side)))
		}
	}
	return a
}

// function returns which of them an element stands for.
func (a axisBasis) function(element int) int { return element / a.stride % a.side }

// firstOdd returns the number of even functions of a mirrored basis, which come first.
func (a axisBasis) firstOdd() int { return (a.side + 1) / 2 }

func (a axisBasis) parity(function int) int {
	if a.mirrored && function >= a.firstOdd() {
		return 1
	}
	return 0
}

// turns returns how often a wave goes round the axis: from 0 for the even ones, and from 1 for the odd.
func (a axisBasis) turns(function int) int {
	if a.parity(function) == 1 {
		return function - a.firstOdd() + 1
	}
	return function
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

// A share is a factor that belongs to a number of cells: a position, or a separation.
type share struct {
	cells  int
	factor float64
}

// overlaps appends Σ_x f(x)·g(x + n) for each n, of two functions in one class.
func (a axisBasis) overlaps(into []share, f, g int) []share {
	if a.periodic {
		return a.waveOverlaps(into, f, g)
	}
	first, firstCount := a.cellsOf(f)
	second, secondCount := a.cellsOf(g)
	for _, x := range first[:firstCount] {
		for _, y := range second[:secondCount] {
			into = append(into, share{cells: y.cells - x.cells, factor: x.factor * y.factor})
		}
	}
	return into
}

// waveOverlaps appends cos(2π·turns·n/side + (parity of f − parity of g)·π/2).
func (a axisBasis) waveOverlaps(into []share, f, g int) []share {
	quarters := (4 + a.parity(f) - a.parity(g)) * a.side
	step := 4 * a.turns(f)
	for n := range a.side {
		if quarters >= len(a.cosines) {
			quarters -= len(a.cosines)
		}
		into = append(into, share{cells: n, factor: a.cosines[quarters]})
		quarters += step
	}
	return into
}

// cellsOf returns where a sum, a difference or a single cell is not zero, and its values there.
func (a axisBasis) cellsOf(function int) (values [2]share, count int) {
	image := a.side - 1 - function
	if !a.mirrored || image == function {
		return [2]share{{cells: function, factor: 1}}, 1
	}
	sign := float64(1 - 2*a.parity(function))
	return [2]share{
		{cells: min(function, image), factor: sqrtHalf},
		{cells: max(function, image), factor: sign * sqrtHalf},
	}, 2
}

// toCells returns the stages that take the functions' amplitudes to values in the cells.
func (a axisBasis) toCells(sites int) []stage {
	if !a.mirrored || a.side == 1 {
		return nil
	}
	mirrors := a.onEveryLine(a.mirrorsToCells(), sites)
	if !a.periodic {
		return []stage{mirrors}
	}
	waves := stage{a.wavesToMirrors(0, a.firstOdd()), a.wavesToMirrors(a.firstOdd(), a.side)}
	return []stage{a.onEveryLine(waves, sites), mirrors}
}

// mirrorsToCells takes each sum s and difference d on one line to the two cells' (s ± d)/√2.
func (a axisBasis) mirrorsToCells() stage {
	mirror := mat.NewDense(2, 2, []float64{sqrtHalf, sqrtHalf, sqrtHalf, -sqrtHalf})
	var line stage
	for x := range a.side / 2 {
		line = append(line, patchOn([]int{x, a.side - 1 - x}, mirror))
	}
	if a.side%2 == 1 { // the middle cell is its own image
		line = append(line, patchOn([]int{a.side / 2}, mat.NewDense(1, 1, []float64{1})))
	}
	return line
}

// wavesToMirrors takes the waves of one parity, numbered from first to before end, to the sums or differences.
func (a axisBasis) wavesToMirrors(first, end int) patch {
	matrix := mat.NewDense(end-first, end-first, nil)
	functions := make([]int, end-first)
	for i := range functions {
		functions[i] = first + i
		for k := range functions {
			matrix.Set(i, k, a.waveOnMirror(first+k, first+i))
		}
	}
	return patchOn(functions, matrix)
}

// waveOnMirror returns the overlap of a sum or difference with a wave of its parity,
//
//	√(2/side)·cos(2π·turns·(x − middle)/side − parity·π/2).
func (a axisBasis) waveOnMirror(wave, mirror int) float64 {
	turns := a.turns(wave)
	power := 2.0
	if 2*turns%a.side == 0 { // the longest and shortest waves are ±1 in every cell
		power = 1
	}
	values, count := a.cellsOf(mirror)
	quarters := 2*turns*(a.side-1-2*values[0].cells) + a.parity(wave)*a.side
	return a.cosines[quarters%len(a.cosines)] * math.Sqrt(power*float64(count)/float64(a.side))
}

// onEveryLine repeats patches that stay in their places, given by their cells along the axis.
func (a axisBasis) onEveryLine(line stage, sites int) stage {
	var all stage
	for start := range sites {
		if a.function(start) != 0 {
			continue
		}
		for _, p := range line {
			elements := make([]int, len(p.to))
			for i, cell := range p.to {
				elements[i] = start + cell*a.stride
			}
			all = append(all, patchOn(elements, p.matrix))
		}
	}
	return all
}
