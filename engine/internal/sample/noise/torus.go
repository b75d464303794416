package noise

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/mat"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/tiling"
)

// A torus holds weights that are the same from cell to cell, on a periodic grid. Waves then leave one small Hermitian
// matrix w(q) for each wave vector, and a fast Fourier transform sums them at a cost that grows as ln N for each site.
//
// An open axis is padded until no coupling reaches round it, and the noise on the padding is thrown away. Since O Oᵀ
// need not be positive, that is always possible. The sites at the edge then get as much noise as those in the bulk.
type torus struct {
	grid
	used    [3]int // cells along each axis, before the padding
	weight  func(geometry.Separation) float64
	siteOf  func(cell [3]int, site int) int
	symbols func() []symbol // for each wave vector; found when first needed
}

// A symbol is a matrix over the sites of a cell, row by row.
type symbol []complex128

// newTorus takes the weights of a lattice, and tiles that are equal boxes or nil. Each tile is then a cell, with no
// weights inside it, and the sites are counted by their places.
func newTorus(l geometry.Lattice, weight func(geometry.Separation) float64, tiles *tiling.Tiling) *torus {
	box := grid{sides: [3]int{1, 1, 1}, cellSites: l.CellSites()}
	if tiles != nil {
		box.sides = tiles.Box
	}
	t := &torus{grid: grid{sides: [3]int{1, 1, 1}, cellSites: box.elements()}, used: [3]int{1, 1, 1}}
	for axis, side := range l.Sides {
		t.used[axis] = side / box.sides[axis]
	}

	t.weight = func(s geometry.Separation) float64 {
		if tiles != nil && s.Cells == [3]int{} {
			return 0
		}
		from, to := box.coordinates(s.From/box.cellSites), box.coordinates(s.To/box.cellSites)
		for axis := range s.Cells {
			s.Cells[axis] = s.Cells[axis]*box.sides[axis] + to[axis] - from[axis]
		}
		return weight(geometry.Separation{From: s.From % box.cellSites, To: s.To % box.cellSites, Cells: s.Cells})
	}
	t.siteOf = func(cell [3]int, site int) int {
		within := box.coordinates(site / box.cellSites)
		site %= box.cellSites
		for axis := range l.Sides {
			site += (cell[axis]*box.sides[axis] + within[axis]) * l.Stride(axis)
		}
		if tiles != nil {
			return tiles.PlaceOf[site]
		}
		return site
	}

	t.pad(l.Open)
	t.symbols = sync.OnceValue(t.findSymbols)
	return t
}

// eachWeight visits the separations whose weight is not zero.
func (t *torus) eachWeight(visit func(s geometry.Separation, weight float64)) {
	both := grid{sides: [3]int{2*t.used[0] - 1, 2*t.used[1] - 1, 2*t.used[2] - 1}}
	for cell := range both.cells() {
		s := geometry.Separation{Cells: both.coordinates(cell)}
		for axis := range s.Cells {
			s.Cells[axis] -= t.used[axis] - 1
		}
		for s.From = range t.cellSites {
			for s.To = range t.cellSites {
				if weight := t.weight(s); weight != 0 {
					visit(s, weight)
				}
			}
		}
	}
}

func (t *torus) pad(open [3]bool) {
	var furthest [3]int
	t.eachWeight(func(s geometry.Separation, _ float64) {
		for axis, cells := range s.Cells {
			furthest[axis] = max(furthest[axis], cells)
		}
	})
	t.sides = t.used
	for axis := range t.sides {
		if open[axis] {
			t.sides[axis] = smoothLength(t.used[axis] + furthest[axis])
		}
	}
}

// findSymbols returns w(q) = Σ_n w(n)·exp(iq·n). Round a periodic axis, n and n − side are one separation.
func (t *torus) findSymbols() []symbol {
	entries := grid{sides: t.sides, cellSites: t.cellSites * t.cellSites}
	values := make([]complex128, entries.elements())
	t.eachWeight(func(s geometry.Separation, weight float64) {
		values[t.cellAt(s.Cells)*entries.cellSites+s.From*t.cellSites+s.To] = complex(weight, 0)
	})

	for axis, side := range t.sides {
		transform := fourier.NewCmplxFFT(side)
		line := make([]complex128, side)
		wholeLines := fourierPass{side: side, stride: entries.stride(axis), span: 1, radix: side}
		wholeLines.eachSet(len(values), func(set []int, _ float64) {
			for x, element := range set {
				line[x] = values[element]
			}
			for q, value := range transform.Sequence(line, line) {
				values[set[q]] = value
			}
		})
	}

	var symbols []symbol
	for each := range slices.Chunk(values, entries.cellSites) {
		symbols = append(symbols, each)
	}
	return symbols
}

// sites returns the site of each element, or noPlace in the padding.
func (t *torus) sites() []int {
	sites := slices.Repeat([]int{noPlace}, t.elements())
	for element := range sites {
		cell := t.coordinates(element / t.cellSites)
		if cell[0] < t.used[0] && cell[1] < t.used[1] && cell[2] < t.used[2] {
			sites[element] = t.siteOf(cell, element%t.cellSites)
		}
	}
	return sites
}

