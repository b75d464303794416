package exact

import (
	"cmp"
	"slices"

	"weiss/engine/internal/model/spin"
)

// chain writes spins as free fermions, by Jordan and Wigner. Its axes are turned so that the strings lie along x,
// as on the ring. The site at place j then has the Majorana operators γ_2j = σˣ⋯σˣσᶻ_j and γ_(2j+1) = σˣ⋯σˣσʸ_j.
//
// Fermions need a start of definite parity P = Π σˣ. Any other product state ψ gets an extra site at place 0,
// and becomes (1 + P)|↑⟩|ψ⟩. A product of spins that is odd under P gets the extra site's σᶻ, which H conserves.
// That also frees a field across the strings on the first or the last site.
type chain struct {
	stringAxis spin.Axis // in the model's axes
	places     []int     // of the sites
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
	neighbours := make([][]int, sites)
	for _, term := range terms {
		if len(term.factors) < 2 {
			continue
		}
		j, k := term.factors[0].Site, term.factors[1].Site
		if !slices.Contains(neighbours[j], k) {
			neighbours[j], neighbours[k] = append(neighbours[j], k), append(neighbours[k], j)
		}
		if len(neighbours[j]) > 2 || len(neighbours[k]) > 2 {
			return nil
		}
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
		if len(neighbours[site]) < 2 {
			follow(site)
		}
	}
	if len(order) == 0 {
		follow(0)
	}
	if len(order) < sites {
		return nil
	}
	return order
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

// placed returns a product in the chain's axes, by rising places, and a factor for it. That is 2 if
// the product has gained the extra site's Sᶻ, and 0 if it vanishes by parity.
func (c *chain) placed(product []spin.Factor) (factors []spin.Factor, factor float64) {
	for _, f := range product {
		factors = append(factors, spin.Factor{Site: c.places[f.Site], Axis: c.turned(f.Axis)})
	}
	slices.SortFunc(factors, func(a, b spin.Factor) int { return cmp.Compare(a.Site, b.Site) })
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

// ownMajorana returns the operator that ends in a factor along y or z.
func ownMajorana(f spin.Factor) int {
	if f.Axis == spin.Y {
		return 2*f.Site + 1
	}
	return 2 * f.Site
}

// otherMajorana returns the one that a further σˣ turns into the factor, and the sign in σᶻσˣ = iσʸ or σʸσˣ = −iσᶻ.
func otherMajorana(f spin.Factor) (index int, sign float64) {
	if f.Axis == spin.Y {
		return 2 * f.Site, 1
	}
	return 2*f.Site + 1, -1
}

// isAcross reports whether placed factors are two, and lie across the strings.
func isAcross(factors []spin.Factor) bool { return len(factors) == 2 && factors[0].Axis != spin.X }

// asBilinear takes placed factors. Two at the ends of the chain are a bilinear times the parity.
func (c *chain) asBilinear(factors []spin.Factor) (product bilinear, isBilinear bool) {
	switch {
	case len(factors) == 1:
		return bilinear{-0.5, 2 * factors[0].Site, 2*factors[0].Site + 1}, true
	case !isAcross(factors):
		return bilinear{}, false
	case factors[1].Site == factors[0].Site+1:
		first, sign := otherMajorana(factors[0])
		return bilinear{sign / 4, first, ownMajorana(factors[1])}, true
	case factors[1].Site-factors[0].Site == c.modes-1:
		last, sign := otherMajorana(factors[1])
		return bilinear{c.parity * sign / 4, ownMajorana(factors[0]), last}, true
	}
	return bilinear{}, false
}

func (c *chain) isQuadratic(terms []drivenTerm) bool {
	for _, term := range terms {
		factors, _ := c.placed(term.factors)
		_, isBilinear := c.asBilinear(factors)
		if !isBilinear {
			return false
		}
	}
	return true
}
