package guided

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

// The shapes in space of a random seed, which are equally likely.
const (
	alternating = iota // between the sublattices
	patterned          // free on each place of the pattern, or on each cluster where the couplings are irregular
	clustered          // free on each cluster where the couplings are irregular, and uniform on a lattice
	uniform
	seedShapes
)

// randomSeed returns a smooth field to start an iteration from.
func (s *solver) randomSeed(random *rand.Rand, steps int) path {
	labels, signs := s.randomShape(random)
	seed := make(path, s.pathLength(steps))
	for channel := range s.Channels {
		curves := map[int][]complex64{}
		for class, label := range labels {
			if curves[label] == nil {
				curves[label] = randomCurve(random, steps)
			}
			for step, value := range curves[label] {
				seed[s.pathLength(step)+channel*s.Classes.count()+class] = signs[class] * value
			}
		}
	}
	return seed
}

// randomShape returns a label and a sign for each class. Those with one label share their curve in time.
func (s *solver) randomShape(random *rand.Rand) (labels []int, signs []complex64) {
	labels = make([]int, s.Classes.count())
	signs = slices.Repeat([]complex64{1}, s.Classes.count())
	switch shape := random.IntN(seedShapes); {
	case shape == uniform:
	case shape == alternating:
		for class, site := range s.Classes.First {
			signs[class] = complex(float32(s.sublattices[site]), 0)
		}
	case s.isIrregular():
		labels = s.randomHalves(random)
	case shape == patterned:
		for class, site := range s.Classes.First {
			labels[class] = s.patternLabels[site]
		}
	}
	return labels, signs
}

// randomHalves labels the classes 0 or 1, so that strongly coupled ones mostly agree. Repeated products with J
// leave of a random vector only the strongest modes, which are even across each cluster. The labels say whether
// it is in the upper half of its range.
func (s *solver) randomHalves(random *rand.Rand) []int {
	const products = 6 // which make a mode of half the strength 64 times weaker
	vector := kernel.Aligned[kernel.Vec](2 * s.Classes.count())
	values := make([]float64, s.Classes.count())
	for class := range values {
		values[class] = random.NormFloat64()
	}

	field := s.fields[random.IntN(len(s.fields))]
	for range products {
		largest := max(floats.Norm(values, math.Inf(1)), math.SmallestNonzeroFloat64)
		for class, value := range values {
			vector[2*class][0] = float32(value / largest)
		}
		field.set(vector)
		for class := range values {
			values[class] = float64(field.re[class][0])
		}
	}

	middle := (floats.Min(values) + floats.Max(values)) / 2
	labels := make([]int, len(values))
	for class, value := range values {
		if value > middle {
			labels[class] = 1
		}
	}
	return labels
}

// randomCurve returns Σ_k c_k·cos(πkt/T) over the slowest waves, with complex normal c_k.
func randomCurve(random *rand.Rand, steps int) []complex64 {
	const (
		waves  = 4
		spread = 0.25 // so that the sum is of the size of a spin, ½
	)
	curve := make([]complex64, steps)
	for wave := range waves {
		amplitude := complex(spread*random.NormFloat64(), spread*random.NormFloat64())
		for step := range curve {
			shape := math.Cos(math.Pi * float64(wave) * (float64(step) + 0.5) / float64(steps))
			curve[step] += complex64(amplitude * complex(shape, 0))
		}
	}
	return curve
}

// stretched returns a field over another number of steps, with the same shape.
func (m *Method) stretched(means path, steps int) path {
	width := m.pathLength(1)
	known := len(means) / width
	seed := make(path, 0, steps*width)
	for step := range steps {
		nearest := (2*step + 1) * known / (2 * steps)
		seed = append(seed, means[nearest*width:][:width]...)
	}
	return seed
}

// images returns what becomes of a field under each symmetry of the lattice, and under a half turn of all
// spins about each axis. Where the quench has that symmetry, the image is a saddle too. Elsewhere it is
// just one more seed.
func (m *Method) images(means path) []path {
	var all []path
	for _, symmetry := range m.Model.Symmetries() {
		all = append(all, m.moved(means, symmetry))
	}
	for _, axis := range []spin.Axis{spin.X, spin.Y, spin.Z} {
		all = append(all, m.halfTurned(means, axis))
	}
	return all
}

// moved gives each site the field of its source.
func (m *Method) moved(means path, source func(site int) int) path {
	image := make(path, len(means))
	for class, site := range m.Classes.First {
		from := int(m.Classes.Of[source(site)])
		for first := 0; first < len(means); first += m.Classes.count() {
			image[first+class] = means[first+from]
		}
	}
	return image
}

// halfTurned reverses a field along the two other axes.
func (m *Method) halfTurned(means path, about spin.Axis) path {
	count := m.Classes.count()
	image := slices.Clone(means)
	for at := range image {
		channel := m.Channels[at/count%len(m.Channels)]
		site := m.Classes.First[at%count]
		if channel.Axes[site] != about {
			image[at] = -image[at]
		}
	}
	return image
}

// crossings returns fields that are one saddle on some classes and the leading saddle on the others, split by
// where a third saddle leaves the leading one. Where clusters hardly feel each other, these are saddles too, and
// they soon lead to those where a single cluster differs.
func (m *Method) crossings(leading, one, third path) []path {
	distances := m.classDistances(third, leading)
	limit := slices.Max(distances) / 4 // half the largest, as these are squares
	within, without := slices.Clone(leading), slices.Clone(leading)
	for at, value := range one {
		if distances[at%len(distances)] > limit {
			within[at] = value
		} else {
			without[at] = value
		}
	}
	return []path{within, without}
}
