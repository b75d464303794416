package paired

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/measure"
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
	system      *system // once prepared
	operators   []string
	startValues func() []estimate.Estimate

	// Where the arrays lie in the sums.
	logWeights, norm, elements, tails sums.Rows

	plan    *measure.Plan
	watched []int // places in the plan's Listed, of those whose tails are kept

	kept map[sums.Steps]keptTables
}

// Describe returns the sums that a new run keeps for these operators.
func Describe(setup *method.Setup, operators []string) sums.Part {
	listed := measure.NewPlan(setup.Model, operators).Listed
	return sums.Part{Method: Name, Observe: operators, Sums: []sums.Array{
		sums.Trajectories,
		setup.ByRow(method.LogWeights, method.LogWeightSums),
		setup.ByRow(normArray),                      // Σ Re W
		setup.ByRow(operatorsArray, len(operators)), // Σ Re W·value
		setup.ByRow(tailsArray, len(watchedOperators(len(listed))), tailSums),
	}}
}

// New is a [method.Builder]. A part may lack the last array, and then its tails are not watched.
func New(setup *method.Setup, part sums.Part) (method.Method, error) {
	isProduct := len(setup.Model.Start) == 1
	if !isProduct || len(setup.Settings.Gauge) == 0 || slices.Contains(part.Observe, model.Loschmidt) {
		return nil, errors.New("the run's settings are not those of the paired field")
	}
	arrays := Describe(setup, part.Observe).Sums
	if !part.Has(tailsArray) {
		arrays = arrays[:len(arrays)-1]
	}
	if err := part.Expect(arrays); err != nil {
		return nil, err
	}

	m := &Method{
		Setup:       setup,
		operators:   part.Observe,
		startValues: setup.StartValues(part.Observe),
		logWeights:  part.Rows(method.LogWeights),
		norm:        part.Rows(normArray),
		elements:    part.Rows(operatorsArray),
		tails:       part.Rows(tailsArray),
		kept:        newKeptTables(setup),
		plan:        measure.NewPlan(setup.Model, part.Observe),
	}
	if part.Has(tailsArray) {
		m.watched = watchedOperators(len(m.plan.Listed))
	}
	return m, nil
}

// ChooseBlock returns how many pairs a full chunk has: as many as stay in the last cache, up to 256.
func ChooseBlock(sites, tile int) int {
	const mostBytes = 8 << 20
	block := 256
	for block > groupsPerDraw*kernel.Lanes && block/kernel.Lanes*sites*groupBytes(tile) > mostBytes {
		block /= 2
	}
	return block
}

// Memory is a rough count.
func (m *Method) Memory() (sampler, shared int64) {
	const (
		spareGroups    = 2 // the start, and a measurement
		noiseBytes     = 16 * kernel.VecBytes
		rotationsBytes = 2 * stepsPerWindow * rotationBytes
		kindsOfStep    = 3
	)
	perSite := (m.Settings.Block/kernel.Lanes + spareGroups) * groupBytes(m.Settings.Tile)
	perSite += len(m.Channels) * (noiseBytes + rotationsBytes)

	sampler = int64(perSite)*int64(m.Model.Sites) + m.plan.Bytes()
	return sampler, kindsOfStep * keptBytes(m.Setup)
}

// Prepare finds the tiles and their noise. The gauge is among the settings.
func (m *Method) Prepare(ctx context.Context, _ method.Control) (err error) {
	m.system, err = newSystem(ctx, m.Setup)
	return err
}

// steepening is the power of the samples by which α rises, as measured on 2·10³ to 2·10⁶ samples.
const steepening = 0.25

// Read divides the operators by the norm. The first row is known exactly.
func (m *Method) Read(ctx context.Context, batches [][]float64) (method.Results, error) {
	results := method.Results{Weights: make([]method.Weights, m.Rows), Steepening: steepening}
	results.NormRounds = m.Settings.Tile > 1
	results.Weights[0].Norm.Value = 1
	for i, name := range m.operators {
		series := method.Series{Name: name, Values: make([]estimate.Estimate, m.Rows)}
		series.Values[0] = m.startValues()[i]
		results.Series = append(results.Series, series)
	}

	pairs := method.Trajectories(batches)
	floats.Scale(1.0/trajectoriesPerPair, pairs)
	for row := 1; row < m.Rows && ctx.Err() == nil; row++ {
		norm := estimate.Plain(pairs, m.norm.Column(batches, row, 0))
		weights := method.ReadWeights(batches, m.logWeights, row, trajectoriesPerPair, norm)
		results.Weights[row] = weights
		for i, series := range results.Series {
			weighted := estimate.Plain(pairs, m.elements.Column(batches, row, i))
			series.Values[row] = weighted.Estimate().Over(weights.Norm)
		}
	}

	for i, place := range m.watched {
		results.Series[m.plan.Listed[place]].TailFactors = m.readTails(batches, i, floats.Sum(pairs))
	}
	return results, ctx.Err()
}
