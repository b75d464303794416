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
	turns      int // round a ring
	shape      []float64
	height     float64 // of the cosine that it samples
}

func waves(length int, wraps bool) []wave {
	var all []wave
	add := func(number float64, parity, turns int) {
		shape := make([]float64, length)
		for x := range shape {
			shape[x] = math.Cos(number*(float64(x)-float64(length-1)/2) - float64(parity)*math.Pi/2)
		}
		if size := floats.Norm(shape, 2); size > 0.1 { // the longest and shortest waves lack a partner
			floats.Scale(1/size, shape)
			all = append(all, wave{2 * math.Cos(number), parity, turns, shape, 1 / size})
		}
	}
	for k := range length {
		if !wraps {
			add(math.Pi*float64(k+1)/float64(length+1), k%2, 0)
		} else if 2*k <= length {
			add(2*math.Pi*float64(k)/float64(length), 0, k)
			add(2*math.Pi*float64(k)/float64(length), 1, k)
		}
	}
	return all
}

// factorLattice takes O = V√Λ with V a product of waves, and applies V one axis at a time. That
// costs the sum of the sides for each site, where the dense product costs their product.
func (c *Channel) factorLattice() {
	lattice, sites, j := c.lattice, len(c.Axes), c.bonds[0].j
	along := make([][]wave, len(lattice.Sides))
	for axis, side := range lattice.Sides {
		along[axis] = waves(side, lattice.Wraps(axis))
	}
	// place[2·cell + part] is where the real or imaginary amplitude of a cell lies, if it has one.
	// A cell starts as a mode and ends as a site.
	place := slices.Repeat([]int{-1}, 2*sites)
	for i := range sites {
		// The normals of each line along the first axis lie together, for the cache's sake.
		mode := i%lattice.Sides[0]*lattice.Stride(0) + i/lattice.Sides[0]
		eigenvalue, scale := 0.0, 1.0
		for axis := range along {
			wave := along[axis][lattice.Coordinate(mode, axis)]
			eigenvalue += j * wave.eigenvalue
			if c.isShortRing(axis) { // its kernel's waves are not normalised
				scale *= wave.height
			}
		}
		if !isZeroMode(eigenvalue, j) {
			place[2*mode+partOf(eigenvalue)] = c.addNormal(scale * math.Sqrt(math.Abs(eigenvalue)))
			c.Nu[mode] = math.Abs(eigenvalue)
		}
	}
	c.endNormals()
	for axis, side := range lattice.Sides {
		if side > 1 {
			c.transformAxis(axis, along[axis], place)
			c.spreadNu(along[axis], lattice.Stride(axis))
		}
	}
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

// isShortRing reports whether an axis has a kernel of its own.
func (c *Channel) isShortRing(axis int) bool {
	return c.lattice.Wraps(axis) && c.lattice.Sides[axis] < len(kernel.Tier{}.Ring)
}

func (c *Channel) transformAxis(axis int, waves []wave, place []int) {
	side, stride, isFirst := len(waves), c.lattice.Stride(axis), len(c.passes) == 0
	var addLine func(from, to []int)
	var inPlace bool // a line that is read whole before it is written can stay where it is
	switch {
	case c.isShortRing(axis):
		addLine, inPlace = c.addRingPass(side).addRing, true
	case c.lattice.Wraps(axis) && side%2 == 0:
		halves, join := c.addFoldPass((side/2+1)/2), c.addRingPass(2)
		// Lines lie side by side in between: strides that are powers of two would thrash the cache.
		between := c.reserve(len(place))
		addLine, inPlace = func(from, to []int) {
			addHalves(halves, join, waves, from, between, to)
			between += side
		}, true
	default:
		pass := c.addFoldPass((side + 1) / 2)
		addLine, inPlace = func(from, to []int) { pass.addWaves(waves, from, to) }, side <= 2*pass.width
	}
	if isFirst || !inPlace {
		c.out = c.reserve(len(place))
	}
	from, to := make([]int, side), make([]int, side)
	for _, start := range c.lineStarts(side, stride) {
		for part := range 2 {
			for x := range side {
				cell := 2*(start+x*stride) + part
				from[x], to[x], place[cell] = place[cell], c.out+cell, c.out+cell
			}
			addLine(from, to)
		}
	}
}

// addHalves halves the work on an even ring, as a step of the FFT does: half-way round, waves with
// an even number of turns repeat and the others change sign.
func addHalves(halves, join *pass, waves []wave, from []int, between int, to []int) {
	half := len(to) / 2
	sums := make([]int, len(to))
	for x := range sums {
		sums[x] = between + x
	}
	for odd := range 2 {
		var some []wave
		var places []int
		for k, wave := range waves {
			if wave.turns%2 == odd {
				wave.parity ^= odd // about the middle of the half
				some, places = append(some, wave), append(places, from[k])
			}
		}
		halves.addWaves(some, places, sums[odd*half:][:half])
	}
	for x := range half {
		join.addRing([]int{sums[x], sums[half+x]}, []int{to[x], to[half+x]})
	}
}

func (p *pass) addRing(from, to []int) {
	for _, at := range slices.Concat(from, to) {
		if at < 0 {
			at = p.spare
		}
		p.tiles = append(p.tiles, int32(at*kernel.VecBytes))
	}
}

func (p *pass) addWaves(waves []wave, from, to []int) {
	var inputs [2][]input
	for k, wave := range waves {
		if from[k] >= 0 {
			inputs[wave.parity] = append(inputs[wave.parity], input{from[k], wave.shape})
		}
	}
	outputs := make([][2]int, (len(to)+1)/2)
	for x := range outputs {
		outputs[x] = [2]int{to[x], to[len(to)-1-x]}
	}
	p.addLine(inputs, outputs)
}

// spreadNu takes one axis of ν_j = Σ_k |λ_k|·V_jk² from modes to sites.
func (c *Channel) spreadNu(waves []wave, stride int) {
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
