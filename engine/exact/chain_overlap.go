package exact

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// leastPivot is clear of the numbers that have lost digits by underflow.
const leastPivot = 1e-290

// overlap holds the LU factors of V†W, for the orbitals V and W of two Gaussian states ⟨φ| and |χ⟩.
// The matrix is real, with the block (x, −y; y, x) for each entry x + iy, since gonum factors only real matrices.
type overlap struct {
	bra, ket [][]complex128 // by rows
	factors  blas64.General
	swaps    []int
}

func newOverlap(ctx context.Context, bra, ket [][]complex128) (overlap, error) {
	size := len(bra)
	factors := blas64.General{Rows: size, Cols: size, Stride: size, Data: make([]float64, size*size)}
	entries := make([]complex128, size/2) // of row i of V†W
	for i := range entries {
		if err := ctx.Err(); err != nil {
			return overlap{}, err
		}
		clear(entries)
		for p, row := range bra {
			if row[i] != 0 {
				cmplxs.AddScaled(entries, cmplx.Conj(row[i]), ket[p])
			}
		}

		upper := factors.Data[2*i*size:]
		lower := factors.Data[(2*i+1)*size:]
		for k, entry := range entries {
			upper[2*k], upper[2*k+1] = real(entry), -imag(entry)
			lower[2*k], lower[2*k+1] = imag(entry), real(entry)
		}
	}

	swaps := make([]int, size)
	lapack64.Getrf(factors, swaps)
	return overlap{bra: bra, ket: ket, factors: factors, swaps: swaps}, nil
}

// logEcho returns ln|⟨φ|χ⟩|² = ln|det V†W|, which is half that of the real matrix. It is −Inf past underflow.
func (o overlap) logEcho() float64 {
	sum := 0.0
	for i := range o.swaps {
		sum += logUnlessLost(math.Abs(o.factors.Data[i*o.factors.Stride+i]))
	}
	return sum / 2
}

// logContraction returns ln|⟨φ|γ_p γ_q|χ⟩/⟨φ|χ⟩|², where the ratio's conjugate is 2 [W (V†W)⁻¹ V†]_qp.
func (o overlap) logContraction(p, q int) float64 {
	column := blas64.General{Rows: len(o.swaps), Cols: 1, Stride: 1}
	for _, entry := range o.bra[p] {
		column.Data = append(column.Data, real(entry), -imag(entry))
	}
	lapack64.Getrs(blas.NoTrans, o.factors, column, o.swaps)

	var sum complex128
	for i, entry := range o.ket[q] {
		sum += entry * complex(column.Data[2*i], column.Data[2*i+1])
	}
	return 2 * logUnlessLost(2*cmplx.Abs(sum))
}

func logUnlessLost(x float64) float64 {
	if x < leastPivot {
		return math.Inf(-1)
	}
	return math.Log(x)
}

// withPair returns the orbitals of γ_p γ_q|ψ⟩, which are those of ψ with the two rows negated.
func withPair(rows [][]complex128, p, q int) [][]complex128 {
	changed := slices.Clone(rows)
	for _, index := range []int{p, q} {
		changed[index] = slices.Clone(rows[index])
		cmplxs.ScaleReal(-1, changed[index])
	}
	return changed
}
