// Package paired evolves a bra and a ket together, and resolves the Weiss field from both. The
// weight's noise then cancels to first order. docs/method.md has the equations.
//
// A sample is a complex weight W and a complex Bloch vector r on each site, with
// ρ = E[W ⊗ (1 + r·σ)/2]. It counts as two trajectories.
package paired

import (
	"context"
	"errors"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/spectrum"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/sums/estimate"
)

// Name is the method's name in run files.
const Name = "paired"

const (
	normArray      = "norm"
	operatorsArray = "operators"
	tailsArray     = "tails"

	trajectoriesPerPair = 2
)

// Method is a [method.Method].
type Method struct {
	*method.Setup
	operators                         []string
	startValues                       func() []estimate.Estimate
	logWeights, norm, elements, tails sums.Rows

	listed       []int // the operators that are in no correlation
	watched      []int // places in listed, of those whose tails are kept
	correlations []correlation
	spectrum     func() *spectrum.Plan
	kept         map[sums.Steps]keptTables
}

// Describe returns the sums that a new run keeps for these operators.
func Describe(setup *method.Setup, operators []string) sums.Part {
	listed, _ := splitOperators(setup.Model, operators)
	return sums.Part{Method: Name, Observe: operators, Sums: []sums.Array{
		sums.Trajectories,
		setup.ByRow(method.LogWeights, 3),
		setup.ByRow(normArray),
		setup.ByRow(operatorsArray, len(operators)),
		setup.ByRow(tailsArray, len(watchedOperators(len(listed))), tailSums),
	}}
}

// New is a [method.Builder].
func New(setup *method.Setup, part sums.Part) (method.Method, error) {
	if len(setup.Model.Start) != 1 || len(setup.Settings.Gauge) == 0 || slices.Contains(part.Observe, model.Loschmidt) {
		return nil, errors.New("the run's settings are not those of the paired field")
	}
	arrays := Describe(setup, part.Observe).Sums
	if !part.Has(tailsArray) { // as in the files of the second release
		arrays = arrays[:len(arrays)-1]
	}
	if err := part.Expect(arrays); err != nil {
		return nil, err
	}
	m := &Method{
		Setup: setup, operators: part.Observe, startValues: setup.StartValues(part.Observe),
		logWeights: part.Rows(method.LogWeights), norm: part.Rows(normArray), elements: part.Rows(operatorsArray),
		kept:     newKeptTables(setup),
		spectrum: sync.OnceValue(func() *spectrum.Plan { return spectrum.NewPlan(setup.Model.Geometry, setup.Model.Shells()) }),
	}
	m.listed, m.correlations = splitOperators(m.Model, m.operators)
	if part.Has(tailsArray) {
		m.tails, m.watched = part.Rows(tailsArray), watchedOperators(len(m.listed))
	}
	return m, nil
}

// ChooseBlock returns how many pairs a full chunk has.
func ChooseBlock(sites int) int {
	const memory = 8 << 20 // of a chunk's pairs
	block := 256
	for block > groupsPerDraw*kernel.Lanes && block/kernel.Lanes*sites*groupBytes > memory {
		block /= 2
	}
	return block
}

// Memory counts a chunk's groups, a measurement, and for each channel its noise and its rotations.
func (m *Method) Memory() (sampler, shared int64) {
	perSite := (m.Settings.Block/kernel.Lanes+2)*groupBytes + len(m.Channels)*(16*kernel.VecBytes+2*stepsPerWindow*36)
	perSite += len(m.correlations) * 64 * kernel.VecBytes
	return int64(perSite)*int64(m.Model.Sites) + 4*kernel.VecBytes*int64(len(m.operators)) + 16*int64(ListedTerms(m.Model, m.operators)), 3 * keptBytes(m.Setup)
}

// ListedTerms returns about how many products of spins each pair takes one by one, to give the operators.
func ListedTerms(m *model.Model, operators []string) (terms int) {
	listed, _ := splitOperators(m, operators)
	for _, i := range listed {
		if name, _ := observable.Parse(operators[i]); name.Kind == observable.Pairs && name.Shell == 0 {
			terms += m.Sites
		} else {
			terms += m.TermCount(operators[i])
		}
	}
	return terms
}

// Prepare has nothing to do: the gauge is among the settings.
func (*Method) Prepare(context.Context, method.Control) error { return nil }

// Read divides the operators by the norm.
func (m *Method) Read(ctx context.Context, batches [][]float64) (method.Results, error) {
	results := method.Results{Weights: make([]method.Weights, m.Rows), Steepening: 0.25} // measured on 2·10³ to 2·10⁶ samples
	results.Weights[0].Norm.Value = 1
	for i, name := range m.operators {
		results.Series = append(results.Series, method.Series{Name: name, Values: make([]estimate.Estimate, m.Rows), OldErrHoldsBias: true})
		results.Series[i].Values[0] = m.startValues()[i]
	}
	pairs := method.Trajectories(batches)
	for b := range pairs {
		pairs[b] /= trajectoriesPerPair
	}
	allPairs := floats.Sum(pairs)
	for i, place := range m.watched {
		series := &results.Series[m.listed[place]]
		for row := range m.Rows {
			series.TailFactors = append(series.TailFactors, m.readTails(batches, row, i, allPairs))
		}
	}
	for row := 1; row < m.Rows && ctx.Err() == nil; row++ {
		weights := method.ReadWeights(batches, m.logWeights, row, trajectoriesPerPair, estimate.Plain(pairs, m.norm.Column(batches, row, 0)))
		results.Weights[row] = weights
		for i, series := range results.Series {
			series.Values[row] = estimate.Plain(pairs, m.elements.Column(batches, row, i)).Estimate().Over(weights.Norm)
		}
	}
	return results, ctx.Err()
}
