package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// InfiniteTolerance is the error at which the rows of an [InfiniteTable] stop being converged.
const InfiniteTolerance = 1e-3

// InfiniteMemory is the default of [InfiniteOptions.Memory].
const InfiniteMemory = 1 << 30

// InfiniteTable holds the observables of an infinite lattice, by a linked-cluster expansion over open
// boxes (Richter, Heitmann and Steinigeweg, SciPost Phys. 9, 031). Let P(a, b) be an observable summed over an open
// a×b box, and zero if a side is below 1. With Δ² for the second difference along an axis, the value per site is
//
//	Σ_(a + b ≤ Order) Δ²_a Δ²_b P(a, b),
//
// and likewise on a chain or a cubic lattice. On the other geometries, the sides count cells.
type InfiniteTable struct {
	Table
	// Errors is, by name and row, the most that the last order changed the value, at this or any earlier
	// time. For a correlator it is the most at any distance. It also holds the pairs of a power law that no box has.
	Errors [][]float64
	// Converged counts the rows before the first in which any error passes InfiniteTolerance.
	Converged int

	Lattice    string // such as "chain" or "square lattice"
	Order      int    // the largest sum of a box's sides
	LargestBox string // such as "4x5"

	End  InfiniteEnd
	Next time.Duration // with InfiniteOutOfTime, about the time limit that the next order needs; 0 if unknown
}

// InfiniteEnd is why the orders stopped rising.
type InfiniteEnd int

// The ends of an expansion.
const (
	InfiniteRising      InfiniteEnd = iota // they have not stopped yet
	InfiniteSettled                        // further orders would change nothing
	InfiniteOutOfTime                      // the next order does not fit in the time limit
	InfiniteOutOfMemory                    // it has a box that is too large to solve
)

// InfiniteOptions steer [SolveInfinite]. The table of any one order does not depend on the workers or the time limit.
type InfiniteOptions struct {
	Workers   int           // 0 is all cores
	TimeLimit time.Duration // 0 is none
	Memory    int64         // bytes for the states of a box; 0 is InfiniteMemory

	// Progress and Improved may be nil, and are called on the caller's goroutine.
	Progress func(order int, box string, fraction float64) // the fraction is of this order
	Improved func(*InfiniteTable)                          // takes the table of each order, to keep
}

// infinite_lattice.go says which quenches the expansion takes, and infinite_observables.go which sums over a box it
// needs. infinite_box.go solves one box, and infinite_expansion.go combines the boxes of each order.
// infinite_columns.go makes the columns of those, and infinite_far_pairs.go adds to their errors what a power law
// lacks.

var errOutOfTime = errors.New("the time limit passed")

// SolveInfinite expands the infinite lattice that has as many axes as the settings' has sides above 1,
// in rising orders, and returns the last table. It refuses what [CheckInfinite] refuses, and returns
// the context's error once that is cancelled.
func SolveInfinite(ctx context.Context, s quench.Settings, o InfiniteOptions) (*InfiniteTable, error) {
	lattice, err := newInfiniteLattice(s)
	if err != nil {
		return nil, err
	}

	ctx, giveUp := context.WithCancelCause(parallel.WithWorkers(ctx, o.Workers))
	defer giveUp(nil)
	began := time.Now()
	if o.TimeLimit > 0 {
		timer := time.AfterFunc(o.TimeLimit, func() { giveUp(errOutOfTime) })
		defer timer.Stop()
	}

	e := newExpansion(lattice, cmp.Or(o.Memory, InfiniteMemory))
	for !e.isSettled() {
		plan := e.planNextOrder()
		if !plan.fits {
			return e.finish(InfiniteOutOfMemory, 0)
		}

		pace := orderPace{limit: o.TimeLimit, began: began, setUp: time.Now()}
		err := e.solve(ctx, plan, func(b box, fraction float64) {
			if o.Progress != nil {
				o.Progress(plan.order, b.String(), fraction)
			}
			pace.update(fraction)
			if pace.isFarTooSlow() {
				giveUp(errOutOfTime)
			}
		})
		switch {
		case err != nil && errors.Is(context.Cause(ctx), errOutOfTime):
			return e.finish(InfiniteOutOfTime, pace.needed)
		case err != nil:
			return nil, err
		case e.table != nil && o.Improved != nil:
			o.Improved(e.result())
		}
	}
	return e.finish(InfiniteSettled, 0)
}

func (e *expansion) finish(end InfiniteEnd, next time.Duration) (*InfiniteTable, error) {
	switch {
	case e.table != nil:
		table := e.result()
		table.End = end
		table.Next = next
		return table, nil
	case end == InfiniteOutOfTime:
		return nil, errors.New(
			"the first orders do not fit in the time limit; raise it, or lower t-max or the number of rows")
	}
	return nil, fmt.Errorf("%d bytes are too few for the first orders", e.memory)
}

// orderPace foretells when an order will be done, so that one which is far from fitting need not wait for the limit.
type orderPace struct {
	limit time.Duration // 0 is none
	began time.Time     // the whole expansion
	// setUp is when the order's first vectors were in memory. Getting there is slow, and says nothing of its pace.
	setUp  time.Time
	needed time.Duration // the limit that would allow the order; 0 while unknown
}

func (p *orderPace) update(fraction float64) {
	const (
		trialsPerLimit = 10   // the pace counts after a tenth of the limit, which is all that a hopeless order wastes
		longest        = 1e18 // nanoseconds, within what a Duration holds
	)
	if fraction == 0 {
		p.setUp = time.Now()
	}
	spent := time.Since(p.setUp)
	if p.limit > 0 && spent > p.limit/trialsPerLimit && fraction > 0 {
		whole := time.Duration(min(float64(spent)/fraction, longest))
		p.needed = p.setUp.Sub(p.began) + whole
	}
}

// isFarTooSlow allows half the limit again, since the fractions come from rough costs.
func (p *orderPace) isFarTooSlow() bool { return p.limit > 0 && p.needed > p.limit*3/2 }
