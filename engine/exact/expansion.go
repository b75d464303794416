package exact

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
)

const (
	// A box's series leave out terms below boxNegligible. Differences of sums over boxes magnify
	// that, so no error is given as less than leastError.
	boxNegligible, leastError = 1e-11, 1e-8
	// An order that costs more nanoseconds than cheapOrder stops a little after the time at which
	// the last order's error passed hopelessError, since it cannot converge much further.
	cheapOrder, hopelessError = 3e8, 0.05
	// Orders are compared at least once in this much ∫|J| dt, if that takes no more than mostAddedRows.
	widestSpacing, mostAddedRows = 0.25, 1000
)

// expansion holds the boxes solved so far, and the table that they give.
type expansion struct {
	lattice infiniteLattice
	memory  int64
	times   []float64
	stride  int // of the rows that were asked for, among times

	order, settledOrders int
	sums                 map[box]boxSums
	quantities           []quantity     // of the table's columns
	table                *InfiniteTable // nil until there are orders to compare
}

// boxSums holds the first rows of each quantity that the box has.
type boxSums struct {
	rows int
	of   map[quantity][]float64
}

func newExpansion(l infiniteLattice, memory int64) *expansion {
	e := &expansion{lattice: l, memory: memory, order: l.axes - 1, sums: map[box]boxSums{}}
	// Rows that lie far apart would leave it to chance whether two orders agree in them.
	asked, coupling := rowTimes(l.settings), 0.0
	for _, term := range newDrive(l.boxModel(box{2: 2}, 0)).integrator(math.Abs)(asked[len(asked)-1]) {
		if len(term.Factors) == 2 {
			coupling += math.Abs(term.Coeff)
		}
	}
	e.stride = max(1, int(math.Ceil(min(coupling/widestSpacing, mostAddedRows)/float64(len(asked)-1)-1e-9)))
	for row, t := range asked {
		e.times = append(e.times, t)
		for part := 1; part < e.stride && row+1 < len(asked); part++ {
			e.times = append(e.times, t+(asked[row+1]-t)*float64(part)/float64(e.stride))
		}
	}
	return e
}

// orderPlan is the boxes that an order still needs.
type orderPlan struct {
	order, rows int
	tasks       []boxTask // the largest first, so that the pace is soon known
	nanoseconds float64
	fits        bool
}

func (e *expansion) planNextOrder() orderPlan {
	plan := e.plan(len(e.times))
	if !plan.fits || e.table == nil || plan.nanoseconds < cheapOrder {
		return plan
	}
	return e.plan(min(len(e.times), 1+int(1.2*float64(e.table.rowsWithin(hopelessError)))))
}

func (e *expansion) plan(rows int) orderPlan {
	plan := orderPlan{order: e.order + 1, rows: rows, fits: true}
	boxes := boxCoefficients(e.lattice.axes, plan.order)
	maps.Copy(boxes, boxCoefficients(e.lattice.axes, e.order))
	for _, b := range sortedBoxes(boxes) {
		if e.sums[b].rows < rows {
			task := e.lattice.newBoxTask(b, e.times[:rows], e.memory)
			plan.tasks, plan.nanoseconds, plan.fits = append(plan.tasks, task), plan.nanoseconds+task.nanoseconds, plan.fits && task.fits
		}
	}
	return plan
}

// sortedBoxes puts the largest first.
func sortedBoxes(boxes map[box]float64) []box {
	return slices.SortedFunc(maps.Keys(boxes), func(a, b box) int {
		return cmp.Or(cmp.Compare(b.sites(), a.sites()), slices.Compare(b[:], a[:]))
	})
}

