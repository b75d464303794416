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
	for q := first/2*2 + 2; q <= last; q++ {
		majoranas = append(majoranas, q)
	}
	e := elimination{matrix: contractions.among(majoranas), waiting: []int{0}, next: 1, product: 1}
	values := make([]float64, last-first+1)
	for e.next < len(majoranas) && e.product != 0 && ctx.Err() == nil {
		for _, end := range [2]int{e.next, e.next + 1} {
			values[majoranas[end]-first] = e.pfaffianWith(ctx, end)
		}
		e.waiting = append(e.waiting, e.next, e.next+1)
		e.next += 2
		for e.eliminatePair() {
		}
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

// pfaffianWith returns the Pfaffian over the rows taken in and one more.
func (e *elimination) pfaffianWith(ctx context.Context, last int) float64 {
	rows := append(slices.Clone(e.waiting), last)
	rest := newSquare(len(rows))
	for i, p := range rows {
		for k, q := range rows[:i] {
			rest[i][k], rest[k][i] = e.matrix[p][q], -e.matrix[p][q]
		}
	}
	return e.product * pfaffian(ctx, rest)
}

// largestWaiting returns the places i < k in waiting of the largest entry among those rows.
func (e *elimination) largestWaiting() (i, k int) {
	largest := -1.0
	for second, q := range e.waiting {
		for first, p := range e.waiting[:second] {
			if math.Abs(e.matrix[p][q]) > largest {
				i, k, largest = first, second, math.Abs(e.matrix[p][q])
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
	top, second := e.matrix[p], e.matrix[q]
	first, end := e.waiting[0], len(top)
	for end > e.next && top[end-1] == 0 && second[end-1] == 0 {
		end--
	}
	pivot := top[q]
	largest := max(largestMagnitude(top[first:end]), largestMagnitude(second[first:end]))
	if math.Abs(pivot) < pivotThreshold*largest {
		return false
	}
	e.product *= pivot * float64((i+k)%2*2-1) // with the sign of moving the two rows to the front
	if math.Abs(e.product) < leastPfaffian {
		e.product = 0
		return false
	}
	e.waiting = slices.Delete(slices.Delete(e.waiting, k, k+1), i, i+1)
	update := func(r int) {
		row := e.matrix[r]
		if top[r] != 0 || second[r] != 0 {
			floats.AddScaled(row[first:end], second[r]/pivot, top[first:end])
			floats.AddScaled(row[first:end], -top[r]/pivot, second[first:end])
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

func largestMagnitude(values []float64) float64 { return max(floats.Max(values), -floats.Min(values)) }
