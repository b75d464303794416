package independent

import (
	"math"
	"slices"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/quench"
)

// Costs for each site, in vector multiply-adds. They are fixed, not measured on the spot, so that the settings alone
// decide how a run is estimated. On 7×7 with AVX-512, a pair was measured at about a fifth of a step.
const (
	splitStepCost = 75
	heunStepCost  = 120
	rowCost       = 45 // of getting a trajectory ready to measure
	termCost      = 2  // for each word of a pass's table, and not for each site
)

var pairCosts = [...]float64{overlapPass: 9, magnetizePass: 15, correlatePass: 40, longRangePass: 400}

// brasPerKet is how many bras each ket meets, row by row.
type brasPerKet struct {
	forward []int // for the norm and the operators
	middle  []int // for λ, where that meets in the middle
}

// chooseBrasPerKet balances pairs against steps, by [Method.bestBras]. It returns false if proceed says no.
func (m *Method) chooseBrasPerKet(proceed func() bool) bool {
	logW := make([]float64, m.Rows)
	if m.estimator == quench.EstimatorBlocks || m.meetsInTheMiddle() {
		if !m.measureLogWeights(logW, proceed) {
			return false
		}
	}
	m.brasPerKet = brasPerKet{forward: m.forwardBras(logW), middle: m.middleBras(logW)}
	return true
}

// measureLogWeights sets the mean γ of each row, from one group of trajectories on fixed noise.
func (m *Method) measureLogWeights(logW []float64, proceed func() bool) bool {
	pilot := sde.NewEnsemble(m.system())
	view := pilot.NewView(sde.Plain)
	pilot.Reset(noise.Key{Use: noise.Pilot}, 1)

	var sample sde.Sample
	for row := range logW {
		if !pilot.Advance(row*m.Stride, proceed) {
			return false
		}
		view.Take(&sample, 1)
		logW[row] = float64(sample.LogW[0].Sum()) / kernel.Lanes
	}
	return true
}

func (m *Method) forwardBras(logW []float64) []int {
	const (
		// These are enough for a norm that only marks the breakdown.
		mostForNormAlone = 2 * kernel.Lanes
		// At this mean γ the norm is long lost. Only a run that another method leads has reason to go on.
		farPastBreakdown = 35
	)
	bras := slices.Repeat([]int{1}, m.Rows)
	if m.estimator != quench.EstimatorBlocks {
		return bras
	}

	pairsPerTrajectory := m.trajectoryCost() / m.pairCost(m.passes())
	isLedByAnother := !isOwnField(m.Settings.Weiss)
	for row := range bras {
		best := m.bestBras(logW[row], pairsPerTrajectory)
		switch {
		case len(m.operators) > 0:
			bras[row] = best
		case isLedByAnother && logW[row] > farPastBreakdown:
			bras[row] = 1
		default:
			bras[row] = min(best, mostForNormAlone)
		}
	}
	return bras
}

// middleBras goes by the weights at half of each row's time.
func (m *Method) middleBras(logW []float64) []int {
	const echoRows = 8 // a trajectory is charged the cost of this many rows, which did best on the presets
	pairsPerTrajectory := echoRows * m.trajectoryCost() / m.pairCost([]pass{{kind: overlapPass}})
	bras := make([]int, m.Rows)
	for row := range bras {
		bras[row] = m.bestBras(logW[(row+1)/2], pairsPerTrajectory)
		if m.fewBras {
			bras[row] = min(bras[row], kernel.Lanes)
		}
	}
	return bras
}

// trajectoryCost returns what one trajectory costs from row to row.
func (m *Method) trajectoryCost() float64 {
	stepCost := heunStepCost
	if m.Settings.Scheme == quench.SchemeSplit {
		stepCost = splitStepCost
	}
	return float64(rowCost + m.Stride*len(m.Channels)*stepCost)
}

// pairCost returns what one more bra costs each trajectory.
func (m *Method) pairCost(passes []pass) float64 {
	cost := 0.0
	for _, p := range passes {
		cost += pairCosts[p.kind] + termCost*float64(len(p.table))/float64(m.Model.Sites)
	}
	if m.flipSymmetric { // the bra meets the ket's mirror image too
		return cost
	}
	return cost / 2 // as only half of the trajectories are kets
}

// bestBras takes ln W and C/c. With B bras for each ket, the variance is (σ₁² + σ₂²/B)/𝒩 and a trajectory costs
// C + B·c. Their product is least at
//
//	B = √(σ₂²/σ₁² · C/c),   where σ₂²/σ₁² grows with the weights, as about W − 1.
//
// The kernels take 1, or the lanes times a power of two. It returns the nearest of those on a logarithmic scale.
func (m *Method) bestBras(logW, pairsPerTrajectory float64) int {
	best := math.Sqrt(math.Expm1(max(0, logW)) * pairsPerTrajectory)
	if best < math.Sqrt(kernel.Lanes) {
		return 1
	}
	bras := kernel.Lanes
	for bras < m.Settings.Block && !(float64(bras)*math.Sqrt2 > best) { // a NaN takes the whole block
		bras *= 2
	}
	return bras
}