// solve adds the planned order. If it fails, the table stays as it was.
func (e *expansion) solve(ctx context.Context, plan orderPlan, progress func(b box, fraction float64)) error {
	done := 0.0
	for _, task := range plan.tasks {
		sums, err := task.solve(ctx, func(nanoseconds float64) { progress(task.box, (done+nanoseconds)/plan.nanoseconds) })
		if err != nil {
			return err
		}
		e.sums[task.box], done = boxSums{plan.rows, sums}, done+task.nanoseconds
	}
	// In lower orders, the change is a poor guide to the error.
	e.order = plan.order
	if e.order > 2*e.lattice.axes {
		e.improveTable(plan.rows)
		e.settledOrders++
		if e.table.rowsWithin(leastError) < len(e.times) {
			e.settledOrders = 0
		}
	}
	return nil
}

// densities returns the first rows of every quantity that the boxes of an order have.
func (e *expansion) densities(order, rows int) map[quantity][]float64 {
	values, coefficients := map[quantity][]float64{}, boxCoefficients(e.lattice.axes, order)
	for _, b := range sortedBoxes(coefficients) {
		for q, sums := range e.sums[b].of {
			if values[q] == nil {
				values[q] = make([]float64, rows)
			}
			floats.AddScaled(values[q], coefficients[b], sums[:rows])
		}
	}
	return values
}

// changes returns how far each observable is from the order before. That of a correlator is the largest at
// any distance, so that it also holds for those that no box reaches yet, whose value is 0.
func changes(values, lower map[quantity][]float64) map[string][]float64 {
	byName := map[string][]float64{}
	for q, now := range values {
		if byName[q.name] == nil {
			byName[q.name] = make([]float64, len(now))
		}
		for row, value := range now {
			if lower[q] != nil {
				value -= lower[q][row]
			}
			byName[q.name][row] = max(byName[q.name][row], math.Abs(value))
		}
	}
	return byName
}

// improveTable writes the last order into the first rows. Later ones keep a lower order and its error.
func (e *expansion) improveTable(rows int) {
	if e.table == nil {
		var names []string
		names, e.quantities = e.lattice.columns()
		e.table = &InfiniteTable{Lattice: e.lattice.String(), Table: Table{Times: e.times, Names: names, Hamiltonian: model.Describe(e.lattice.settings)}}
		for range names {
			e.table.Values = append(e.table.Values, make([]float64, len(e.times)))
			e.table.Errors = append(e.table.Errors, make([]float64, len(e.times)))
		}
	}
	t, values := e.table, e.densities(e.order, rows)
	changed := changes(values, e.densities(e.order-1, rows))
	for column, errs := range t.Errors {
		copy(t.Values[column], values[e.quantities[column]])
		largest := leastError // so far, since two orders can cross by chance
		for row := range errs {
			if row < rows {
				errs[row] = changed[e.quantities[column].name][row]
			}
			largest = max(largest, errs[row])
			errs[row] = largest
		}
	}
	t.Order, t.LargestBox = e.order, sortedBoxes(boxCoefficients(e.lattice.axes, e.order))[0].String()
	t.Method = fmt.Sprintf("linked-cluster expansion to order %d, over open boxes up to %s", t.Order, t.LargestBox)
}

// rowsWithin counts the rows before the first in which any error passes the limit.
func (t *InfiniteTable) rowsWithin(limit float64) int {
	rows := len(t.Times)
	for _, errs := range t.Errors {
		if row := slices.IndexFunc(errs[:rows], func(err float64) bool { return !(err <= limit) }); row >= 0 {
			rows = row
		}
	}
	return rows
}

// result copies the table at the rows that were asked for.
func (e *expansion) result() *InfiniteTable {
	asked := func(all []float64) (some []float64) {
		for row := 0; row < len(all); row += e.stride {
			some = append(some, all[row])
		}
		return some
	}
	t := *e.table
	t.Times, t.Names, t.Values, t.Errors = asked(e.times), slices.Clone(t.Names), nil, nil
	for name := range t.Names {
		t.Values, t.Errors = append(t.Values, asked(e.table.Values[name])), append(t.Errors, asked(e.table.Errors[name]))
	}
	t.Converged = t.rowsWithin(InfiniteTolerance)
	return &t
}
