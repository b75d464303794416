package exact

import (
	"slices"

	"weiss/engine/internal/model/spin"
)

// chain writes spins as free fermions. It puts each site at a place along the chain, and turns the axes so that the
// strings lie along x. The place j then has the operators γ_2j and γ_(2j+1) of majorana.go.
//
// Fermions need a start of definite parity P = Π σˣ. Any other product state ψ gets an extra site at place 0,
// and becomes (1 + P)|↑⟩|ψ⟩. A product of spins that is odd under P gets the extra site's σᶻ, which H conserves.
// That also frees a field across the strings on the first or the last site.
type chain struct {
	stringAxis spin.Axis // in the model's axes
	places     []int     // by site
	modes      int       // the sites, with the extra one
	parity     float64   // of the start, ±1
	spins      []bloch   // by place, of the product state whose part of that parity is the start
}

// newChain returns nil unless H is quadratic in the fermions of some axis, and the start is Gaussian in them.
func newChain(p problem) *chain {
	order := chainOrder(p.model.Sites, p.drive.terms)
	if order == nil {
		return nil
	}
	for _, hasExtraSite := range []bool{false, true} {
		for _, axis := range []spin.Axis{spin.Z, spin.X, spin.Y} {
			c := placeSites(order, axis, hasExtraSite)
			if c.setStart(p.model.Start) && c.isQuadratic(p.drive.terms) {
				return c
			}
		}
	}
	return nil
}

// chainOrder lists the sites along the couplings, or is nil unless those form open chains or one ring.
func chainOrder(sites int, terms []drivenTerm) []int {
	neighbours := chainNeighbours(sites, terms)
	if neighbours == nil {
		return nil
	}

	var order []int
	isListed := make([]bool, sites)
	var follow func(site int)
	follow = func(site int) {
		if isListed[site] {
			return
		}
		isListed[site] = true
		order = append(order, site)
		for _, next := range neighbours[site] {
			follow(next)
		}
	}

	for site := range sites {
		if isEnd := len(neighbours[site]) < 2; isEnd {
			follow(site)
		}
	}
	if len(order) == 0 {
		follow(0) // with no ends, it may be a ring
	}
	if len(order) < sites {
		return nil
	}
	return order
}

// chainNeighbours returns the sites that each is coupled to, or nil if any has more than two.
func chainNeighbours(sites int, terms []drivenTerm) [][]int {
	neighbours := make([][]int, sites)
	for _, term := range terms {
		if len(term.factors) < 2 {
			continue
		}
		j, k := term.factors[0].Site, term.factors[1].Site
		if !slices.Contains(neighbours[j], k) {
			neighbours[j] = append(neighbours[j], k)
			neighbours[k] = append(neighbours[k], j)
		}
		if len(neighbours[j]) > 2 || len(neighbours[k]) > 2 {
			return nil
		}
	}
	return neighbours
}

func placeSites(order []int, stringAxis spin.Axis, hasExtraSite bool) *chain {
	c := &chain{stringAxis: stringAxis, places: make([]int, len(order))}
	if hasExtraSite {
		c.modes++
	}
	for _, site := range order {
		c.places[site] = c.modes
		c.modes++
	}
	return c
}

func (c *chain) hasExtraSite() bool { return c.modes > len(c.places) }

// turned returns what an axis of the model is on the chain. A cyclic change keeps the algebra.
func (c *chain) turned(axis spin.Axis) spin.Axis { return (axis + 3 - c.stringAxis) % 3 }

// placed returns a product in the chain's axes, with rising places for its sites, and which multiple of that it is:
// 2 if it has gained the extra site's Sᶻ, 0 if it vanishes by parity, and otherwise 1.
func (c *chain) placed(product []spin.Factor) (factors []spin.Factor, multiple float64) {
	for _, f := range product {
		factors = append(factors, spin.Factor{Site: c.places[f.Site], Axis: c.turned(f.Axis)})
	}
	slices.SortFunc(factors, compareSites)

	switch {
	case spin.Term{Factors: factors}.IsFlipEven():
		return factors, 1
	case c.hasExtraSite():
		return slices.Insert(factors, 0, spin.Factor{Site: 0, Axis: spin.Z}), 2
	}
	return nil, 0
}

// bilinear is coeff·(−i γ_first γ_last), with first < last.
type bilinear struct {
	coeff       float64
	first, last int
}

// isAcross reports whether placed factors are two, and lie across the strings.
func isAcross(factors []spin.Factor) bool { return len(factors) == 2 && factors[0].Axis != spin.X }

// asBilinear takes placed factors.
func (c *chain) asBilinear(factors []spin.Factor) (product bilinear, isBilinear bool) {
	if len(factors) == 1 { // Sˣ_j = i γ_2j γ_(2j+1)/2
		place := factors[0].Site
		return bilinear{coeff: -0.5, first: 2 * place, last: 2*place + 1}, true
	}
	if !isAcross(factors) {
		return bilinear{}, false
	}

	left, right := factors[0], factors[1]
	switch right.Site - left.Site {
	case 1:
		first, sign := otherMajorana(left)
		return bilinear{coeff: sign / 4, first: first, last: ownMajorana(right)}, true
	case c.modes - 1: // the string from end to end is the parity
		last, sign := otherMajorana(right)
		return bilinear{coeff: c.parity * sign / 4, first: ownMajorana(left), last: last}, true
	}
	return bilinear{}, false
}

func (c *chain) isQuadratic(terms []drivenTerm) bool {
	for _, term := range terms {
		factors, _ := c.placed(term.factors)
		if _, isBilinear := c.asBilinear(factors); !isBilinear {
			return false
		}
	}
	return true
}
