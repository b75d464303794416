package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// pivotThreshold is a pivot's least share of the largest entry in its rows, as is usual for sparse matrices.
const pivotThreshold = 0.1

// stringPfaffians returns, at [q − first] for each operator q of a later place up to last, the Pfaffian over first,
// the operators of all places between, and q. Each string extends the one before, so one elimination serves them all.
func stringPfaffians(ctx context.Context, contractions contractionTable, first, last int) []float64 {
	majoranas := []int{first}
	nextPlace := first/2 + 1
	for q := 2 * nextPlace; q <= last; q++ {
		majoranas = append(majoranas, q)
	}

	e := elimination{matrix: contractions.among(majoranas), waiting: []int{0}, next: 1, product: 1}
	values := make([]float64, last-first+1)
	for e.next < len(majoranas) && e.product != 0 && ctx.Err() == nil {
		for _, end := range [2]int{e.next, e.next + 1} {
			values[majoranas[end]-first] = e.pfaffianWith(ctx, end)
		}
		e.takeInPlace()
	}
	return values
}

// elimination takes in the rows of an antisymmetric matrix in order. A row waits until it has a safe pivot among
// those taken in. Their Pfaffian is product times that of the waiting rows.
type elimination struct {
	matrix  [][]float64
	waiting []int
	next    int // the first row not taken in
	product float64
}

// takeInPlace takes in the two rows of the next place, and eliminates all that it safely can.
func (e *elimination) takeInPlace() {
	e.waiting = append(e.waiting, e.next, e.next+1)
	e.next += 2
	for e.eliminatePair() {
	}
}

// pfaffianWith returns the Pfaffian over the rows taken in and one more.
func (e *elimination) pfaffianWith(ctx context.Context, last int) float64 {
	rows := append(slices.Clone(e.waiting), last)
	rest := newSquare(len(rows))
	for i, p := range rows {
		for k, q := range rows[:i] {
			rest[i][k] = e.matrix[p][q]
			rest[k][i] = -e.matrix[p][q]
		}
	}
	return e.product * pfaffian(ctx, rest)
}

// largestWaiting returns the indices i < k in waiting of the largest entry among those rows.
func (e *elimination) largestWaiting() (i, k int) {
	largest := -1.0
	for second, q := range e.waiting {
		for first, p := range e.waiting[:second] {
			if math.Abs(e.matrix[p][q]) > largest {
				i, k = first, second
				largest = math.Abs(e.matrix[p][q])
			}
		}
	}
	return i, k
}

// eliminatePair reports whether there was a safe pivot a_pq. It then has taken the rows p and q out,
// by a_rs += (a_qr a_ps − a_pr a_qs)/a_pq.
func (e *elimination) eliminatePair() bool {
	if len(e.waiting) < 2 {
		return false
	}
	i, k := e.largestWaiting()
	p, q := e.waiting[i], e.waiting[k]
	first, end := e.columnsInUse(p, q)

	pivot := e.matrix[p][q]
	largest := max(largestMagnitude(e.matrix[p][first:end]), largestMagnitude(e.matrix[q][first:end]))
	if math.Abs(pivot) < pivotThreshold*largest {
		return false
	}

	e.product *= pivot
	if (i+k)%2 == 0 {
		e.product = -e.product // the sign of moving the two rows to the front
	}
	if math.Abs(e.product) < leastPfaffian {
		e.product = 0
		return false
	}

	e.waiting = slices.Delete(e.waiting, k, k+1)
	e.waiting = slices.Delete(e.waiting, i, i+1)
	rowP, rowQ := e.matrix[p], e.matrix[q]
	update := func(r int) {
		row := e.matrix[r]
		if rowP[r] != 0 || rowQ[r] != 0 {
			floats.AddScaled(row[first:end], rowQ[r]/pivot, rowP[first:end])
			floats.AddScaled(row[first:end], -rowP[r]/pivot, rowQ[first:end])
		}
		row[p], row[q] = 0, 0
	}
	for _, r := range e.waiting {
		update(r)
	}
	for r := e.next; r < end; r++ {
		update(r)
	}
	return true
}

// columnsInUse returns a range [first, end) outside which two waiting rows are eliminated or zero.
func (e *elimination) columnsInUse(p, q int) (first, end int) {
	rowP, rowQ := e.matrix[p], e.matrix[q]
	end = len(rowP)
	for end > e.next && rowP[end-1] == 0 && rowQ[end-1] == 0 {
		end--
	}
	return e.waiting[0], end
}

func largestMagnitude(values []float64) float64 { return max(floats.Max(values), -floats.Min(values)) }
