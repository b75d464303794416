package noise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sample/kernel"
)

// A wave is an eigenvector of the bonds along one axis, even or odd about the axis's middle.
type wave struct {
	eigenvalue float64
	parity     int
	turns      int       // round a ring
	shape      []float64 // normalised
	height     float64   // of the cosine that it samples
}

// waves returns those of an axis with L sites. They are cos(q·(x − middle) − parity·π/2), with the eigenvalue 2 cos q:
//
//	on a ring:  q = 2πk/L,             with both parities, for k up to L/2
//	otherwise:  q = π(k + 1)/(L + 1),  with the parity of k, for k below L
func waves(length int, wraps bool) []wave {
	// A ring's longest and shortest waves lack a partner: its norm is rounding, where a true wave's is 1 or more.
	const leastNorm = 0.1
	middle := float64(length-1) / 2

	var all []wave
	add := func(q float64, parity, turns int) {
		shape := make([]float64, length)
		for x := range shape {
			shape[x] = math.Cos(q*(float64(x)-middle) - float64(parity)*math.Pi/2)
		}
		if norm := floats.Norm(shape, 2); norm > leastNorm {
			floats.Scale(1/norm, shape)
			all = append(all, wave{
				eigenvalue: 2 * math.Cos(q),
				parity:     parity,
				turns:      turns,
				shape:      shape,
				height:     1 / norm,
			})
		}
	}
	for k := range length {
		if !wraps {
			add(math.Pi*float64(k+1)/float64(length+1), k%2, 0)
		} else if 2*k <= length {
			q := 2 * math.Pi * float64(k) / float64(length)
			add(q, 0, k)
			add(q, 1, k)
		}
	}
	return all
}

// factorLattice takes O = V√Λ with V a product of waves, and applies V one axis at a time. That
// costs the sum of the sides for each site, where the dense product costs their product.
//
// Modes are numbered as sites are, with a wave for each coordinate. A "cell" is such a number on its way from
// a mode to a site.
func (c *Channel) factorLattice() {
	lattice := c.lattice
	along := make([][]wave, len(lattice.Sides))
	for axis, side := range lattice.Sides {
		along[axis] = waves(side, lattice.Wraps(axis))
	}

	places := c.addLatticeModes(along)
	for axis, side := range lattice.Sides {
		if side > 1 {
			c.transformAxis(axis, along[axis], places)
			c.transformNu(along[axis], lattice.Stride(axis))
		}
	}
}

// addLatticeModes gives each mode a normal of size √|λ| and sets its Nu to |λ|, where λ is j times the sum of its
// waves' eigenvalues. It returns the place of each part of each mode.
func (c *Channel) addLatticeModes(along [][]wave) (places []int) {
	lattice := c.lattice
	j := c.bonds[0].j
	places = slices.Repeat([]int{noPlace}, parts*len(c.Axes))

	for i := range c.Axes {
		// The normals of each line along the first axis lie together, for the cache's sake.
		line, x := i/lattice.Sides[0], i%lattice.Sides[0]
		mode := x*lattice.Stride(0) + line

		eigenvalue := 0.0
		scale := 1.0
		for axis := range along {
			wave := along[axis][lattice.Coordinate(mode, axis)]
			eigenvalue += j * wave.eigenvalue
			if c.isShortRing(axis) { // its kernel's waves are not normalised
				scale *= wave.height
			}
		}
		if !isZeroMode(eigenvalue, j) {
			places[parts*mode+partOf(eigenvalue)] = c.addNormal(scale * math.Sqrt(math.Abs(eigenvalue)))
			c.Nu[mode] = math.Abs(eigenvalue)
		}
	}
	c.endNormals()
	return places
}

// isShortRing reports whether an axis has a kernel of its own.
func (c *Channel) isShortRing(axis int) bool {
	return c.lattice.Wraps(axis) && c.lattice.Sides[axis] <= kernel.LongestRing
}

// lineStarts returns the first cell of each line along an axis.
func (c *Channel) lineStarts(side, stride int) []int {
	var starts []int
	for cell := range c.Axes {
		if cell/stride%side == 0 {
			starts = append(starts, cell)
		}
	}
	return starts
}

