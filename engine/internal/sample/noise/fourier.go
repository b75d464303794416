package noise

import (
	"math"
	"math/cmplx"
	"slices"

	"weiss/engine/internal/sample/kernel"
)

// A grid is a periodic box of cells with several complex numbers in each. They are its elements, and are counted
// cell by cell, with the last axis fastest.
type grid struct {
	sides     [3]int
	cellSites int
}

func (g grid) cells() int    { return g.sides[0] * g.sides[1] * g.sides[2] }
func (g grid) elements() int { return g.cells() * g.cellSites }

func (g grid) coordinates(cell int) [3]int {
	return [3]int{cell / g.sides[2] / g.sides[1], cell / g.sides[2] % g.sides[1], cell % g.sides[2]}
}

// cellAt takes coordinates from −side on.
func (g grid) cellAt(x [3]int) (cell int) {
	for axis, side := range g.sides {
		cell = cell*side + (x[axis]+side)%side
	}
	return cell
}

func (g grid) opposite(cell int) int {
	x := g.coordinates(cell)
	return g.cellAt([3]int{-x[0], -x[1], -x[2]})
}

// stride returns how many elements lie between neighbouring cells along an axis.
func (g grid) stride(axis int) int {
	stride := g.cellSites
	for _, side := range g.sides[axis+1:] {
		stride *= side
	}
	return stride
}

// radices returns factors of a length, one for each pass of its transform.
func radices(length int) []int {
	var factors []int
	for _, factor := range []int{4, 2} {
		for ; length%factor == 0; length /= factor {
			factors = append(factors, factor)
		}
	}
	for factor := 3; length > 1; factor += 2 {
		for ; length%factor == 0; length /= factor {
			factors = append(factors, factor)
		}
	}
	slices.Reverse(factors)
	return factors
}

// smoothLength returns the first length from some on for whose every pass there is a kernel.
func smoothLength(least int) int {
	for least > 1 && slices.Max(radices(least)) > kernel.LargestRadix {
		least++
	}
	return least
}

// inputCells returns, for each wave vector, the cell from which the transform takes its amplitude. That is the
// wave's number with its digits reversed, in the mixed base of the radices.
func (g grid) inputCells() []int {
	factors := [3][]int{radices(g.sides[0]), radices(g.sides[1]), radices(g.sides[2])}
	cells := make([]int, g.cells())
	for wave := range cells {
		var x [3]int
		for axis, number := range g.coordinates(wave) {
			for _, radix := range slices.Backward(factors[axis]) {
				x[axis] = x[axis]*radix + number%radix
				number /= radix
			}
		}
		cells[wave] = g.cellAt(x)
	}
	return cells
}

// A buffer is a stretch of a mixer's array that holds elements, each as its real and then its imaginary part.
type buffer struct {
	first, size int
	indices     []int // of each element's pair of places, or noPlace if it is not wanted
}

func (b buffer) place(element int) int { return b.first + parts*b.indices[element] }

func (m *mixer) newBuffer(indices []int) buffer {
	size := parts * (slices.Max(indices) + 1)
	return buffer{first: m.reserve(size), size: size, indices: indices}
}

func (m *mixer) newGridBuffer(g grid) buffer {
	indices := make([]int, g.elements())
	for element := range indices {
		indices[element] = withGaps(element)
	}
	return m.newBuffer(indices)
}

// A complexMap is a sparse linear map that is being written for a buffer.
type complexMap struct {
	to   buffer
	rows sparseRows
}

func newComplexMap(to buffer) complexMap { return complexMap{to: to, rows: make(sparseRows, to.size)} }

// addReal adds a factor times the real number at a place to an element.
func (c complexMap) addReal(element, place int, factor complex128) {
	const negligible = 1e-12 // what float64 leaves of a zero
	if c.to.indices[element] == noPlace {
		return
	}
	row := c.to.place(element) - c.to.first
	for part, coefficient := range [parts]float64{real(factor), imag(factor)} {
		if math.Abs(coefficient) > negligible*cmplx.Abs(factor) {
			c.rows.add(row+part, place, coefficient)
		}
	}
}

// addComplex is addReal for the complex number that starts at a place.
func (c complexMap) addComplex(element, place int, factor complex128) {
	c.addReal(element, place+realPart, factor)
	c.addReal(element, place+imaginaryPart, 1i*factor)
}

func (m *mixer) addMap(c complexMap) { m.addSparsePass(c.to.first, c.rows) }

// A fourierPass joins radix transforms of length span along an axis into one that is radix times as long.
type fourierPass struct{ side, stride, span, radix int }

// addFourier sums Σ_q a(q)·exp(iq·x) for each site of the cell, by Cooley and Tukey's method. It overwrites the
// amplitudes, which lie in the order of inputCells. The two buffers may be the same.
func (m *mixer) addFourier(g grid, amplitudes, sums buffer) {
	var passes []fourierPass
	for axis, side := range slices.Backward(g.sides[:]) {
		span := 1
		for _, radix := range radices(side) {
			passes = append(passes, fourierPass{side: side, stride: g.stride(axis), span: span, radix: radix})
			span *= radix
		}
	}

	from := amplitudes
	for i, p := range passes {
		hasKernel := p.radix <= kernel.LargestRadix
		to := from
		if i == len(passes)-1 {
			to = sums
		}
		switch {
		case hasKernel:
			m.addButterflies(p, from, to)
		case to.first == from.first: // a sparse pass cannot work in place
			to = m.newGridBuffer(g)
			fallthrough
		default:
			m.addMap(p.asMap(from, to))
		}
		from = to
	}
	if from.first != sums.first {
		m.addMap(fourierPass{side: 1, stride: 1, span: 1, radix: 1}.asMap(from, sums)) // a copy
	}
}

// eachSet visits the sets of elements that the pass mixes, with the angle of the first twiddle.
func (p fourierPass) eachSet(elements int, visit func(set []int, angle float64)) {
	set := make([]int, p.radix)
	for first := range elements {
		x := first / p.stride % p.side % (p.span * p.radix)
		if x >= p.span {
			continue
		}
		for t := range set {
			set[t] = first + t*p.span*p.stride
		}
		visit(set, 2*math.Pi*float64(x)/float64(p.span*p.radix))
	}
}

func (m *mixer) addButterflies(p fourierPass, from, to buffer) {
	unwanted := m.reserve(parts)
	table := []int32{0}
	p.eachSet(len(from.indices), func(set []int, angle float64) {
		if !slices.ContainsFunc(set, func(element int) bool { return to.indices[element] != noPlace }) {
			return
		}
		table[0]++
		for _, element := range set {
			table = append(table, kernel.Offset(from.place(element)))
		}
		for _, element := range set {
			place := unwanted
			if to.indices[element] != noPlace {
				place = to.place(element)
			}
			table = append(table, kernel.Offset(place))
		}
		for t := 1; t < p.radix; t++ {
			sin, cos := math.Sincos(angle * float64(t))
			table = append(table, kernel.Coefficient(float32(cos)), kernel.Coefficient(float32(sin)))
		}
	})
	m.passes = append(m.passes, pass{butterflies: &butterflyPass{radix: p.radix, table: table}})
}

// asMap writes out a pass whose radix has no kernel.
func (p fourierPass) asMap(from, to buffer) complexMap {
	c := newComplexMap(to)
	p.eachSet(len(from.indices), func(set []int, angle float64) {
		for u, out := range set {
			for t, in := range set {
				turn := float64(t) * (angle + 2*math.Pi*float64(u)/float64(p.radix))
				c.addComplex(out, from.place(in), cmplx.Rect(1, turn))
			}
		}
	})
	return c
}
