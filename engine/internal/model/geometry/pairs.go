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

// Pairs holds the weight of every pair of sites: on a lattice, in a table by their separation.
// It is read-only.
type Pairs struct {
	Geometry
	Count   int       // of pairs whose weight is not zero
	Sums    []float64 // over each site's partners
	Largest float64

	table         []float64
	rows, columns []int // the weight of j and k is at rows[j] + columns[k]
	strides       [3]int
	extent        int // of the table for one From and To
}

// Pairs weighs the pairs of a geometry that has places.
func (g Geometry) Pairs(law PowerLaw) *Pairs {
	p := g.tabulate(func(r float64) float64 {
		if r == 0 || law.Cutoff > 0 && r > law.Cutoff*(1+1e-9) {
			return 0
		}
		return math.Pow(r, -law.Power)
	})
	for pair, weight := range p.All() {
		p.Sums[pair[0]] += weight
		p.Sums[pair[1]] += weight
		p.Count++
		if weight > p.Largest {
			p.Largest = weight
		}
	}
	if law.Kac && p.Count > 0 {
		factor := float64(g.Sites) / floats.Sum(p.Sums)
		floats.Scale(factor, p.table)
		floats.Scale(factor, p.Sums)
		p.Largest *= factor
	}
	return p
}

func (g Geometry) tabulate(weight func(r float64) float64) *Pairs {
	p := &Pairs{Geometry: g, Sums: make([]float64, g.Sites), rows: make([]int, g.Sites), columns: make([]int, g.Sites)}
	if len(g.Sides) > 0 {
		p.tabulateSeparations(weight)
	} else {
		p.tabulatePositions(weight)
	}
	return p
}

func (p *Pairs) tabulatePositions(weight func(r float64) float64) {
	p.table = make([]float64, p.Sites*p.Sites)
	for j := range p.Sites {
		p.rows[j], p.columns[j] = j*p.Sites, j
		for k := range j {
			w := weight(p.Distance(j, k))
			p.table[j*p.Sites+k], p.table[k*p.Sites+j] = w, w
		}
	}
}

func (p *Pairs) tabulateSeparations(weight func(r float64) float64) {
	p.extent = 1
	for axis, side := range p.Sides {
		p.strides[axis], p.extent = p.extent, p.extent*(2*side-1)
	}
	cell := p.CellSites()
	p.table = make([]float64, cell*cell*p.extent)
	for i := range p.table {
		s := Separation{From: i / p.extent / cell, To: i / p.extent % cell}
		for axis, side := range p.Sides {
			s.Cells[axis] = i/p.strides[axis]%(2*side-1) - (side - 1)
		}
		p.table[i] = weight(p.length(s))
	}
	for site := range p.Sites {
		p.rows[site], p.columns[site] = p.index(p.separation(site, 0)), p.index(p.separation(0, site))-p.index(Separation{})
	}
}

func (p *Pairs) index(s Separation) int {
	return (s.From*p.CellSites()+s.To)*p.extent + p.extent/2 + s.Cells[0]*p.strides[0] + s.Cells[1]*p.strides[1] + s.Cells[2]*p.strides[2]
}

// Weight returns that of two sites, and 0 for a site with itself.
func (p *Pairs) Weight(j, k int) float64 { return p.table[p.rows[j]+p.columns[k]] }

// Line returns the weights on a lattice as the separation goes along the first axis: element
// side − 1 + n is that of n cells. It ignores s.Cells[0].
func (p *Pairs) Line(s Separation) []float64 {
	s.Cells[0] = 1 - p.Sides[0]
	return p.table[p.index(s):][:2*p.Sides[0]-1]
}

// All yields each pair once with its weight, unless that is zero.
func (p *Pairs) All() iter.Seq2[[2]int, float64] {
	return func(yield func([2]int, float64) bool) {
		for j := range p.Sites {
			for k := j + 1; k < p.Sites; k++ {
				if weight := p.Weight(j, k); weight != 0 && !yield([2]int{j, k}, weight) {
					return
				}
			}
		}
	}
}
