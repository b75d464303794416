package noise

import (
	"iter"
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/tiling"
)

// A rule is weights on pairs, which channels share. If they depend on the distance alone, then in products of the
// functions of each axis they fall into blocks: on a periodic lattice of one element (square) to twelve
// (kagome), so that a site costs the sum of the sides and not their product.
//
//	weights = U·B·Uᵀ,   with U the stages of toSites, and B the blocks
//
// An "element" is one such product, on one site of the cell. Elements are numbered as sites are.
type rule struct {
	*geometry.Pairs
	// Free positions, weights that depend on more than the distance, and an oblique lattice that is open all round, are
	// taken as one row of sites.
	isRow bool
	tiles *tiling.Tiling // whose own pairs are left out, or nil

	// Each of these is found once, when it is first needed.
	axes    func() []axisBasis
	blocks  func() stage
	toSites func() []stage
	modes   func() (modes, error)
	product func() *product
	torus   func() *torus // takes the place of the blocks, or is nil where they are quicker
}

// mostAxes is the most that a lattice has.
const mostAxes = 3

func newRule(pairs *geometry.Pairs) *rule {
	isOpenOblique := !pairs.IsSquare() && pairs.Open[0] && pairs.Open[1]
	r := &rule{Pairs: pairs, isRow: len(pairs.Sides) == 0 || isOpenOblique || pairs.Regularity != geometry.ByDistance}
	r.axes = sync.OnceValue(r.findAxes)
	r.blocks = sync.OnceValue(r.findBlocks)
	r.toSites = sync.OnceValue(r.findToSites)
	r.modes = sync.OnceValues(func() (modes, error) { return modesOf(r.blocks(), r.Sites) })
	r.torus = sync.OnceValue(r.findTorus)
	r.product = sync.OnceValue(r.newProduct)
	return r
}

// between returns the rule for the pairs that lie in different tiles. Its sites are the tiling's places.
func (r *rule) between(tiles *tiling.Tiling) *rule {
	between := newRule(r.Pairs)
	between.tiles = tiles
	between.blocks = sync.OnceValue(between.findWholeBlock)
	between.toSites = func() []stage { return nil }
	return between
}

// pairs yields each pair once with its weight, unless that is zero.
func (r *rule) pairs() iter.Seq2[[2]int, float64] {
	if r.tiles == nil {
		return r.All()
	}
	return func(yield func([2]int, float64) bool) {
		for sites, weight := range r.All() {
			places, isBetween := placesBetween(r.tiles, sites)
			if isBetween && !yield(places, weight) {
				return
			}
		}
	}
}

func (r *rule) findWholeBlock() stage {
	matrix := mat.NewSymDense(r.Sites, nil)
	for pair, weight := range r.pairs() {
		matrix.SetSym(pair[0], pair[1], weight)
	}
	return stage{patchOn(inOrder(r.Sites), matrix)}
}

