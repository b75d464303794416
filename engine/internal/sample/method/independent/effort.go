package independent

import (
	"math"

	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/quench"
)

// Costs for each site, in vector multiply-adds. They are fixed, not measured on the spot, so that
// the settings alone decide how a run is estimated.
const (
	splitStepCost = 75
	heunStepCost  = 120
	rowCost       = 45 // of getting a trajectory ready to measure
)

var pairCosts = [...]float64{overlapPass: 9, magnetizePass: 15, correlatePass: 40, longRangePass: 400}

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
	m, s := setup.Model, setup.Settings
	const cheapSites, blocksReach, amplitudes = 12, 80, 100_000
	if m.Sites > MostStateSites {
		return quench.EstimatorBlocks
	}
	action := 0.0 // t·Σ|J|, which sets the breakdown
	for _, term := range m.Interactions() {
		if len(term.Factors) == 2 {
			action += s.TMax * math.Abs(term.At(s.TMax/2))
		}
	}
	if m.Sites > cheapSites && action < blocksReach || s.Batches < LeastStateBatches || s.Batches > MostStateBatches {
		return quench.EstimatorBlocks
	}
	operators := 0
	for _, name := range setup.Columns.Moments { // reading one takes longer where it has many terms
		operators += 1 + m.TermCount(name)/(4*m.Sites+1)
	}
	if sector.Symmetries(m).Dim()*setup.Rows*max(4, operators) > amplitudes*32/max(32, s.Batches) {
		return quench.EstimatorBlocks
	}
	return quench.EstimatorState
}

// ChooseBlock returns the largest block worth having.
func ChooseBlock(setup *method.Setup) int {
	const memory = 8 << 20 // of a chunk's trajectories
	block := map[quench.Estimator]int{quench.EstimatorPairs: 128, quench.EstimatorBlocks: 256, quench.EstimatorState: 512}[setup.Settings.Estimator]
	system := systemOf(setup)
	for block > kernel.Lanes && int64(2*block/kernel.Lanes)*system.GroupBytes() > memory {
		block /= 2
	}
	return block
}

// brasPerKet is how many bras each ket meets, row by row.
type brasPerKet struct{ forward, middle []int }

// chooseBrasPerKet balances pairs against steps. With B bras the variance is (σ₁² + σ₂²/B)/𝒩
// and a trajectory costs C + B·c, so the best B is √(σ₂²/σ₁² · C/c). The ratio of the variances
// grows with the weights, as about W, which one group of pilot trajectories measures.
func (m *Method) chooseBrasPerKet(proceed func() bool) bool {
	const farPastBreakdown = 35 // the mean γ
	const echoRows = 8          // for λ, C is the cost of this many rows, which did best on the presets
	m.brasPerKet = brasPerKet{forward: make([]int, m.Rows), middle: make([]int, m.Rows)}
	p, system := &m.brasPerKet, m.system()
	logW := make([]float64, m.Rows)
	if m.estimator == quench.EstimatorBlocks || m.meetsInTheMiddle() {
		pilot, sample := sde.NewEnsemble(system), sde.Sample{}
		view := pilot.NewView(sde.Plain)
		pilot.Reset(noise.Key{Use: noise.Pilot}, 1)
		for row := range logW {
			if !pilot.Advance(row*m.Stride, proceed) {
				return false
			}
			view.Take(&sample, 1)
			logW[row] = float64(sample.LogW[0].Sum()) / kernel.Lanes
		}
	}
	steps := float64(rowCost + m.Stride*len(system.Channels)*heunStepCost)
	if system.Scheme == quench.SchemeSplit {
		steps = float64(rowCost + m.Stride*len(system.Channels)*splitStepCost)
	}
	for row := range m.Rows {
		p.forward[row], p.middle[row] = 1, m.bestBras(logW[(row+1)/2], echoRows*steps/m.pairCost([]pass{{kind: overlapPass}}))
		if m.fewBras {
			p.middle[row] = min(p.middle[row], kernel.Lanes)
		}
	}
	if m.estimator == quench.EstimatorBlocks {
		cost := m.pairCost(m.passes())
		for row := range m.Rows {
			p.forward[row] = m.bestBras(logW[row], steps/cost)
			if len(m.operators) == 0 { // the norm then only marks the breakdown
				p.forward[row] = min(p.forward[row], 2*kernel.Lanes)
				if m.Settings.Weiss == quench.WeissGuided && logW[row] > farPastBreakdown {
					p.forward[row] = 1
				}
			}
		}
	}
	return true
}

// pairCost returns what one more bra costs each trajectory.
func (m *Method) pairCost(passes []pass) float64 {
	cost := 0.0
	for _, p := range passes {
		cost += pairCosts[p.kind] + 2*float64(len(p.terms))/float64(m.Model.Sites)
	}
	if m.flipSymmetric {
		return cost
	}
	return cost / 2
}

func (m *Method) bestBras(logW, stepsPerPair float64) int {
	best := math.Sqrt(math.Expm1(max(0, logW)) * stepsPerPair)
	if best < 4 {
		return 1
	}
	bras := kernel.Lanes
	for bras < m.Settings.Block && !(float64(bras)*math.Sqrt2 > best) {
		bras *= 2
	}
	return bras
}
