package exact

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

const (
	// boxNegligible is the first term that a box's series leave out.
	boxNegligible = 1e-11
	// leastError is the least that is given, since differences of sums over boxes magnify boxNegligible.
	leastError = 1e-8

	// An order that costs more nanoseconds than cheapOrder does not solve all the rows. It stops at hopelessMargin
	// times the time at which the last order's error passed hopelessError, since it cannot converge much later.
	// They are round figures: more rows cost time, and fewer could cut the converged ones short.
	cheapOrder     = 3e8
	hopelessError  = 0.05
	hopelessMargin = 1.2

	// Orders are compared at least once in this much ∫|J| dt, if that takes no more than mostAddedRows.
	widestSpacing = 0.25
	mostAddedRows = 1000
)

// expansion holds the boxes solved so far, and the table that they give.
type expansion struct {
	lattice infiniteLattice
	memory  int64
	times   []float64 // at which orders are compared
	stride  int       // of the rows that were asked for, among times

	order         int // the last that is solved
	settledOrders int // how many in a row have changed nothing
	solved        map[box]solvedBox
	table         *InfiniteTable // of the layout's parts; nil until there are orders to compare
}

// solvedBox holds the first rows of each quantity's sum over a box.
type solvedBox struct {
	rows int
	sums curves
}

func newExpansion(l infiniteLattice, memory int64) *expansion {
	asked := rowTimes(l.settings)
	stride := l.comparisonsPerRow(asked)
	return &expansion{
		lattice: l,
		memory:  memory,
		times:   subdivide(asked, stride),
		stride:  stride,
		order:   l.axes - 1, // which has no boxes
		solved:  map[box]solvedBox{},
	}
}

// comparisonsPerRow is above 1 where the rows lie so far apart that two orders could agree in them by chance.
func (l infiniteLattice) comparisonsPerRow(asked []float64) int {
	const rounding = 1e-9 // which must not raise a whole number to the next

	intervals := len(asked) - 1
	l.settings.Geometry = quench.Square
	twoSites := newDrive(l.boxModel(box{0, 0, 2}, 0))
	coupling := 0.0 // ∫|J| dt, summed over the axes of spin
	for _, term := range twoSites.magnitudesUntil(asked[intervals]) {
		if len(term.Factors) == 2 {
			coupling += math.Abs(term.Coeff)
		}
	}
	comparisons := min(coupling/widestSpacing, mostAddedRows)
	return max(1, int(math.Ceil(comparisons/float64(intervals)-rounding)))
}

// subdivide cuts each interval between the times into equal parts.
func subdivide(times []float64, parts int) []float64 {
	var finer []float64
	for row, t := range times {
		finer = append(finer, t)
		for part := 1; part < parts && row+1 < len(times); part++ {
			finer = append(finer, t+(times[row+1]-t)*float64(part)/float64(parts))
		}
	}
	return finer
}

// isSettled waits for two orders, since one can add nothing by chance.
func (e *expansion) isSettled() bool { return e.settledOrders >= 2 }

// boxCoefficients returns the multiple of each box's sum that makes up one order of the expansion.
//
// A box's weight is the second difference, along each axis, of the sum P over a box, and the order n
// adds the weights of all boxes whose sides add up to at most n. That sum undoes one difference, and
// leaves those whose sides add up to n − k with the factor (−1)^k C(2·axes − 1, k).
func boxCoefficients(axes, order int) map[box]float64 {
	differences := 2*axes - 1
	coefficients := map[box]float64{}

	// visit tries all sides from one axis on, which may add up to at most left.
	var visit func(b box, axis, left int)
	visit = func(b box, axis, left int) {
		if axis < len(b) {
			for side := 1; side <= left; side++ {
				b[axis] = side
				visit(b, axis+1, left-side)
			}
		} else if left <= differences {
			slices.Sort(b[:]) // boxes that differ by a rotation have the same sums
			coefficients[b] += math.Pow(-1, float64(left)) * float64(combin.Binomial(differences, left))
		}
	}
	visit(box{}, len(box{})-axes, order)
	return coefficients
}

// largestFirst lists the boxes in a fixed order.
func largestFirst(boxes map[box]float64) []box {
	return slices.SortedFunc(maps.Keys(boxes), func(a, b box) int {
		return cmp.Or(cmp.Compare(b.cells(), a.cells()), slices.Compare(b[:], a[:]))
	})
}

// orderPlan is the boxes that an order still needs.
type orderPlan struct {
	order, rows int
	tasks       []boxTask // the largest first, so that the pace is soon known
	nanoseconds float64
	fits        bool // in the memory
}

func (e *expansion) planNextOrder() orderPlan {
	allRows := e.planRows(len(e.times))
	if !allRows.fits || e.table == nil || allRows.nanoseconds < cheapOrder {
		return allRows
	}
	hopefulRows := 1 + int(hopelessMargin*float64(e.table.rowsWithin(hopelessError)))
	return e.planRows(min(len(e.times), hopefulRows))
}

// planRows plans the next order for the first rows. Its errors need the order before it in as many.
func (e *expansion) planRows(rows int) orderPlan {
	plan := orderPlan{order: e.order + 1, rows: rows, fits: true}
	boxes := boxCoefficients(e.lattice.axes, plan.order)
	maps.Copy(boxes, boxCoefficients(e.lattice.axes, e.order))

	for _, b := range largestFirst(boxes) {
		if e.solved[b].rows >= rows {
			continue
		}
		task := e.lattice.newBoxTask(b, e.times[:rows], e.memory)
		plan.tasks = append(plan.tasks, task)
		plan.nanoseconds += task.nanoseconds
		plan.fits = plan.fits && task.fits
	}
	return plan
}

