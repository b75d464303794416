package independent

import (
	"math"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/sde"
)

// A stateSum adds trajectories into one vector. A product state is the outer product of its two
// half-lattice factors, so the sum is a matrix product.
type stateSum struct {
	method        *Method
	tier          *kernel.Tier
	rows, columns []kernel.Complex // for each state of the high, and of the low, sites: each group's amplitude
	tile          []kernel.Complex
}

func newStateSum(m *Method, tier *kernel.Tier) *stateSum {
	return &stateSum{method: m, tier: tier, tile: kernel.Aligned[kernel.Complex](4)}
}

func (s *stateSum) add(sample *sde.Sample, amplitudes []float64, proceed func() bool) bool {
	groups, low := len(sample.Weights), (sample.Sites+1)/2
	rows, columns := 1<<(sample.Sites-low), 1<<low
	if len(s.columns) < columns*groups {
		s.rows, s.columns = kernel.Aligned[kernel.Complex](max(rows, 2)*groups), kernel.Aligned[kernel.Complex](columns*groups)
	}
	scale := s.startColumns(sample)
	s.expand(s.columns, sample, 0, low)
	s.expand(s.rows, sample, low, sample.Sites)
	at := func(factors []kernel.Complex, state int) []kernel.Complex { return factors[state*groups:][:groups] }
	for row := 0; row < rows; row += 2 {
		if !proceed() {
			return false
		}
		for column := 0; column < columns; column += 2 {
			s.tier.Outer(s.tile, at(s.rows, row), at(s.rows, row+1), at(s.columns, column), at(s.columns, column+1))
			for i := range s.tile[:2*min(rows, 2)] {
				index, amplitude := s.method.basis.Locate(uint32((row+i/2)<<low | (column + i%2)))
				amplitudes[2*index] += scale * amplitude * float64(s.tile[i].Re.Sum())
				amplitudes[2*index+1] += scale * amplitude * float64(s.tile[i].Im.Sum())
			}
		}
	}
	return true
}

// startColumns starts the columns as the weights over a common power of two, which it returns.
func (s *stateSum) startColumns(sample *sde.Sample) float64 {
	largest := float32(-1e9)
	for g := range sample.Weights {
		for _, exponent := range &sample.Weights[g].Exponent {
			if exponent > largest {
				largest = exponent
			}
		}
	}
	for g := range sample.Weights {
		weight, column := &sample.Weights[g], &s.columns[g]
		for lane, exponent := range &weight.Exponent {
			scale := math.Float32frombits(uint32(max(0, int32(exponent-largest)+127)) << 23)
			column.Re[lane], column.Im[lane] = scale*weight.Mantissa.Re[lane], scale*weight.Mantissa.Im[lane]
		}
		s.rows[g] = kernel.One
	}
	if s.method.flipSymmetric { // the sector's projector holds (1 + P)/2
		return math.Sqrt2 * method.PowerOfTwo(largest)
	}
	return method.PowerOfTwo(largest)
}

// expand doubles the states of a factor for each site from first to before last.
func (s *stateSum) expand(factors []kernel.Complex, sample *sde.Sample, first, last int) {
	groups := len(sample.Weights)
	for site := first; site < last; site++ {
		states := 1 << (site - first)
		for state := range states {
			down := factors[state*groups:][:groups]
			s.tier.Expand(down, factors[(states+state)*groups:], down, sample.Frames[site:], sample.Sites*3*kernel.VecBytes)
		}
	}
}
