package exact

import (
	"context"
	"fmt"
	"time"

	"weiss/engine/quench"
)

const (
	longestSolve = 24 * time.Hour // as estimated
	mostValues   = 20_000_000     // rows × columns, which take 160 MB
)

// solver is one way to solve a problem. The function that offers it returns nil where it does not apply.
type solver struct {
	method      string  // for Table.Method
	nanoseconds float64 // on one core, roughly
	solve       func(ctx context.Context, r report) error
}

// report takes a solver's results as they come.
type report struct {
	advance func(t float64) // the work done, as a time that rises to the problem's end
	row     func(row int, moments []float64)
}

// choose returns the quickest solver that applies.
func choose(s quench.Settings) (problem, solver, error) {
	if err := s.Validate(); err != nil {
		return problem{}, solver{}, err
	}
	p, err := newProblem(s)
	if err != nil {
		return problem{}, solver{}, err
	}
	if values := len(p.times) * len(p.columns.Names); values > mostValues {
		return problem{}, solver{}, tooManyValues(s, values, len(p.columns.Names))
	}

	best := quickest(p.candidates(s)...)
	if best == nil {
		return problem{}, solver{}, tooLarge(s)
	}
	best.nanoseconds *= float64(max(1, s.Realizations))
	if !(best.nanoseconds <= float64(longestSolve)) { // or NaN
		return problem{}, solver{}, tooSlow(s, best.nanoseconds)
	}
	return p, *best, nil
}

// candidates returns the solvers to choose from, of which any may be nil.
func (p problem) candidates(s quench.Settings) []*solver {
	if p.tooManyPairs {
		return []*solver{largeSpinSolver(p)}
	}
	special := quickest(commutingSolver(p), ringSolver(p, s), largeSpinSolver(p), chainSolver(p))
	if special != nil && p.observesRate() {
		return []*solver{special} // it keeps a rate that the whole state would lose in rounding
	}
	return append(wholeStateSolvers(p), special)
}

// quickest returns nil if all the candidates are.
func quickest(candidates ...*solver) *solver {
	var best *solver
	for _, candidate := range candidates {
		if candidate != nil && (best == nil || candidate.nanoseconds < best.nanoseconds) {
			best = candidate
		}
	}
	return best
}

// refuse blames one setting.
func refuse(s quench.Settings, key, reason string) error {
	return &quench.Error{Key: key, Value: s.Get(key), Problem: reason}
}

func tooManyValues(s quench.Settings, values, columns int) error {
	return refuse(s, "every", fmt.Sprintf(
		"gives %d values for %d observables, and the limit is %d", values, columns, mostValues))
}

func tooSlow(s quench.Settings, nanoseconds float64) error {
	return refuse(s, "t-max", fmt.Sprintf(
		"the exact solution would take about %.2g hours, and the limit is %g; "+
			"lower t-max, the couplings or the number of rows",
		nanoseconds/float64(time.Hour), longestSolve.Hours()))
}

func tooLarge(s quench.Settings) error {
	return refuse(s, sitesKey(s), fmt.Sprintf(
		"%d spins are too many to solve exactly. The limit is 20 spins, or 30 where symmetry leaves at most 2^20 "+
			"states (as on a periodic 5x5 or 3x3x3 from a uniform start). Larger quenches that work: power = 0 with "+
			"uniform fields and start; XX, XY and transverse Ising chains of up to %d sites, open from a product "+
			"state, or periodic with every spin along the field's axis; the Ising ring from plus or cat; and, "+
			"without loschmidt, couplings and fields along z alone (with power, up to %d pairs)",
		s.KeptSites(), mostChainSites, mostPairs))
}

// sitesKey names the setting that gives the sites.
func sitesKey(s quench.Settings) string {
	switch {
	case len(s.Positions) > 0:
		return "positions"
	case len(s.Lattice) == 0:
		return "sites"
	}
	return "lattice"
}
