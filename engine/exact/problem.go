package exact

import (
	"fmt"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

const (
	// mostPairs is the most pairs of sites that are listed as terms, of a power law or of an observable.
	mostPairs = 1024 * 1023 / 2
	// usualNegligible ends a series at about the rounding of a state of norm 1.
	usualNegligible = 1e-15
	// usualRowsMemory is in bytes, and holds eight states of the largest sector.
	usualRowsMemory = 128 << 20
)

// problem is what a solver needs of the settings.
type problem struct {
	model   *model.Model
	drive   drive
	times   []float64 // of the rows
	moments []string  // the expectation values to find, and perhaps λ
	columns *model.Columns

	uniform      *model.Model // from uniformModel; may be nil
	tooManyPairs bool         // to list, so that there is no drive and only a large spin will do

	negligible float64 // the size of the first term that a series in time leaves out
	rowsMemory int64   // bytes for the states of the rows that share one series
}

func newProblem(s quench.Settings) (problem, error) {
	times := rowTimes(s)
	m, err := model.BuildAt(s, times)
	if err != nil {
		return problem{}, err
	}
	columns, err := model.NewColumns(m, s)
	if err != nil {
		return problem{}, err
	}
	p := problem{
		model:      m,
		times:      times,
		moments:    columns.Moments,
		columns:    columns,
		uniform:    uniformModel(m),
		negligible: usualNegligible,
		rowsMemory: usualRowsMemory,
	}

	refusal := p.checkPairs(s)
	switch {
	case refusal == nil:
		p.drive = newDrive(m)
	case p.uniform != nil:
		p.tooManyPairs = true
	default:
		return problem{}, refusal
	}
	return p, nil
}

func rowTimes(s quench.Settings) []float64 {
	times := make([]float64, model.RowCount(s.TMax, s.Every))
	for row := range times {
		times[row] = model.Tidy(float64(row) * s.Every) // so that 3 × 0.7 is not before a jump at 2.1
	}
	return times
}

func (p problem) end() float64 { return p.times[len(p.times)-1] }

func (p problem) observesRate() bool { return slices.Contains(p.moments, model.Loschmidt) }

// checkPairs refuses observables and couplings over more pairs of sites than any solver could list.
func (p problem) checkPairs(s quench.Settings) error {
	if slices.ContainsFunc(p.moments, isSumOverPairs) && p.model.DistinctPairs() > mostPairs {
		return refuse(s, "observe", fmt.Sprintf(
			"sums over %d pairs of sites that no symmetry of the quench makes alike; "+
				"the limit for an exact solution is %d",
			p.model.DistinctPairs(), mostPairs))
	}
	if hasTooManyCouplings(p.model) {
		return tooLarge(s)
	}
	return nil
}

func isSumOverPairs(moment string) bool {
	name, _ := observable.Parse(moment)
	return name.Kind == observable.Pairs
}

// hasTooManyCouplings reports whether no solver that lists the pairs of a power law could apply.
func hasTooManyCouplings(m *model.Model) bool {
	if len(m.LongRange) == 0 || m.Sites <= sector.MaxSites {
		return false
	}
	pairs := 0
	for _, coupling := range m.LongRange {
		pairs = max(pairs, coupling.Pairs.Count)
	}
	mayBeChain := pairs <= m.Sites
	mayCommute := isAlongZ(m) && pairs <= mostPairs
	return !mayBeChain && !mayCommute
}

// isAlongZ looks at the power laws and the fields.
func isAlongZ(m *model.Model) bool {
	couplesAcross := func(c model.LongRange) bool { return c.Axis != spin.Z }
	pointsAcross := func(field model.Interaction) bool { return field.Factors[0].Axis != spin.Z }
	return !slices.ContainsFunc(m.LongRange, couplesAcross) && !slices.ContainsFunc(m.Fields, pointsAcross)
}