// factorTorus takes O = √J₊ + i·√J₋, where J = J₊ − J₋ = size·w, and neither part has a negative eigenvalue.
// White noise has the amplitudes (a ± ib)/√(2·cells) at ±q, from two normals a and b.
func (c *Channel) factorTorus(t *torus, size float64) error {
	type source struct {
		normal int
		factor complex128 // at +q
	}
	sources := make([][]source, t.elements())
	for element := range sources {
		wave := element / t.cellSites
		scale := 1 / math.Sqrt(float64(t.cells()))
		if wave == t.opposite(wave) {
			sources[element] = []source{{c.addNormal(scale), 1}}
		} else if wave < t.opposite(wave) {
			sources[element] = []source{{c.addNormal(scale * sqrtHalf), 1}, {c.addNormal(scale * sqrtHalf), 1i}}
		}
	}
	c.endNormals()

	amplitudes := newComplexMap(c.newGridBuffer(t.grid))
	inputs := t.inputCells()
	nu := make([]float64, t.cellSites)
	for wave, weights := range t.symbols() {
		opposite := t.opposite(wave)
		if wave > opposite {
			continue
		}
		positive, negative, err := weights.roots(t.cellSites, size)
		if err != nil {
			return err
		}
		for entry := range weights {
			row, column := entry/t.cellSites, entry%t.cellSites
			add := func(wave, normal int, positive, negative complex128) {
				factor := positive + 1i*negative
				amplitudes.addReal(inputs[wave]*t.cellSites+row, normal, factor)
				nu[row] += math.Pow(cmplx.Abs(factor)*float64(c.scales[normal]), 2)
			}
			for _, s := range sources[wave*t.cellSites+column] {
				p, n := positive[entry]*s.factor, negative[entry]*s.factor
				add(wave, s.normal, p, n)
				if wave != opposite {
					add(opposite, s.normal, cmplx.Conj(p), cmplx.Conj(n))
				}
			}
		}
	}
	c.addMap(amplitudes)

	out := c.newBuffer(t.sites())
	c.addFourier(t.grid, amplitudes.to, out)
	c.out = out.first
	for element, site := range out.indices {
		if site != noPlace {
			c.Nu[site] = nu[element%t.cellSites]
		}
	}
	return nil
}

// roots returns the square roots of the positive and the negative part of size times a Hermitian matrix A + iB.
// The real matrix [[A, −B], [B, A]] has the same eigenvalues, and any function of it has the same form.
func (s symbol) roots(n int, size float64) (positive, negative symbol, err error) {
	doubled := mat.NewDense(2*n, 2*n, nil)
	for entry, value := range s {
		row, column := entry/n, entry%n
		doubled.Set(row, column, size*real(value))
		doubled.Set(n+row, n+column, size*real(value))
		doubled.Set(n+row, column, size*imag(value))
		doubled.Set(row, n+column, -size*imag(value))
	}
	values, vectors, err := diagonalise(doubled)
	if err != nil {
		return nil, nil, err
	}

	roots := [parts]symbol{make(symbol, len(s)), make(symbol, len(s))}
	for k, value := range values {
		root := math.Sqrt(math.Abs(value))
		for entry := range s {
			row, column := entry/n, entry%n
			along := root * vectors.At(column, k)
			roots[partOf(value)][entry] += complex(along*vectors.At(row, k), along*vectors.At(n+row, k))
		}
	}
	return roots[realPart], roots[imaginaryPart], nil
}

// newProduct multiplies a complex vector by the weights. The amplitude of a wave q in it is its Fourier sum at −q.
func (t *torus) newProduct() *product {
	sites := t.sites()
	inputs := t.inputCells()
	p := &product{sites: slices.Max(sites) + 1, isComplex: true}
	p.reserve(parts * p.sites)

	values := newComplexMap(p.newGridBuffer(t.grid))
	for element, site := range sites {
		if site != noPlace {
			input := inputs[element/t.cellSites]*t.cellSites + element%t.cellSites
			values.addReal(input, site, 1)
			values.addReal(input, p.sites+site, 1i)
		}
	}
	p.addMap(values)
	p.addFourier(t.grid, values.to, values.to)

	amplitudes := newComplexMap(p.newGridBuffer(t.grid))
	for wave, weights := range t.symbols() {
		for entry, weight := range weights {
			to := inputs[wave]*t.cellSites + entry/t.cellSites
			from := t.opposite(wave)*t.cellSites + entry%t.cellSites
			amplitudes.addComplex(to, values.to.place(from), weight/complex(float64(t.cells()), 0))
		}
	}
	p.addMap(amplitudes)
	p.addFourier(t.grid, amplitudes.to, amplitudes.to)

	rows := make(sparseRows, parts*p.sites)
	for element, site := range sites {
		if site != noPlace {
			rows.add(site, amplitudes.to.place(element)+realPart, 1)
			rows.add(p.sites+site, amplitudes.to.place(element)+imaginaryPart, 1)
		}
	}
	p.out = p.reserve(len(rows))
	p.addSparsePass(p.out, rows)
	return p
}
