package noise

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"weiss/engine/internal/model/geometry"
)

// A rule is weights that depend on the distance alone, which channels share. In products of the
// functions of each axis they fall into blocks: on a periodic lattice of one element (square) to twelve
// (kagome), so that a site costs the sum of the sides and not their product. Free positions, and an oblique
// lattice that is open all round, are taken as one row of sites.
type rule struct {
	*geometry.Pairs
	isRow   bool
	axes    func() []axisBasis
	blocks  func() stage
	toSites func() []stage
	modes   func() (modes, error)
	product func() *product
}

// modes are the eigenvectors of a rule's blocks, with an eigenvalue for each element.
type modes struct {
	vectors stage
	values  []float64
}

func newRule(pairs *geometry.Pairs) *rule {
	r := &rule{Pairs: pairs, isRow: len(pairs.Sides) == 0 || !pairs.IsSquare() && pairs.Open[0] && pairs.Open[1]}
	r.axes = sync.OnceValue(func() (axes []axisBasis) {
		if r.isRow {
			return []axisBasis{{side: r.Sites, stride: 1, mirrored: r.isSameReversed(), evenWeights: true}}
		}
		for axis := range r.Sides {
			axes = append(axes, newAxisBasis(r.Lattice, axis))
		}
		return axes
	})
	r.toSites = sync.OnceValue(func() (stages []stage) {
		for _, axis := range r.axes() {
			stages = append(stages, axis.toCells(r.Sites)...)
		}
		return stages
	})
	r.blocks, r.modes, r.product = sync.OnceValue(r.findBlocks), sync.OnceValues(r.findModes), sync.OnceValue(r.newProduct)
	return r
}

// isSameReversed reports whether numbering the sites from the other end keeps the weights, as it
// does where that is an inversion.
func (r *rule) isSameReversed() bool {
	for pair, weight := range r.All() {
		if math.Abs(weight-r.Weight(r.Sites-1-pair[0], r.Sites-1-pair[1])) > 1e-12*weight {
			return false
		}
	}
	return true
}

// isSparse reports whether a sum over each site's partners is quicker than the transforms.
func (r *rule) isSparse() bool {
	const mostPartners = 24
	return 2*r.Count <= mostPartners*r.Sites
}

// largestBlock bounds the size of the blocks without finding them.
func (r *rule) largestBlock() int {
	size := r.CellSites()
	if r.isRow {
		size = 1
	}
	for _, axis := range r.axes() {
		switch {
		case !axis.periodic && axis.mirrored:
			size *= (axis.side + 1) / 2
		case !axis.periodic:
			size *= axis.side
		case !axis.evenWeights && axis.side > 2:
			size *= 2
		}
	}
	return size
}

func (r *rule) findBlocks() stage {
	var blocks stage
	byClass := map[[3]int]int{}
	for element := range r.Sites {
		var class [3]int
		for axis, basis := range r.axes() {
			class[axis] = basis.class(basis.function(element))
		}
		if _, known := byClass[class]; !known {
			byClass[class], blocks = len(blocks), append(blocks, patch{})
		}
		block := &blocks[byClass[class]]
		block.to = append(block.to, element)
	}
	var scratch [3][]share
	for b := range blocks {
		elements := blocks[b].to
		matrix := mat.NewSymDense(len(elements), nil)
		for i, first := range elements {
			for k, second := range elements[:i+1] {
				matrix.SetSym(i, k, r.element(first, second, &scratch))
			}
		}
		blocks[b].from, blocks[b].matrix = elements, matrix
	}
	return blocks
}

// element returns the weight between two products of functions.
func (r *rule) element(first, second int, overlaps *[3][]share) float64 {
	axes := r.axes()
	if r.isRow {
		return r.rowElement(axes[0], first, second)
	}
	for axis := range overlaps {
		if axis < len(axes) {
			overlaps[axis] = axes[axis].overlaps(overlaps[axis][:0], axes[axis].function(first), axes[axis].function(second))
		} else {
			overlaps[axis] = append(overlaps[axis][:0], share{0, 1})
		}
	}
	sum, s := 0.0, geometry.Separation{From: first % r.CellSites(), To: second % r.CellSites()}
	for _, z := range overlaps[2] {
		for _, y := range overlaps[1] {
			s.Cells[1], s.Cells[2] = y.cells, z.cells
			line, along := r.Line(s), 0.0
			for _, x := range overlaps[0] {
				along += x.factor * line[len(line)/2+x.cells]
			}
			sum += along * y.factor * z.factor
		}
	}
	return sum
}

func (r *rule) rowElement(row axisBasis, f, g int) (sum float64) {
	first, firstCount := row.cellsOf(f)
	second, secondCount := row.cellsOf(g)
	for _, j := range first[:firstCount] {
		for _, k := range second[:secondCount] {
			sum += j.factor * k.factor * r.Weight(j.cells, k.cells)
		}
	}
	return sum
}

func (r *rule) findModes() (modes, error) {
	found := modes{values: make([]float64, r.Sites)}
	for _, block := range r.blocks() {
		values, vectors, ok := diagonalise(block.matrix)
		if !ok {
			return found, errNotDiagonalised
		}
		found.vectors = append(found.vectors, patch{block.from, block.to, vectors})
		for i, value := range values {
			found.values[block.from[i]] = value
		}
	}
	return found, nil
}

// factorRule takes O = V√Λ, with V the blocks' eigenvectors and then each axis's functions.
func (c *Channel) factorRule() error {
	found, err := c.rule.modes()
	if err != nil {
		return err
	}
	place := slices.Repeat([]int{-1}, 2*len(c.Axes))
	for mode, value := range found.values {
		if !isZeroMode(value, c.rule.Largest) {
			c.Nu[mode] = math.Abs(value * c.ruleSize)
			place[2*mode+partOf(value*c.ruleSize)] = c.addNormal(math.Sqrt(c.Nu[mode]))
		}
	}
	c.endNormals()
	stages := append([]stage{found.vectors}, c.rule.toSites()...)
	c.addStages(stages, place, 2)
	// The terms that ν would have between two functions cancel, by the symmetry that chose those.
	for _, s := range stages {
		c.Nu = s.squared(c.Nu)
	}
	return nil
}
