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

// The noise is complex. Part p of site j is element parts·j + p of the result.
const (
	realPart      = 0
	imaginaryPart = 1
	parts         = 2
)

// Factor finds O. J is often singular, so it is never inverted.
func (c *Channel) Factor(kind quench.Noise) error {
	c.Nu = make([]float64, len(c.Axes))
	switch {
	case c.rule != nil && kind == quench.NoiseSpectral:
		return c.factorRule()
	case c.hasUnlistedPairs():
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

// factorBonds puts η = √(|J|/2)·(w + iw′) on one end of each bond and sign(J)·η* on the other.
// Their product has the mean J, and their squares have the mean 0.
func (c *Channel) factorBonds() {
	rows := make(sparseRows, parts*len(c.Axes))
	for _, b := range c.bonds {
		size := math.Sqrt(math.Abs(b.j) / 2)
		sign := math.Copysign(1, b.j)
		re := c.addNormal(size)
		im := c.addNormal(size)

		one, other := b.sites[0], b.sites[1]
		rows.add(parts*one+realPart, re, 1)
		rows.add(parts*one+imaginaryPart, im, 1)
		rows.add(parts*other+realPart, re, sign)
		rows.add(parts*other+imaginaryPart, im, -sign)
		c.Nu[one] += math.Abs(b.j)
		c.Nu[other] += math.Abs(b.j)
	}
	c.endNormals()

	c.out = c.reserve(len(rows))
	c.addSparsePass(c.out, rows)
}

// factorGraph takes O = V√Λ from a numerical diagonalisation J = V Λ Vᵀ, so that ν_j = Σ_k |λ_k|·V_jk².
func (c *Channel) factorGraph() error {
	sites := c.coupledSites()
	couplings, largest := c.matrixOver(sites)
	values, vectors, err := diagonalise(couplings)
	if err != nil {
		return err
	}

	// Sites 2i and 2i + 1 make a pair of outputs, so a mode goes in twice: with half the sum of its
	// two amplitudes as an even input, and with half their difference as an odd one.
	var inputs [parts][2][]input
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
		normal := c.addNormal(math.Sqrt(math.Abs(value)))
		part := partOf(value)
		inputs[part][0] = append(inputs[part][0], input{place: normal, shape: even})
		inputs[part][1] = append(inputs[part][1], input{place: normal, shape: odd})
	}
	c.endNormals()

	c.out = c.reserve(parts * 2 * pairs)
	pass := c.addFoldPass(pairs)
	outputs := make([][2]int, pairs)
	for part := range parts {
		for pair := range outputs {
			first := c.out + parts*2*pair + part
			outputs[pair] = [2]int{first, first + parts}
		}
		pass.addLine(inputs[part], outputs)
	}
	return nil
}

// matrixOver returns J with a row for each of the given sites, and the size of its largest element.
func (c *Channel) matrixOver(sites []int) (couplings *mat.SymDense, largest float64) {
	row := make([]int, len(c.Axes))
	for i, site := range sites {
		row[site] = i
	}
	couplings = mat.NewSymDense(len(sites), nil)
	for _, b := range c.bonds {
		couplings.SetSym(row[b.sites[0]], row[b.sites[1]], b.j)
		largest = max(largest, math.Abs(b.j))
	}
	return couplings, largest
}

// diagonalise is mat.EigenSym with padded rows: it works down columns, which at a stride of 1024 share
// a few lines of the cache and take more than twice as long.
func diagonalise(symmetric mat.Matrix) (values []float64, vectors *mat.Dense, err error) {
	n, _ := symmetric.Dims()
	oddStride := n | 1
	vectors = mat.NewDense(n, oddStride, nil).Slice(0, n, 0, n).(*mat.Dense)
	vectors.Copy(symmetric)
	inPlace := blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: oddStride, Data: vectors.RawMatrix().Data}
	values = make([]float64, n)

	const askForSize = -1
	size := []float64{0}
	lapack64.Syev(lapack.EVCompute, inPlace, values, size, askForSize)
	work := make([]float64, int(size[0]))

	if !lapack64.Syev(lapack.EVCompute, inPlace, values, work, len(work)) {
		return nil, nil, errors.New("the couplings could not be diagonalised; try noise = bond")
	}
	return values, vectors, nil
}

// isZeroMode reports whether an eigenvalue is only rounding, so that its mode needs no normal.
func isZeroMode(eigenvalue, coupling float64) bool {
	const negligible = 1e-10 // far above the rounding of a float64 eigenvalue, and far below that of float32 couplings
	return math.Abs(eigenvalue) <= negligible*math.Abs(coupling)
}

// partOf says whether the root of an eigenvalue is real or imaginary.
func partOf(eigenvalue float64) int {
	if eigenvalue < 0 {
		return imaginaryPart
	}
	return realPart
}