func inOrder(count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

func (c *Channel) factorRule() error {
	r := c.rule
	if r.isUniform() {
		c.factorUniform(c.ruleSize * r.Largest)
		return nil
	}
	if r.torus() != nil {
		return c.factorTorus(r.torus(), c.ruleSize)
	}
	found, err := r.modes()
	if err != nil {
		return err
	}
	c.factorModes(found, c.ruleSize, r.Largest, r.toSites())
	return nil
}

// isSparse reports whether a sum over each site's partners is quicker than the transforms.
func (r *rule) isSparse() bool {
	// A round guess at the multiply-adds for each site that the transforms there and back take on a small lattice.
	const mostPartners = 24
	return 2*r.Count <= mostPartners*r.Sites
}

// largestBlock bounds the size of the blocks without finding them.
func (r *rule) largestBlock() int {
	if r.tiles != nil {
		return r.Sites
	}
	size := r.CellSites()
	if r.isRow {
		size = 1
	}
	for _, axis := range r.axes() {
		switch {
		case !axis.periodic && axis.mirrored: // the sums, or the differences
			size *= axis.firstOdd()
		case !axis.periodic: // all cells
			size *= axis.side
		case !axis.evenWeights && axis.side > 2: // a cosine and its sine
			size *= 2
		}
	}
	return size
}

func (r *rule) findAxes() []axisBasis {
	if r.isRow {
		return []axisBasis{{side: r.Sites, stride: 1, mirrored: r.isSameReversed(), evenWeights: true}}
	}
	var axes []axisBasis
	for axis := range r.Sides {
		axes = append(axes, newAxisBasis(r.Lattice, axis))
	}
	return axes
}

// isSameReversed reports whether numbering the sites from the other end keeps the weights, as it
// does where that is an inversion.
func (r *rule) isSameReversed() bool {
	const rounding = 1e-12 // allows for that of distances found from float64 positions
	last := r.Sites - 1
	for pair, weight := range r.All() {
		if math.Abs(weight-r.Weight(last-pair[0], last-pair[1])) > rounding*math.Abs(weight) {
			return false
		}
	}
	return true
}

func (r *rule) findToSites() []stage {
	var stages []stage
	for _, axis := range r.axes() {
		stages = append(stages, axis.toCells(r.Sites)...)
	}
	return stages
}

func (r *rule) findBlocks() stage {
	var blocks stage
	var scratch [mostAxes][]share
	for _, elements := range r.classes() {
		matrix := mat.NewSymDense(len(elements), nil)
		for i, first := range elements {
			for k, second := range elements[:i+1] {
				matrix.SetSym(i, k, r.weightBetween(first, second, &scratch))
			}
		}
		blocks = append(blocks, patchOn(elements, matrix))
	}
	return blocks
}

// classes groups the elements that the weights may join: those in the same class along every axis.
func (r *rule) classes() [][]int {
	var classes [][]int
	index := map[[mostAxes]int]int{}
	for element := range r.Sites {
		var class [mostAxes]int
		for axis, basis := range r.axes() {
			class[axis] = basis.class(basis.function(element))
		}
		at, known := index[class]
		if !known {
			at = len(classes)
			index[class] = at
			classes = append(classes, nil)
		}
		classes[at] = append(classes[at], element)
	}
	return classes
}

// weightBetween returns B between two elements, as a sum over the separations n of cells:
//
//	Σ_n weight(n)·Π_axes overlap(n along the axis)
func (r *rule) weightBetween(first, second int, overlaps *[mostAxes][]share) float64 {
	axes := r.axes()
	if r.isRow {
		return r.weightInRow(axes[0], first, second)
	}
	for axis := range overlaps {
		if axis < len(axes) {
			basis := &axes[axis]
			overlaps[axis] = basis.overlaps(overlaps[axis][:0], basis.function(first), basis.function(second))
		} else {
			overlaps[axis] = append(overlaps[axis][:0], share{cells: 0, factor: 1})
		}
	}

	sum := 0.0
	apart := geometry.Separation{From: first % r.CellSites(), To: second % r.CellSites()}
	for _, z := range overlaps[2] {
		for _, y := range overlaps[1] {
			apart.Cells[1], apart.Cells[2] = y.cells, z.cells
			line := r.Line(apart)
			alongLine := 0.0
			for _, x := range overlaps[0] {
				alongLine += x.factor * line[len(line)/2+x.cells]
			}
			sum += alongLine * y.factor * z.factor
		}
	}
	return sum
}

// weightInRow returns Σ_jk f(j)·weight_jk·g(k).
func (r *rule) weightInRow(row axisBasis, f, g int) (sum float64) {
	first, firstCount := row.cellsOf(f)
	second, secondCount := row.cellsOf(g)
	for _, j := range first[:firstCount] {
		for _, k := range second[:secondCount] {
			sum += j.factor * k.factor * r.Weight(j.cells, k.cells)
		}
	}
	return sum
}