// transformAxis takes one axis from waves to sites, and updates the places of the cells.
func (c *Channel) transformAxis(axis int, waves []wave, places []int) {
	isFirst := len(c.passes) == 0
	addLine, inPlace := c.addAxisPasses(axis, waves)
	if isFirst || !inPlace {
		c.out = c.reserve(len(places))
	}

	side := len(waves)
	stride := c.lattice.Stride(axis)
	from, to := make([]int, side), make([]int, side)
	for _, start := range c.lineStarts(side, stride) {
		for part := range parts {
			for x := range side {
				element := parts*(start+x*stride) + part
				from[x] = places[element]
				to[x] = c.out + element
				places[element] = to[x]
			}
			addLine(from, to)
		}
	}
}

// addAxisPasses picks the kernels for an axis. It returns what adds one line to their passes, and whether a line is
// read whole before it is written, and so can stay where it is.
func (c *Channel) addAxisPasses(axis int, waves []wave) (addLine func(from, to []int), inPlace bool) {
	side := len(waves)
	switch {
	case c.isShortRing(axis):
		return c.addRingPass(side).addRing, true

	case c.lattice.Wraps(axis) && side%2 == 0:
		ring := &evenRing{waves: waves}
		ring.halves = c.addFoldPass((side/2 + 1) / 2)
		ring.join = c.addRingPass(2)
		ring.free = c.reserve(parts * len(c.Axes))
		return ring.addLine, true

	default:
		pass := c.addFoldPass((side + 1) / 2)
		isOneTile := side <= 2*pass.width
		return func(from, to []int) { addWaves(pass, waves, from, to) }, isOneTile
	}
}

// An evenRing halves the work on a ring of even length, as a step of the FFT does. Half-way round, waves with an even
// number of turns repeat and the others change sign. So with their sums A and B on the first half,
//
//	φ(x) = A(x) + B(x),   φ(x + L/2) = A(x) − B(x).
type evenRing struct {
	waves  []wave
	halves *foldPass // finds A and B
	join   *ringPass
	// free is the next place for A and B. Their lines lie side by side: strides that are powers of two would thrash
	// the cache.
	free int
}

func (r *evenRing) addLine(from, to []int) {
	half := len(to) / 2
	var sums [2][]int // the places of A and B
	for odd := range sums {
		for range half {
			sums[odd] = append(sums[odd], r.free)
			r.free++
		}

		var waves []wave
		var places []int
		for k, wave := range r.waves {
			if wave.turns%2 == odd {
				wave.parity ^= odd // about the middle of the half
				waves = append(waves, wave)
				places = append(places, from[k])
			}
		}
		addWaves(r.halves, waves, places, sums[odd])
	}

	for x := range half {
		r.join.addRing([]int{sums[0][x], sums[1][x]}, []int{to[x], to[half+x]})
	}
}

// addWaves sums waves, whose amplitudes lie at from, on a line of sites. A site and its mirror image are one pair of
// outputs.
func addWaves(pass *foldPass, waves []wave, from, to []int) {
	var inputs [2][]input
	for k, wave := range waves {
		if from[k] != noPlace {
			inputs[wave.parity] = append(inputs[wave.parity], input{place: from[k], shape: wave.shape})
		}
	}
	outputs := make([][2]int, (len(to)+1)/2)
	for x := range outputs {
		outputs[x] = [2]int{to[x], to[len(to)-1-x]}
	}
	pass.addLine(inputs, outputs)
}

// transformNu takes one axis of ν_j = Σ_k |λ_k|·V_jk² from modes to sites.
func (c *Channel) transformNu(waves []wave, stride int) {
	for _, start := range c.lineStarts(len(waves), stride) {
		line := make([]float64, len(waves))
		for k, wave := range waves {
			for x, amplitude := range wave.shape {
				line[x] += c.Nu[start+k*stride] * amplitude * amplitude
			}
		}
		for x, nu := range line {
			c.Nu[start+x*stride] = nu
		}
	}
}
