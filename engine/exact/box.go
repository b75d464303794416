package exact

import (
	"context"
	"math"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// box is the sides of an open box, rising. Axes that the lattice lacks come first, with a side of 0.
type box [3]int

func (b box) sides() []int { return slices.DeleteFunc(b[:], func(side int) bool { return side == 0 }) }

func (b box) sites() int { return max(b[0], 1) * max(b[1], 1) * b[2] }

func (b box) String() string {
	var texts []string
	for _, side := range b.sides() {
		texts = append(texts, strconv.Itoa(side))
	}
	return strings.Join(texts, "x")
}

// boxCoefficients returns the multiple of each box's sum that makes up one order of the expansion.
//
// A box's weight is the second difference, along each axis, of the sum P over a box, and the order n
// adds the weights of all boxes whose sides add up to at most n. That sum undoes one difference, and
// leaves those whose sides add up to n − k with the factor (−1)^k C(2·axes − 1, k).
func boxCoefficients(axes, order int) map[box]float64 {
	coefficients := map[box]float64{}
	var visit func(b box, axis, left int)
	visit = func(b box, axis, left int) {
		if axis < len(b) {
			for b[axis] = 1; b[axis] <= left; b[axis]++ {
				visit(b, axis+1, left-b[axis])
			}
		} else if left <= 2*axes-1 {
			slices.Sort(b[:])
			coefficients[b] += math.Pow(-1, float64(left)) * float64(combin.Binomial(2*axes-1, left))
		}
	}
	visit(box{}, len(box{})-axes, order)
	return coefficients
}

// boxTask solves one box, for a number of rows.
type boxTask struct {
	box         box
	placings    []placing
	nanoseconds float64
	fits        bool // in the memory
}

// placing is the box on one position in the lattice, whose start it takes.
type placing struct {
	problem
	solver
	quantities []quantity
	weights    []float64 // that turn each column into this placing's share of the box's sum
	large      bool
}

// newBoxTask plans to solve the box within about the given bytes.
func (l infiniteLattice) newBoxTask(b box, times []float64, memory int64) boxTask {
	task := boxTask{box: b}
	models := []*model.Model{l.boxModel(b, 0)}
	// A reflection exchanges the two placings of an alternating start, unless all sides are odd.
	alternates := l.letters[0] != l.letters[1] && b.sites()%2 == 1
	flipped := false
	if alternates {
		other := l.boxModel(b, 1)
		flipped = isFlipOf(models[0], other) && !slices.ContainsFunc(l.settings.Observe, isStaggered)
		if !flipped {
			models = append(models, other)
		}
	}
	for sublattice, m := range models {
		columns, _ := model.NewColumns(m, l.boxSettings(b, sublattice)) // no box comes near their limit
		p := problem{model: m, drive: newDrive(m), times: times, names: columns.Moments, columns: columns, negligible: boxNegligible}
		chosen, fits := newPlacing(p, memory)
		if !fits {
			return task
		}
		for _, name := range columns.Names {
			q, weight := l.share(m, name, sublattice)
			// The flipped placing has the opposite value of an observable that is odd under the flip.
			if flipped && isFlipOdd(m, name) {
				weight = 0
			}
			chosen.quantities, chosen.weights = append(chosen.quantities, q), append(chosen.weights, weight/float64(len(models)))
		}
		task.placings, task.nanoseconds = append(task.placings, chosen), task.nanoseconds+chosen.nanoseconds
	}
	task.fits = true
	return task
}

func newPlacing(p problem, memory int64) (chosen placing, fits bool) {
	if closedForm := commutingSolver(p); closedForm != nil {
		return placing{problem: p, solver: *closedForm}, true
	}
	if p.model.Sites > sector.MaxSites {
		return chosen, false
	}
	group := sector.Symmetries(p.model)
	vector := 16 * int64(group.BlocksLength())
	rows := min(memory/vector-workVectors, rowsPerStep)
	if rows < 2 {
		return chosen, false
	}
	p.rowsMemory = rows * vector
	return placing{problem: p, solver: *blockSolver(p, group), large: vector > 1<<20}, true
}

// boxSettings returns the quench on a box whose first site lies on the given sublattice.
func (l infiniteLattice) boxSettings(b box, sublattice int) quench.Settings {
	s := l.settings
	s.Lattice, s.Boundary, s.States = b.sides(), quench.Open, nil
	letters := make([]byte, b.sites())
	for site := range letters {
		letters[site] = l.letters[(sublattice+sublatticeOf(s.Lattice, site))%2]
	}
	s.Initial, s.Observe = string(letters), l.boxObservables()
	return s
}

func (l infiniteLattice) boxModel(b box, sublattice int) *model.Model {
	s := l.boxSettings(b, sublattice)
	m, _ := model.BuildAt(s, rowTimes(s)) // newInfiniteLattice has tried its terms
	return m
}

// isFlipOf reports whether the spin flip keeps H, and turns one product start into the other.
func isFlipOf(m, other *model.Model) bool {
	return !slices.ContainsFunc(m.Hamiltonian(0), func(term spin.Term) bool { return !term.IsFlipEven() }) &&
		slices.EqualFunc(m.Start[0].Spins, other.Start[0].Spins, func(a, b spin.Spinor) bool { return a.Down == b.Up && a.Up == b.Down })
}

// solve returns each quantity's sum over the box, by row. progress takes the nanoseconds done.
func (t boxTask) solve(ctx context.Context, progress func(float64)) (map[quantity][]float64, error) {
	sums, done := map[quantity][]float64{}, 0.0
	for _, p := range t.placings {
		table, err := p.tabulate(ctx, p.solver, func(fraction float64) { progress(done + fraction*p.nanoseconds) })
		// Left to itself, the collector would keep these vectors beside the next box's.
		if p.large {
			debug.FreeOSMemory()
		}
		if err != nil {
			return nil, err
		}
		for i, values := range table.Values {
			q := p.quantities[i]
			if sums[q] == nil {
				sums[q] = make([]float64, len(values))
			}
			floats.AddScaled(sums[q], p.weights[i], values)
		}
		done += p.nanoseconds
	}
	return sums, nil
}
