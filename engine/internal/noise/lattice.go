package noise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/kernel"
)

// A wave is an eigenvector of the bonds along one axis, even or odd about the axis's middle.
type wave struct {
	eigenvalue float64
	parity     int
	shape      []float64
	height     float64 // of the cosine that it samples
}

func waves(length int, wraps bool) []wave {
	var all []wave
	add := func(number float64, parity int) {
		shape := make([]float64, length)
		for x := range shape {
			shape[x] = math.Cos(number*(float64(x)-float64(length-1)/2) - float64(parity)*math.Pi/2)
		}
		if size := floats.Norm(shape, 2); size > 0.1 { // the longest and shortest waves lack a partner
			floats.Scale(1/size, shape)
			all = append(all, wave{2 * math.Cos(number), parity, shape, 1 / size})
		}
	}
	for k := range length {
		if !wraps {
			add(math.Pi*float64(k+1)/float64(length+1), k%2)
		} else if 2*k <= length {
			add(2*math.Pi*float64(k)/float64(length), 0)
			add(2*math.Pi*float64(k)/float64(length), 1)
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
	isRing := func(axis int) bool { return lattice.Wraps(axis) && lattice.Sides[axis] < len(kernel.Tier{}.Ring) }
	for mode := range sites {
		eigenvalue, scale := 0.0, 1.0
		for axis := range along {
			wave := along[axis][lattice.Coordinate(mode, axis)]
			eigenvalue += j * wave.eigenvalue
			if isRing(axis) { // its kernel's waves are not normalised
				scale *= wave.height
			}
		}
		if !isZeroMode(eigenvalue, j) {
			place[2*mode+partOf(eigenvalue)] = c.addNormal(scale * math.Sqrt(math.Abs(eigenvalue)))
			c.Nu[mode] = math.Abs(eigenvalue)
		}
	}
	c.endNormals()
	c.Phase = 1
	for axis, side := range lattice.Sides {
		if side > 1 {
			c.transformAxis(along[axis], lattice.Stride(axis), isRing(axis), place)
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

func (c *Channel) transformAxis(waves []wave, stride int, isRing bool, place []int) {
	side := len(waves)
	pass := c.addPass((side + 1) / 2)
	if isRing {
		pass.ring = side
	}
	// A line that is read whole before it is written can stay where it is.
	if len(c.passes) == 1 || !isRing && side > 2*pass.width {
		c.out = c.reserve(len(place))
	}
	from, to := make([]int, side), make([]int, side)
	for _, start := range c.lineStarts(side, stride) {
		for part := range 2 {
			for x := range side {
				cell := 2*(start+x*stride) + part
				from[x], to[x], place[cell] = place[cell], c.out+cell, c.out+cell
			}
			if isRing {
				pass.addRing(from, to)
			} else {
				pass.addWaves(waves, from, to)
			}
		}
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
