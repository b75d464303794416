package noise

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// The noise is complex. Part p of site j is element parts·j + p of the result.
const (
	realPart      = 0
	imaginaryPart = 1
	parts         = 2
)

// FactorAll factors channels side by side. A diagonalisation cannot be interrupted, so a cancelled one is left to
// finish unheard.
func FactorAll(ctx context.Context, channels []*Channel, kind quench.Noise) error {
	factored := make(chan error, 1)
	go func() {
		factored <- parallel.Tasks(ctx, len(channels), func(i int) error { return channels[i].Factor(kind) })
	}()
	select {
	case err := <-factored:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Factor finds O. J is often singular, so it is never inverted.
func (c *Channel) Factor(kind quench.Noise) error {
	c.Nu = make([]float64, len(c.Axes))
	if kind == quench.NoiseBond || c.rule == nil && len(c.bonds) == 0 {
		c.factorBonds()
		return nil
	}
	if c.rule != nil {
		return c.factorRule()
	}
	if c.lattice == nil {
		return c.factorGraph()
	}
	if t := latticeTorus(*c.lattice); t != nil {
		return c.factorTorus(t, c.bonds[0].j)
	}
	c.factorLattice()
	return nil
}

// factorBonds puts η = √(|J|/2)·(w + iw′) on one end of each bond and sign(J)·η* on the other.
// Their product has the mean J, and their squares have the mean 0.
func (c *Channel) factorBonds() {
	if c.hasUnlistedPairs() {
		c.listBonds()
	}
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
