package spectrum

import (
	"slices"

	"weiss/engine/internal/model/geometry"
)

// A Summer takes products back to distances, for one goroutine.
type Summer struct {
	*Plan
	shellOf []int32      // of each separation
	buffers [2][]float64 // the axes write to these in turn
	factors []float64    // of an axis's products, for one separation
	sums    []float64
}

// NewSummer returns one with its own scratch.
func (p *Plan) NewSummer() *Summer {
	s := &Summer{
		Plan:    p,
		buffers: [2][]float64{make([]float64, p.Products()), make([]float64, p.Products())},
		sums:    make([]float64, 1+len(p.shells.Distances)),
	}
	for siteOfA := range p.CellSites() {
		for siteOfB := range p.CellSites() {
			s.listShells(0, geometry.Separation{From: siteOfB, To: siteOfA})
		}
	}
	return s
}

// listShells extends a separation along the axes from the given one on, in the order of the products.
func (s *Summer) listShells(axis int, apart geometry.Separation) {
	if axis == len(s.axes) {
		s.shellOf = append(s.shellOf, int32(s.shells.OfSeparation(apart)))
		return
	}
	first, count := s.separations(&s.axes[axis])
	for n := range count {
		apart.Cells[axis] = first + n
		s.listShells(axis+1, apart)
	}
}

// separations returns the range of δ along an axis. On a square lattice each stands for its negative too.
func (p *Plan) separations(a *axis) (first, count int) {
	switch {
	case p.IsSquare() && a.isPadded():
		return 0, a.side
	case p.IsSquare():
		return 0, a.waves
	case a.isPadded():
		return 1 - a.side, 2*a.side - 1
	default:
		return 0, a.side
	}
}

// Sum returns Σ a_j·b_k over the ordered pairs at each distance, counted from 1, given any linear
// function of a Correlator's products. The result is valid until the next call.
func (s *Summer) Sum(products []float64) []float64 {
	values := products
	stride := len(products) / s.cellPairs()
	for i := range s.axes {
		a := &s.axes[i]
		stride /= a.products
		values = s.toSeparations(s.buffers[i%2], values, a, stride)
	}

	clear(s.sums)
	for i, shell := range s.shellOf {
		s.sums[shell] += values[i]
	}
	return s.sums
}

// toSeparations takes one axis from its products, which lie a stride apart, to its separations.
func (s *Summer) toSeparations(buffer, in []float64, a *axis, stride int) []float64 {
	first, count := s.separations(a)
	lines := len(in) / a.products
	out := buffer[:lines*count]
	for n := range count {
		s.setFactors(a, first+n)
		for line := range lines {
			before, after := line/stride, line%stride
			products := in[before*a.products*stride+after:]
			sum := 0.0
			for q, factor := range s.factors {
				sum += factor * products[q*stride]
			}
			out[(before*count+n)*stride+after] = sum
		}
	}
	return out
}

// setFactors finds each product's cos qδ/P or sin qδ/P, twice over where δ stands for a different −δ too.
func (s *Summer) setFactors(a *axis, apart int) {
	scale := 1 / float64(a.period)
	if s.IsSquare() && a.wrap(-apart) != apart {
		scale *= 2
	}

	s.factors = slices.Grow(s.factors[:0], a.products)[:a.products]
	step := 4 * a.wrap(apart)
	for first := 0; first < a.products; first += a.waves {
		quarters := 0
		if first > 0 {
			quarters = a.sineShift()
		}
		for q := range a.waves {
			s.factors[first+q] = scale * a.cosines[quarters]
			quarters += step
			if quarters >= len(a.cosines) {
				quarters -= len(a.cosines)
			}
		}
	}
}
