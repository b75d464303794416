package exact

import (
	"context"
	"math"
)

const (
	// leastPfaffian is where an elimination ends with 0, rather than divide by a pivot that is next to nothing.
	leastPfaffian = 1e-200
	// pfaffianCost is roughly the nanoseconds of pfaffian, over the cube of the matrix's size.
	pfaffianCost = 0.25
)

// pfaffian overwrites an antisymmetric matrix, and eliminates two of its rows at a time:
//
//	Pf(a) = a_01·Pf(a′),    a′_ij = a_ij + (a_1i a_0j − a_0i a_1j)/a_01 for i, j ≥ 2.
//
// gonum has only the determinant, which is its square and loses the sign.
func pfaffian(ctx context.Context, a [][]float64) float64 {
	product := 1.0
	for k := 0; k < len(a) && ctx.Err() == nil; k += 2 {
		pivot := k + 1
		for j := k + 2; j < len(a); j++ {
			if math.Abs(a[k][j]) > math.Abs(a[k][pivot]) {
				pivot = j
			}
		}
		if pivot != k+1 {
			a[k+1], a[pivot] = a[pivot], a[k+1]
			for _, row := range a[k:] {
				row[k+1], row[pivot] = row[pivot], row[k+1]
			}
			product = -product
		}

		top, second := a[k], a[k+1]
		product *= top[k+1]
		if math.Abs(product) < leastPfaffian {
			return 0
		}

		for i := k + 2; i < len(a); i++ {
			row := a[i]
			for j := i + 1; j < len(a); j++ {
				row[j] += (second[i]*top[j] - top[i]*second[j]) / top[k+1]
				a[j][i] = -row[j]
			}
		}
	}
	return product
}

// newSquare returns a matrix of zeros.
func newSquare(size int) [][]float64 {
	entries := make([]float64, size*size)
	rows := make([][]float64, size)
	for i := range rows {
		rows[i] = entries[i*size:][:size]
	}
	return rows
}
