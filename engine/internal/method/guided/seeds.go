package guided

import (
	"math"
	"math/rand/v2"

	"weiss/engine/internal/spin"
)

// randomSeed returns a smooth field to start an iteration from. Half of them are uniform, a quarter
// alternate between the sublattices, and a quarter are free on each place of the pattern.
func (m *Method) randomSeed(random *rand.Rand, steps int) path {
	kind := random.IntN(4)
	seed := make(path, m.pathLength(steps))
	for channel := range m.Channels {
		curves := map[int][]complex64{}
		for class, site := range m.classes.first {
			label := 0
			sign := complex64(1)
			switch kind {
			case 0:
				sign = complex(float32(m.sublattices[site]), 0)
			case 1:
				label = m.labels[site]
			}
			if curves[label] == nil {
				curves[label] = randomCurve(random, steps)
			}
			for step, value := range curves[label] {
				seed[m.pathLength(step)+channel*m.classes.count()+class] = sign * value
			}
		}
	}
	return seed
}

// randomCurve is a sum of the slowest cosines, with complex normal amplitudes.
func randomCurve(random *rand.Rand, steps int) []complex64 {
	const waves = 4
	const spread = 0.25 // so that the sum is of the size of a spin, ½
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
	count := m.classes.count()
	for _, move := range m.Model.Symmetries() {
		image := make(path, len(means))
		for class, site := range m.classes.first {
			from := int(m.classes.of[move(site)])
			for first := 0; first < len(means); first += count {
				image[first+class] = means[first+from]
			}
		}
		all = append(all, image)
	}
	for _, kept := range []spin.Axis{spin.X, spin.Y, spin.Z} {
		image := make(path, len(means))
		for at, value := range means {
			channel := m.Channels[at/count%len(m.Channels)]
			if channel.Axes[m.classes.first[at%count]] != kept {
				value = -value
			}
			image[at] = value
		}
		all = append(all, image)
	}
	return all
}