// solve adds the planned order. If it fails, the table stays as it was.
func (e *expansion) solve(ctx context.Context, plan orderPlan, progress func(b box, fraction float64)) error {
	done := 0.0
	for _, task := range plan.tasks {
		advance := func(nanoseconds float64) { progress(task.box, (done+nanoseconds)/plan.nanoseconds) }
		sums, err := task.solve(ctx, advance)
		if err != nil {
			return err
		}
		e.solved[task.box] = solvedBox{rows: plan.rows, sums: sums}
		done += task.nanoseconds
	}

	if plan.order <= 2*e.lattice.axes {
		e.order = plan.order
		return nil // in such low orders, the change is a poor guide to the error
	}

	ofFarPairs, err := e.lattice.farPairErrors(ctx, plan.order, e.times[:plan.rows])
	if err != nil {
		return err
	}
	e.order = plan.order
	e.improveTable(plan.rows, ofFarPairs)
	if e.table.rowsWithin(leastError) == len(e.times) {
		e.settledOrders++
	} else {
		e.settledOrders = 0
	}
	return nil
}

// densities returns the first rows of every quantity that the boxes of an order have, per site of the lattice.
func (e *expansion) densities(order, rows int) curves {
	coefficients := boxCoefficients(e.lattice.axes, order)
	cellSites := float64(endlessOf(e.lattice.settings).CellSites())
	values := curves{}
	for _, b := range largestFirst(coefficients) {
		for q, sums := range e.solved[b].sums {
			values.addScaled(q, coefficients[b]/cellSites, sums[:rows])
		}
	}
	return values
}

// changesByName returns how far each observable is from the order before. That of a correlator is the largest at
// any distance, so that it also holds for those that no box reaches yet, whose value is 0.
func changesByName(values, lowerOrder curves) map[string][]float64 {
	changes := map[string][]float64{}
	for q, curve := range values {
		if changes[q.name] == nil {
			changes[q.name] = make([]float64, len(curve))
		}
		for row, value := range curve {
			change := value
			if lowerOrder[q] != nil {
				change -= lowerOrder[q][row]
			}
			changes[q.name][row] = max(changes[q.name][row], math.Abs(change))
		}
	}
	return changes
}

// improveTable writes the last order into the first rows. Later ones keep a lower order and its error.
func (e *expansion) improveTable(rows int, ofFarPairs map[string][]float64) {
	if e.table == nil {
		e.beginTable()
	}
	t := e.table

	values := e.densities(e.order, rows)
	changes := changesByName(values, e.densities(e.order-1, rows))
	for name, errs := range ofFarPairs {
		floats.Add(changes[name], errs)
	}
	for column, q := range e.lattice.layout.parts {
		copy(t.Values[column], values[q])
		copy(t.Errors[column], changes[q.name])

		largest := leastError // so far, since two orders can cross by chance
		for row, change := range t.Errors[column] {
			largest = max(largest, change)
			t.Errors[column][row] = largest
		}
	}

	t.Order = e.order
	t.LargestBox = largestFirst(boxCoefficients(e.lattice.axes, e.order))[0].String()
	if endlessOf(e.lattice.settings).CellSites() > 1 {
		t.LargestBox += " cells"
	}
	t.Method = fmt.Sprintf("linked-cluster expansion to order %d, over open boxes up to %s", t.Order, t.LargestBox)
}

func (e *expansion) beginTable() {
	parts := len(e.lattice.layout.parts)
	e.table = &InfiniteTable{
		Table: Table{
			Times:       e.times,
			Values:      zeroColumns(parts, len(e.times)),
			Hamiltonian: model.Describe(e.lattice.settings),
		},
		Errors:  zeroColumns(parts, len(e.times)),
		Lattice: e.lattice.String(),
	}
}

// rowsWithin counts the rows before the first in which any error passes the limit.
func (t *InfiniteTable) rowsWithin(limit float64) int {
	passes := func(err float64) bool { return !(err <= limit) } // as NaN does
	rows := len(t.Times)
	for _, errs := range t.Errors {
		if row := slices.IndexFunc(errs[:rows], passes); row >= 0 {
			rows = row
		}
	}
	return rows
}

// result works out the columns from the parts, at the rows that were asked for.
func (e *expansion) result() *InfiniteTable {
	parts := *e.table
	parts.Times = e.askedRows(e.times)
	parts.Values, parts.Errors = nil, nil
	for i := range e.table.Values {
		parts.Values = append(parts.Values, e.askedRows(e.table.Values[i]))
		parts.Errors = append(parts.Errors, e.askedRows(e.table.Errors[i]))
	}

	t := parts
	t.Values, t.Errors = nil, nil
	t.Converged = parts.rowsWithin(InfiniteTolerance)
	for _, column := range e.lattice.layout.columns {
		values, errs := column.evaluate(&parts)
		t.Names = append(t.Names, column.name)
		t.Values = append(t.Values, values)
		t.Errors = append(t.Errors, errs)

		isTooLarge := func(err float64) bool { return err > InfiniteTolerance } // a row without a value is not
		if row := slices.IndexFunc(errs[:t.Converged], isTooLarge); row >= 0 {
			t.Converged = row
		}
	}
	return &t
}

func (e *expansion) askedRows(all []float64) (asked []float64) {
	for row := 0; row < len(all); row += e.stride {
		asked = append(asked, all[row])
	}
	return asked
}
