package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/independent"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// An independentField evolves kets one by one: in the resolved field, the averaged one, or none.
type independentField struct{ weiss quench.Weiss }

func (f independentField) abilities() abilities { return abilities{takesDelay: f == resolved} }

func (independentField) fill(*draft) error { return nil }

func (independentField) sampling(s quench.Settings) step.Sampling {
	const longestKick = 0.1 // a round value, which shortens the steps only of weak fields
	return step.Sampling{LongestKick: longestKick, CarriesNorm: s.Estimator == quench.EstimatorPairs}
}

func (independentField) fillEffort(setup *method.Setup) {
	s := &setup.Settings
	if s.Estimator == quench.EstimatorAuto {
		s.Estimator = independent.ChooseEstimator(setup)
	}
	if s.Block == 0 {
		s.Block = independent.ChooseBlock(setup)
	}
}

func (independentField) terms(m *model.Model, operators []string) (terms int) {
	for _, name := range operators {
		terms += m.TermCount(name)
	}
	return terms
}

func (independentField) parts(setup *method.Setup) []sums.Part {
	return []sums.Part{independent.Describe(setup, setup.Settings.Estimator, setup.Columns.Moments)}
}

// suitsAuto gives way to a gauge or tiles, and to the guided field, which is this one with guides for λ.
func (independentField) suitsAuto(setup *method.Setup) bool {
	s := setup.Settings
	return asksForResolved(s) || !asksForPaired(s) && !guideHelps(setup)
}

// asksForResolved reports whether the settings fix how to sample. Auto then takes the resolved field, as such
// settings always did, even for a value that the paired field would accept. Only tiles overrule that.
func asksForResolved(s quench.Settings) bool {
	setsStep := s.Method == quench.MethodPaper || s.Delay != nil || s.Scheme != "" || s.Noise != ""
	setsEffort := s.Estimator != "" || s.Block != 0
	return (setsStep || setsEffort) && s.Tile <= 1
}

func (f independentField) ask(s *quench.Settings) { s.Weiss = f.weiss }

// offer runs one pilot, with a single row at the leader's reach. The field never comes first among several.
func (f independentField) offer(
	ctx context.Context, r *Run, leader *candidate, control method.Control,
) (*candidate, error) {
	const (
		chunks    = 64 // two rounds of the batches, which is 3072 trajectories
		mostSteps = 4096
		// A look at two chunks spares large lattices the pilot. The breakdown comes at a mean γ of 8 to 15.
		firstChunks, hopelessLogWeight = 2, 25
	)
	s := r.Wanted
	f.ask(&s)
	s.Estimator = r.Settings.Estimator // as the whole run would have
	s.Observe, s.Derived = r.Columns.Typical, nil
	s.TMax, s.Every = leader.reach, leader.reach
	s.Dt = 0
	s.CheckStep = false
	s.Batches = 0
	pilot, err := compileNew(s, r.Setup, 0)
	if err != nil {
		return nil, nil //nolint:nilerr // the field cannot take this quench
	}

	isWholeState := s.Estimator == quench.EstimatorState
	if pilot.Grid.Steps() > mostSteps { // too slow to try, so it wins only where it has every pair of the run
		if isWholeState {
			return &candidate{field: f, reach: leader.reach}, nil
		}
		return nil, nil
	}

	results, err := pilot.samplePilot(ctx, firstChunks, control)
	if err != nil || !(results.Weights[1].LogMean < hopelessLogWeight) {
		return nil, err
	}
	results, err = pilot.samplePilot(ctx, chunks, control)
	if err != nil {
		return nil, err
	}
	samples := sums.Chunks{Block: pilot.Settings.Block}.In(sums.Range{Stride: 1, Count: chunks})
	variance, isSharp := extrapolatePilot(r.Model, results, float64(samples), isWholeState)
	if !isSharp {
		return nil, nil
	}
	return &candidate{field: f, reach: leader.reach, variance: variance}, nil
}

// extrapolatePilot returns the variance of a [candidate], and whether its last row would be sharp with 10⁵ samples.
func extrapolatePilot(
	m *model.Model, results method.Results, samples float64, isWholeState bool,
) (variance float64, isSharp bool) {
	const (
		typicalSamples = 1e5
		mostErr        = 0.01 // of an operator's range, which the verdict calls sharp
		mostNormErr    = 0.03 // well within the 0.05 of the rule of trust
		// The norm may be off by the paper's 0.1, and by the pilot's own noise.
		normTolerance, normErrors = 0.1, 4
	)
	// Near the breakdown, errors fall with the root of the number of pairs. The whole state has 𝒩² of them.
	errFall := typicalSamples / samples
	if !isWholeState {
		errFall = math.Sqrt(errFall)
	}

	largestErr := 0.0
	for _, series := range results.Series {
		width := cmp.Or(m.Range(series.Name).Width(), 1)
		largestErr = max(largestErr, series.Values[1].Err()/width)
	}
	norm := results.Weights[1].Norm
	normHolds := norm.Err()/errFall < mostNormErr && math.Abs(norm.Value-1) < normTolerance+normErrors*norm.Err()

	variance = samples * largestErr * largestErr
	if isWholeState && norm.Err() > mostNormErr { // this variance still falls, until the norm's error is small
		variance *= mostNormErr / norm.Err()
	}
	return variance, normHolds && largestErr/errFall < mostErr
}

// checkEstimator holds the whole state to its limits.
func checkEstimator(s quench.Settings) error {
	if s.Estimator != quench.EstimatorState {
		return nil
	}
	if s.SiteCount() > independent.MostStateSites {
		problem := fmt.Sprintf("takes at most %d sites, not %d; use blocks", independent.MostStateSites, s.SiteCount())
		return refuse(s, "estimator", problem)
	}
	if s.Batches < independent.LeastStateBatches || s.Batches > independent.MostStateBatches {
		return refuse(s, "batches", fmt.Sprintf("must be from %d to %d with estimator = state",
			independent.LeastStateBatches, independent.MostStateBatches))
	}
	return nil
}

// checkingPart returns what measures the step's bias in a part: the same, unless that is a whole
// state so large that two more would be slow to save and to read.
func checkingPart(setup *method.Setup, part sums.Part, batches int) sums.Part {
	const mostStateBytes = 4 << 20
	isLargeState := part.Method == string(quench.EstimatorState) && 8*batches*part.Width() > mostStateBytes
	if isLargeState && !setup.Settings.CheckStep {
		return independent.Describe(setup, quench.EstimatorBlocks, part.Observe)
	}
	return part
}

// weissFieldLength returns the number of values in the averaged Weiss field, or 0 if the run has none.
func (r *Run) weissFieldLength() int64 { return independent.WeissFieldLength(r.Setup) }
