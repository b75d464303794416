package noise

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"weiss/engine/quench"
)

// Factor finds O. J is often singular, so it is never inverted.
func (c *Channel) Factor(kind quench.Noise) error {
	c.Nu = make([]float64, len(c.Axes))
	switch {
	case c.rule != nil && kind == quench.NoiseSpectral:
		return c.factorRule()
	case c.rule != nil && len(c.bonds) == 0:
		c.listBonds()
		c.factorBonds()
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
	c.rows, c.out = rows.table(), c.reserve(len(rows))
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
	values, vectors, ok := diagonalise(couplings)
	if !ok {
		return errNotDiagonalised
	}

	// Sites 2i and 2i + 1 make a pair of outputs, so a mode goes in twice: with half the sum of its
	// two amplitudes as an even input, and with half their difference as an odd one.
	var modes [2][2][]input
	pairs := (len(c.Axes) + 1) / 2
	for k, value := range values {
		if isZeroMode(value, largest) {
			continue
		}
		even, odd := make([]float64, pairs), make([]float64, pairs)
		for i, site := range sites {
			amplitude := vectors.At(i, k)
			even[site/2] += amplitude / 2
			odd[site/2] += amplitude * (0.5 - float64(site%2))
			c.Nu[site] += math.Abs(value) * amplitude * amplitude
		}
		at, inputs := c.addNormal(math.Sqrt(math.Abs(value))), &modes[partOf(value)]
		inputs[0], inputs[1] = append(inputs[0], input{at, even}), append(inputs[1], input{at, odd})
	}
	c.endNormals()
	c.out = c.reserve(4 * pairs)
	pass, outputs := c.addFoldPass(pairs), make([][2]int, pairs)
	for part, inputs := range modes {
		for pair := range outputs {
			outputs[pair] = [2]int{c.out + 4*pair + part, c.out + 4*pair + 2 + part}
		}
		pass.addLine(inputs, outputs)
	}
	return nil
}

var errNotDiagonalised = errors.New("the couplings could not be diagonalised; try noise = bond")

// diagonalise is mat.EigenSym with padded rows: it works down columns, which at a stride of 1024 share
// a few lines of the cache and take more than twice as long.
func diagonalise(symmetric mat.Matrix) (values []float64, vectors *mat.Dense, ok bool) {
	n, _ := symmetric.Dims()
	vectors = mat.NewDense(n, n|1, nil).Slice(0, n, 0, n).(*mat.Dense)
	vectors.Copy(symmetric)
	raw := vectors.RawMatrix()
	inPlace := blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: raw.Stride, Data: raw.Data}
	values, size := make([]float64, n), []float64{0}
	lapack64.Syev(lapack.EVCompute, inPlace, values, size, -1)
	return values, vectors, lapack64.Syev(lapack.EVCompute, inPlace, values, make([]float64, int(size[0])), int(size[0]))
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
