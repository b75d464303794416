package noise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A wave is an eigenvector of the bonds along one axis, even or odd about the axis's middle.
type wave struct {
	eigenvalue float64
	parity     int
	shape      []float64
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
			all = append(all, wave{2 * math.Cos(number), parity, shape})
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
	for mode := range sites {
		eigenvalue := 0.0
		for axis := range along {
			eigenvalue += j * along[axis][lattice.Coordinate(mode, axis)].eigenvalue
		}
		if !isZeroMode(eigenvalue, j) {
			place[2*mode+partOf(eigenvalue)] = c.addNormal(math.Sqrt(math.Abs(eigenvalue)))
			c.Nu[mode] = math.Abs(eigenvalue)
		}
	}
	c.endNormals()
	c.Phase = 1
	for axis, side := range lattice.Sides {
		if side > 1 {
			c.transformAxis(along[axis], lattice.Stride(axis), place)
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

func (c *Channel) transformAxis(waves []wave, stride int, place []int) {
	side := len(waves)
	outputs := make([][2]int, (side+1)/2)
	pass := c.addPass(len(outputs))
	// A line that fits one tile is read whole before it is written, so it can stay where it is.
	if len(c.passes) == 1 || len(outputs) > pass.width {
		c.out = c.reserve(len(place))
	}
	for _, start := range c.lineStarts(side, stride) {
		for part := range 2 {
			cell := func(x int) int { return 2*(start+x*stride) + part }
			var inputs [2][]input
			for k, wave := range waves {
				if place[cell(k)] >= 0 {
					inputs[wave.parity] = append(inputs[wave.parity], input{place[cell(k)], wave.shape})
				}
				place[cell(k)] = c.out + cell(k)
			}
			for x := range outputs {
				outputs[x] = [2]int{place[cell(x)], place[cell(side-1-x)]}
			}
			pass.addLine(inputs, outputs)
		}
	}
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
