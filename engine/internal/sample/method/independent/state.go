package independent

import (
	"math"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/sde"
)

// tileSide is the number of high and of low states whose products the Outer kernel takes at once.
const tileSide = 2

// A stateSum adds trajectories into one vector. With the sites cut into a high and a low half, a product state is
// the outer product of two factors, so the sum over trajectories k is a matrix product:
//
//	ψ(h, l) = Σ_k high_k(h)·low_k(l),   where low_k also holds the weight.
type stateSum struct {
	*Method
	high, low []kernel.Complex // by state of their half, and then by group
	tile      []kernel.Complex
}

func newStateSum(m *Method) *stateSum {
	return &stateSum{Method: m, tile: kernel.Aligned[kernel.Complex](tileSide * tileSide)}
}

// add adds a sample to the real and imaginary parts of the amplitudes in the sector's basis.
func (s *stateSum) add(sample *sde.Sample, amplitudes []float64, proceed func() bool) bool {
	groups := len(sample.Weights)
	lowSites := (sample.Sites + 1) / 2
	lowStates := 1 << lowSites
	highStates := 1 << (sample.Sites - lowSites) // a single site leaves half a tile
	if len(s.low) < lowStates*groups {
		s.high = kernel.Aligned[kernel.Complex](max(highStates, tileSide) * groups)
		s.low = kernel.Aligned[kernel.Complex](lowStates * groups)
	}

	scale := s.startFactors(sample)
	s.expand(s.low, sample, 0, lowSites)
	s.expand(s.high, sample, lowSites, sample.Sites)

	at := func(factors []kernel.Complex, state int) []kernel.Complex { return factors[state*groups:][:groups] }
	for h := 0; h < highStates; h += tileSide {
		if !proceed() {
			return false
		}
		for l := 0; l < lowStates; l += tileSide {
			s.Tier.Outer(s.tile, at(s.high, h), at(s.high, h+1), at(s.low, l), at(s.low, l+1))
			for i := range s.tile[:tileSide*min(highStates, tileSide)] {
				state := (h+i/tileSide)<<lowSites | (l + i%tileSide)
				index, projection := s.basis.Locate(uint32(state))
				amplitudes[2*index] += scale * projection * float64(s.tile[i].Re.Sum())
				amplitudes[2*index+1] += scale * projection * float64(s.tile[i].Im.Sum())
			}
		}
	}
	return true
}

// startFactors starts the high factors as one, and the low ones as the weights over a common power of two. It
// returns what their products must be scaled by.
func (s *stateSum) startFactors(sample *sde.Sample) float64 {
	largest := largestExponent(sample.Weights)
	for g := range sample.Weights {
		weight, low := &sample.Weights[g], &s.low[g]
		for lane, exponent := range &weight.Exponent {
			scale := smallPowerOfTwo(exponent - largest)
			low.Re[lane] = scale * weight.Mantissa.Re[lane]
			low.Im[lane] = scale * weight.Mantissa.Im[lane]
		}
		s.high[g] = kernel.One
	}

	if s.flipSymmetric { // the sector's projector holds (1 + P)/2
		return math.Sqrt2 * method.PowerOfTwo(largest)
	}
	return method.PowerOfTwo(largest)
}

// largestExponent passes over those that are NaN, which max would return.
func largestExponent(weights []kernel.Scaled) float32 {
	largest := float32(kernel.EmptyExponent)
	for g := range weights {
		for _, exponent := range &weights[g].Exponent {
			if exponent > largest {
				largest = exponent
			}
		}
	}
	return largest
}

// smallPowerOfTwo takes a whole exponent of at most zero, and gives 0 below the range of float32. Unlike
// math.Ldexp, it is inlined.
func smallPowerOfTwo(exponent float32) float32 {
	const bias, mantissaBits = 127, 23
	return math.Float32frombits(uint32(max(0, int32(exponent)+bias)) << mantissaBits)
}

// expand doubles the states of a factor for each site from first to before end.
func (s *stateSum) expand(factors []kernel.Complex, sample *sde.Sample, first, end int) {
	const frameBytes = 3 * kernel.VecBytes
	groups := len(sample.Weights)
	for site := first; site < end; site++ {
		states := 1 << (site - first)
		for state := range states {
			down := factors[state*groups:][:groups]
			up := factors[(states+state)*groups:]
			s.Tier.Expand(down, up, down, sample.Frames[site:], sample.Sites*frameBytes)
		}
	}
}
