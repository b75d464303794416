package reference

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// infiniteLattice is one order of the expansion of an infinite lattice over open boxes.
type infiniteLattice struct {
	table     *exact.InfiniteTable
	timeLimit time.Duration // that it was computed under
}

const infiniteNoun = "infinite lattice"

func (l infiniteLattice) curves() *Curves {
	return &Curves{
		Kind:        l,
		Hamiltonian: l.table.Hamiltonian,
		Times:       l.table.Times,
		Names:       l.table.Names,
		Values:      l.table.Values,
		Errors:      l.table.Errors,
		GoodRows:    l.table.Converged,
	}
}

func (infiniteLattice) IsExact() bool          { return false }
func (infiniteLattice) Label() string          { return infiniteNoun }
func (infiniteLattice) Noun() string           { return infiniteNoun }
func (infiniteLattice) GoodRowsColumn() string { return "converged" }

func (infiniteLattice) Caveat() string {
	return "The infinite lattice is drawn as far as its expansion has converged. " +
		"A finite lattice leaves it once correlations wrap round."
}

func (l infiniteLattice) Facts() []Fact {
	return []Fact{
		{Name: "status", Text: "infinite " + l.table.Lattice},
		{Name: "method", Text: l.table.Method},
		{Name: "order", Number: float64(l.table.Order)},
		{Name: "converged to", Number: l.convergedTo()},
	}
}

func (l infiniteLattice) Summary() string {
	if l.table.Converged < 2 {
		return fmt.Sprintf("No row after the start has converged, at order %d with boxes up to %s. "+
			"Try a smaller --every, or weiss run.", l.table.Order, l.table.LargestBox)
	}
	return fmt.Sprintf("The infinite %s has converged to t = %s, at order %d with boxes up to %s.%s",
		l.table.Lattice, words.Time(l.convergedTo()), l.table.Order, l.table.LargestBox, l.whyNoFurther())
}

func (l infiniteLattice) convergedTo() float64 { return l.table.Times[max(l.table.Converged-1, 0)] }

// whyNoFurther is a sentence after a space, or nothing.
func (l infiniteLattice) whyNoFurther() string {
	switch {
	case l.curves().Complete():
		return ""
	case l.table.End == exact.InfiniteOutOfMemory:
		return fmt.Sprintf(" The next order has a box that does not fit in %d GB.", exact.InfiniteMemory>>30)
	case l.table.End == exact.InfiniteOutOfTime:
		const margin = 2 // since the pace was measured on part of the order
		minutes := math.Ceil(margin * max(l.table.Next, l.timeLimit).Minutes())
		return fmt.Sprintf(" For the next order, try --time-limit %.0fmin.", minutes)
	}
	return ""
}

func (limits Limits) forExpansion() exact.InfiniteOptions {
	return exact.InfiniteOptions{Workers: limits.Workers, TimeLimit: limits.Time, Memory: limits.Memory}
}

// SolveInfinite is the [Solver] of the infinite lattice. When stopped, it returns the last order that it completed.
func SolveInfinite(ctx context.Context, s quench.Settings, limits Limits, user Listener) (*Curves, error) {
	const usualTimeLimit = 20 * time.Second
	if err := exact.CheckInfinite(s); err != nil {
		return nil, err
	}
	if s.Geometry == quench.Square && slices.Contains(s.Lattice, 2) && slices.Max(s.Lattice) > 2 {
		user.Notice("--infinite extends every side above 1, also one of 2: it gives no ladder or bilayer.")
	}

	limits.Time = cmp.Or(limits.Time, usualTimeLimit)
	best := infiniteLattice{timeLimit: limits.Time}
	options := limits.forExpansion()
	options.Improved = func(table *exact.InfiniteTable) { best.table = table }
	options.Progress = func(order int, box string, fraction float64) {
		remark := fmt.Sprintf("order %d, box %s", order, box)
		if best.table != nil {
			remark += "; converged to t = " + words.Time(best.convergedTo())
		}
		user.Progress(fraction, remark)
	}

	last, err := exact.SolveInfinite(ctx, s, options)
	best.table = cmp.Or(last, best.table)
	if best.table == nil {
		return nil, err
	}
	return best.curves(), err
}

// StandIn is what a run is drawn against where it has no exact solution: its infinite lattice. It can be solved again
// under wider limits, and keeps the best result meanwhile. Its methods are safe for concurrent use.
type StandIn struct {
	settings quench.Settings
	highest  atomic.Pointer[exact.InfiniteTable] // order so far
}

// FallsQuickly reports whether the couplings beyond a few sites add up to little, as the expansion needs to be of use.
func FallsQuickly(s quench.Settings) bool {
	const overDimension, fewSites = 3, 3 // round guesses; power 3 on the square lattice converges for next to no time
	isCutShort := s.Cutoff > 0 && s.Cutoff <= fewSites
	return s.Power == nil || isCutShort || *s.Power >= float64(len(s.Lattice))+overDimension
}

// StandInFor returns nil unless the quench looks like the infinite lattice at early times. One with edges does not,
// nor one with a side of two, where two bonds fall together.
func StandInFor(s quench.Settings) *StandIn {
	if s.Boundary != quench.Periodic || slices.Contains(s.Lattice, 2) {
		return nil
	}
	if !FallsQuickly(s) { // or a finite lattice, which lacks the far pairs, would differ at once
		return nil
	}
	s.Observe = exact.InfiniteObservables(s)
	s.Derived = exact.InfiniteDerived(s)
	if len(s.Observe) == 0 || exact.CheckInfinite(s) != nil {
		return nil
	}
	return &StandIn{settings: s}
}

// Solve starts from the first order, and returns the last that the limits allow.
func (in *StandIn) Solve(ctx context.Context, limits Limits) (*Curves, error) {
	options := limits.forExpansion()
	options.Improved = in.keepIfHigher
	last, err := exact.SolveInfinite(ctx, in.settings, options)
	if err != nil {
		return nil, err
	}
	return infiniteLattice{table: last, timeLimit: limits.Time}.curves(), nil
}

func (in *StandIn) keepIfHigher(table *exact.InfiniteTable) {
	if before := in.highest.Load(); before == nil || table.Order > before.Order {
		in.highest.Store(table)
	}
}

// Best returns the best curves so far, or nil until they hold for the two rows that make a line.
func (in *StandIn) Best() *Curves {
	table := in.highest.Load()
	if table == nil || table.Converged < 2 {
		return nil
	}
	return infiniteLattice{table: table}.curves()
}

// Noun is that of the [Kind] of its curves.
func (*StandIn) Noun() string { return infiniteNoun }

// What to say, after "This lattice is too large to solve.", to a user who asks for more of a [StandIn].
const (
	GoingFurther      = "Taking the infinite one to larger boxes, on all cores and in up to 1 GB."
	StillGoingFurther = "The infinite one is still being taken further."
	GoesNoFurther     = "The infinite one is drawn as far as it converges."
)
