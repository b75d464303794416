package noise

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"weiss/engine/quench"
)

// Factor finds O. J is often singular, so it is never inverted.
func (c *Channel) Factor(kind quench.Noise) error {
	c.Nu = make([]float64, len(c.Axes))
	switch {
	case kind == quench.NoiseBond || len(c.bonds) == 0:
		c.factorBonds()
	case c.lattice != nil:
		c.factorLattice()
	default:
		return c.factorGraph()
	}
	return nil
}

// factorBonds puts √(|J|/2)·(w + iw′) on one end of each bond and ± its conjugate on the other.
func (c *Channel) factorBonds() {
	rows := make(sparseRows, 2*len(c.Axes))
	for _, b := range c.bonds {
		size := math.Sqrt(math.Abs(b.j) / 2)
		first, second, sign := c.addNormal(size), c.addNormal(size), math.Copysign(1, b.j)
		rows.add(2*b.sites[0], first, 1)
		rows.add(2*b.sites[0]+1, second, 1)
		rows.add(2*b.sites[1], first, sign)
		rows.add(2*b.sites[1]+1, second, -sign)
		c.Nu[b.sites[0]] += math.Abs(b.j)
		c.Nu[b.sites[1]] += math.Abs(b.j)
	}
	c.endNormals()
	c.rows, c.out, c.Phase = rows.table(), c.reserve(len(rows)), 1
}

// factorGraph takes O = V√Λ from a numerical diagonalisation.
func (c *Channel) factorGraph() error {
	sites := c.coupledSites()
	row := make([]int, len(c.Axes))
	for i, site := range sites {
		row[site] = i
	}
	couplings, largest := mat.NewSymDense(len(sites), nil), 0.0
	for _, b := range c.bonds {
		couplings.SetSym(row[b.sites[0]], row[b.sites[1]], b.j)
		largest = max(largest, math.Abs(b.j))
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(couplings, true) {
		return errors.New("the couplings could not be diagonalised; try noise = bond")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)

	// Real modes go in as even inputs and imaginary ones as odd. The outputs p − q and p + q are
	// then the parts of (1 + i)(p + iq).
	var modes [2][]input
	for k, value := range eigen.Values(nil) {
		if isZeroMode(value, largest) {
			continue
		}
		shape := make([]float64, len(c.Axes))
		for i, site := range sites {
			shape[site] = vectors.At(i, k)
			c.Nu[site] += math.Abs(value) * shape[site] * shape[site]
		}
		modes[partOf(value)] = append(modes[partOf(value)], input{c.addNormal(math.Sqrt(math.Abs(value))), shape})
	}
	c.endNormals()
	c.out, c.Phase = c.reserve(2*len(c.Axes)), 1/(1+1i)
	outputs := make([][2]int, len(c.Axes))
	for site := range outputs {
		outputs[site] = [2]int{c.out + 2*site + 1, c.out + 2*site}
	}
	c.addFoldPass(len(outputs)).addLine(modes, outputs)
	return nil
}

func isZeroMode(eigenvalue, coupling float64) bool {
	return math.Abs(eigenvalue) <= 1e-10*math.Abs(coupling)
}

// partOf says whether the root of an eigenvalue is real (0) or imaginary (1).
func partOf(eigenvalue float64) int {
	if eigenvalue < 0 {
		return 1
	}
	return 0
}
