package exact

import (
	"context"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// box is the sides of an open box, in cells and rising. Axes that the lattice lacks come first, with a side of 0.
type box [3]int

func (b box) sides() []int {
	return slices.DeleteFunc(b[:], func(side int) bool { return side == 0 })
}

func (b box) cells() int { return max(b[0], 1) * max(b[1], 1) * b[2] }

func (b box) String() string {
	var texts []string
	for _, side := range b.sides() {
		texts = append(texts, strconv.Itoa(side))
	}
	return strings.Join(texts, "x")
}

// boxTask solves one box, for a number of rows.
type boxTask struct {
	box         box
	placings    []placing
	nanoseconds float64
	fits        bool // in the memory
}

// placing is the box at one position in the lattice, whose start it takes.
type placing struct {
	problem problem
	solver  solver
	shares  []columnShare // by column
	isLarge bool          // so that its memory is worth freeing at once
}

// newBoxTask plans to solve the box within about the given bytes.
func (l infiniteLattice) newBoxTask(b box, times []float64, memory int64) boxTask {
	task := boxTask{box: b}
	models, standsForFlipped := l.placingModels(b)
	for sublattice, m := range models {
		columns, _ := model.NewColumns(m, l.boxSettings(b, sublattice)) // no box comes near their limit
		placed, fits := newPlacing(m, columns, times, memory)
		if !fits {
			return task
		}

		for _, name := range columns.Names {
			share := l.share(m, name, sublattice)
			if standsForFlipped && isFlipOdd(m, name) {
				share.weight = 0 // the flipped placing has the opposite value
			}
			share.weight /= float64(len(models))
			placed.shares = append(placed.shares, share)
		}
		task.placings = append(task.placings, placed)
		task.nanoseconds += placed.solver.nanoseconds
	}
	task.fits = true
	return task
}

// placingModels returns the placings to average over, by the sublattice of the box's first site. An alternating start
// has two, but one will do where a symmetry exchanges them. It reports whether that is the spin flip.
func (l infiniteLattice) placingModels(b box) (models []*model.Model, standsForFlipped bool) {
	first := l.boxModel(b, 0)
	// Along an even side a reflection exchanges them, and a cell of the honeycomb holds both.
	if !l.alternates() || first.Sites%2 == 0 {
		return []*model.Model{first}, false
	}

	second := l.boxModel(b, 1)
	if isFlipOf(first, second) && !slices.ContainsFunc(l.layout.boxObservables, isStaggered) {
		return []*model.Model{first}, true
	}
	return []*model.Model{first, second}, false
}

// newPlacing takes the closed form if that applies, and otherwise the whole state in blocks.
func newPlacing(m *model.Model, columns *model.Columns, times []float64, memory int64) (placed placing, fits bool) {
	const (
		fewestRows  = 2       // that must share a series
		largeVector = 1 << 20 // bytes
	)
	p := problem{
		model:      m,
		drive:      newDrive(m),
		times:      times,
		moments:    columns.Moments,
		columns:    columns,
		negligible: boxNegligible,
	}
	if closedForm := commutingSolver(p); closedForm != nil {
		return placing{problem: p, solver: *closedForm}, true
	}
	if m.Sites > sector.MaxSites {
		return placing{}, false
	}

	group := sector.Symmetries(m)
	vectorBytes := complex128Bytes * int64(group.BlocksLength())
	rows := min(memory/vectorBytes-workVectors, rowsPerStep)
	if rows < fewestRows {
		return placing{}, false
	}
	p.rowsMemory = rows * vectorBytes
	return placing{problem: p, solver: *blockSolver(p, group), isLarge: vectorBytes > largeVector}, true
}

// boxSettings returns the quench on a box whose first site lies on the given sublattice.
func (l infiniteLattice) boxSettings(b box, sublattice int) quench.Settings {
	sides := b.sides()
	s := l.settings
	s.Lattice = sides

	letters := make([]byte, s.SiteCount())
	for site := range letters {
		letters[site] = l.letters[(sublattice+sublatticeOf(s.Geometry, sides, site))%2]
	}
	s.Boundary = quench.Open
	s.Initial = string(letters)
	s.States = nil
	s.Observe = l.layout.boxObservables
	s.Derived = nil
	return s
}

func (l infiniteLattice) boxModel(b box, sublattice int) *model.Model {
	s := l.boxSettings(b, sublattice)
	m, _ := model.BuildAt(s, rowTimes(s)) // checkInfiniteTerms has tried its terms
	return m
}

// isFlipOf reports whether the spin flip keeps H, and turns one product start into the other.
func isFlipOf(m, other *model.Model) bool {
	isOdd := func(term spin.Term) bool { return !term.IsFlipEven() }
	isFlipped := func(a, b spin.Spinor) bool { return a.Down == b.Up && a.Up == b.Down }
	keepsH := !slices.ContainsFunc(m.Hamiltonian(0), isOdd)
	return keepsH && slices.EqualFunc(m.Start[0].Spins, other.Start[0].Spins, isFlipped)
}

// solve returns each quantity's sum over the box. progress takes the nanoseconds done.
func (t boxTask) solve(ctx context.Context, progress func(nanoseconds float64)) (curves, error) {
	sums := curves{}
	done := 0.0
	for _, p := range t.placings {
		advance := func(fraction float64) { progress(done + fraction*p.solver.nanoseconds) }
		table, err := p.problem.tabulate(ctx, p.solver, advance)
		if p.isLarge {
			debug.FreeOSMemory() // left to itself, the collector would keep these vectors beside the next box's
		}
		if err != nil {
			return nil, err
		}

		for i, share := range p.shares {
			sums.addScaled(share.quantity, share.weight, table.Values[i])
		}
		done += p.solver.nanoseconds
	}
	return sums, nil
}
