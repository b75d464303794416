package geometry

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
)

// PowerLaw weighs a pair by 1/r^Power.
type PowerLaw struct {
	Power  float64
	Cutoff float64 // the largest r, or 0 for none
	Kac    bool    // divide by the mean over sites of Σ 1/r^Power
}

// NearestNeighbours is the law that gives a lattice's bonds.
var NearestNeighbours = PowerLaw{Cutoff: 1}

// cutoffSlack keeps the pairs that lie at a cutoff such as sqrt(3), however the two were rounded.
const cutoffSlack = 1e-9

// Weight returns that of a pair at a distance, before any division by Kac's factor.
func (law PowerLaw) Weight(r float64) float64 {
	isCutOff := law.Cutoff > 0 && r > law.Cutoff*(1+cutoffSlack)
	if r == 0 || isCutOff {
		return 0
	}
	return math.Pow(r, -law.Power)
}

// Pairs holds the weight of every pair of sites. It is read-only.
type Pairs struct {
	Geometry
	Regularity Regularity
	Count      int       // of pairs whose weight is not zero
	Sums       []float64 // of the weights' sizes, over each site's partners
	Largest    float64   // size
	KacFactor  float64   // that the weights of a power law hold, or 1

	weights pairTable
}

// Regularity is what the weight of a pair depends on.
type Regularity int

// The regularities.
const (
	ByDistance Regularity = iota // and then no weight is negative
	Repeating                    // the separation on a lattice, so that all cells are alike
	Irregular
)

func (g Geometry) newPairs(weights pairTable, regularity Regularity) *Pairs {
	p := &Pairs{Geometry: g, Regularity: regularity, KacFactor: 1, Sums: make([]float64, g.Sites), weights: weights}
	for pair, weight := range p.All() {
		size := math.Abs(weight)
		p.Sums[pair[0]] += size
		p.Sums[pair[1]] += size
		p.Count++
		if size > p.Largest {
			p.Largest = size
		}
	}
	return p
}

// Pairs weighs the pairs of a geometry that has places.
func (g Geometry) Pairs(law PowerLaw) *Pairs {
	p := g.newPairs(g.tabulate(law.Weight), ByDistance)
	if law.Kac && p.Count > 0 {
		p.KacFactor = float64(g.Sites) / floats.Sum(p.Sums)
		p.Scaled(p.KacFactor)
	}
	return p
}

// Scaled multiplies all weights by a positive factor, in place, before the pairs are shared.
func (p *Pairs) Scaled(factor float64) *Pairs {
	floats.Scale(factor, p.weights.values)
	floats.Scale(factor, p.Sums)
	p.Largest *= factor
	return p
}

// Weight returns that of two sites, and 0 for a site with itself.
func (p *Pairs) Weight(j, k int) float64 { return p.weights.at(j, k) }

// At returns the weight of a separation on a lattice.
func (p *Pairs) At(s Separation) float64 { return p.weights.values[p.weights.index(s)] }

// Line returns the weights on a lattice as the separation goes along the first axis: element
// side − 1 + n is that of n cells. It ignores s.Cells[0].
func (p *Pairs) Line(s Separation) []float64 {
	side := p.Sides[0]
	s.Cells[0] = 1 - side
	return p.weights.values[p.weights.index(s):][:2*side-1]
}

// All yields each pair once with its weight, unless that is zero.
func (p *Pairs) All() iter.Seq2[[2]int, float64] {
	return func(yield func([2]int, float64) bool) {
		for j := range p.Sites {
			for k := j + 1; k < p.Sites; k++ {
				weight := p.Weight(j, k)
				if weight != 0 && !yield([2]int{j, k}, weight) {
					return
				}
			}
		}
	}
}
