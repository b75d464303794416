package spectrum

import (
	"slices"

	"weiss/engine/internal/model/geometry"
)

// A Summer takes products back to distances, for one goroutine.
type Summer struct {
	*Plan
	shellOf []int32 // of each separation
	buffers [2][]float64
	waves   []float64
	sums    []float64
}

// separations returns how many δ the axis has, and the first.
func (p *Plan) separations(a *axis) (count, first int) {
	switch {
	case p.IsSquare() && a.period > a.side:
		return a.side, 0
	case p.IsSquare():
		return a.waves, 0
	case a.period > a.side:
		return 2*a.side - 1, 1 - a.side
	}
	return a.side, 0
}

// NewSummer returns one with its own scratch.
func (p *Plan) NewSummer() *Summer {
	s := &Summer{Plan: p, sums: make([]float64, 1+len(p.shells.Distances))}
	s.buffers = [2][]float64{make([]float64, p.Products()), make([]float64, p.Products())}
	var visit func(axis int, apart geometry.Separation)
	visit = func(axis int, apart geometry.Separation) {
		if axis == len(p.axes) {
			s.shellOf = append(s.shellOf, int32(p.shells.OfSeparation(apart)))
			return
		}
		count, first := p.separations(&p.axes[axis])
		for apart.Cells[axis] = first; apart.Cells[axis] < first+count; apart.Cells[axis]++ {
			visit(axis+1, apart)
		}
	}
	for pair := range p.CellSites() * p.CellSites() {
		visit(0, geometry.Separation{From: pair % p.CellSites(), To: pair / p.CellSites()})
	}
	return s
}

// Sum returns Σ a_j·b_k over the ordered pairs at each distance, counted from 1, given any linear
// function of a Correlator's products. The result is valid until the next call.
func (s *Summer) Sum(products []float64) []float64 {
	in, after := products, len(products)/(s.CellSites()*s.CellSites())
	for i := range s.axes {
		a := &s.axes[i]
		count, first := s.separations(a)
		after /= a.products
		out := s.buffers[i%2][:len(in)/a.products*count]
		for n := range count {
			s.setWaves(a, first+n)
			for line := range len(in) / a.products {
				from, sum := in[line/after*a.products*after+line%after:], 0.0
				for q, wave := range s.waves {
					sum += wave * from[q*after]
				}
				out[(line/after*count+n)*after+line%after] = sum
			}
		}
		in = out
	}
	clear(s.sums)
	for i, shell := range s.shellOf {
		s.sums[shell] += in[i]
	}
	return s.sums
}

// setWaves finds each product's factor for a separation. On a square lattice that stands for its negative too.
func (s *Summer) setWaves(a *axis, apart int) {
	scale := 1 / float64(a.period)
	if s.IsSquare() && a.wrap(-apart) != apart {
		scale *= 2
	}
	s.waves = slices.Grow(s.waves[:0], a.products)[:a.products]
	step := 4 * a.wrap(apart)
	for first := 0; first < a.products; first += a.waves {
		quarters := 3 * a.period * (first / a.waves) // a sine lags by one
		for q := range a.waves {
			s.waves[first+q] = scale * a.cosines[quarters]
			quarters += step
			if quarters >= len(a.cosines) {
				quarters -= len(a.cosines)
			}
		}
	}
}
