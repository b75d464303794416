package independent

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/quench"
)

// MostStateSites is the limit of the state estimator, whose cost doubles with each site.
const MostStateSites = 16

// Its limits on batches, every pair of which it multiplies.
const (
	LeastStateBatches = 4
	MostStateBatches  = 128
)

// ChooseEstimator settles "auto". The whole state holds every pair of the run. It wins where it is
// cheap to build, or where blocks would break down early, if it is small enough to save and to
// analyse live.
func ChooseEstimator(setup *method.Setup) quench.Estimator {
	const (
		// Up to here, adding a trajectory to the state takes at most 4096 products.
		cheapSites = 12
		// Blocks are taken to break down at this t·Σ|J|.
		blocksReach = 80
	)
	m, s := setup.Model, &setup.Settings
	if m.Sites > MostStateSites || s.Batches < LeastStateBatches || s.Batches > MostStateBatches {
		return quench.EstimatorBlocks
	}
	blocksWillDo := m.Sites > cheapSites && totalAction(m, s.TMax) < blocksReach
	if blocksWillDo || !isStateQuickToRead(setup) {
		return quench.EstimatorBlocks
	}
	return quench.EstimatorState
}

// totalAction returns t·Σ|J|, which sets the breakdown, with the couplings as they are halfway.
func totalAction(m *model.Model, t float64) float64 {
	action := 0.0
	for _, term := range m.Interactions() {
		if len(term.Factors) == 2 {
			action += t * math.Abs(term.At(t/2))
		}
	}
	return action
}

// isStateQuickToRead reports whether the state's sums are small enough to save, and to read for every snapshot.
func isStateQuickToRead(setup *method.Setup) bool {
	const (
		// This limits amplitudes × rows × operators. At the usual batches and operators, the sums take 13 MB.
		mostWork       = 100_000
		usualBatches   = 32
		usualOperators = 4
		// An operator counts as one more for about so many terms on each site.
		termsPerSite = 4
	)
	m := setup.Model
	operators := 0
	for _, name := range setup.Columns.Moments {
		operators += 1 + m.TermCount(name)/(termsPerSite*m.Sites+1)
	}
	work := sector.Symmetries(m).Dim() * setup.Rows * max(usualOperators, operators)
	return work <= mostWork*usualBatches/max(usualBatches, setup.Settings.Batches)
}

// largestBlocks trade the work that a larger chunk shares against how soon the first rows appear.
var largestBlocks = map[quench.Estimator]int{
	quench.EstimatorPairs:  128,
	quench.EstimatorBlocks: 256,
	quench.EstimatorState:  512,
}

// ChooseBlock returns the largest block worth having.
func ChooseBlock(setup *method.Setup) int {
	const mostChunkBytes = 8 << 20 // of its trajectories, which each row goes through again
	system := systemOf(setup)
	block := largestBlocks[setup.Settings.Estimator]
	for block > kernel.Lanes && int64(2*block/kernel.Lanes)*system.GroupBytes() > mostChunkBytes {
		block /= 2
	}
	return block
}
