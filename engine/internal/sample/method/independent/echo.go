package independent

import (
	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/quench"
)

// A row of the echo array, which sums the Loschmidt amplitude ⟨ψ₀|U(t)|ψ₀⟩.
const (
	echoCount = iota
	echoRe
	echoIm
	echoSums
)

func storeEcho(row []float64, count int, total complex128) {
	row[echoCount] = float64(count)
	row[echoRe] = real(total)
	row[echoIm] = imag(total)
}

// meetsInTheMiddle reports whether λ comes from a middleEcho. If H varied, each row would need bras of its own.
func (m *Method) meetsInTheMiddle() bool {
	return m.hasEcho && m.estimator != quench.EstimatorPairs && m.Model.IsConstant()
}

// SkipRows makes the method a [method.RowSkipper]. It applies to λ, where that meets in the middle.
func (m *Method) SkipRows(taken []bool) { m.skippedRows = taken }

// A middleEcho takes the amplitude as ⟨U(t/2)†ψ₀|U(t/2)ψ₀⟩ over pairs, so that trajectories last only half as long.
type middleEcho struct {
	*sampler
	overlap  measurement
	backward *sde.Ensemble
	braView  *sde.View
	bras     sde.Sample
}

func (s *sampler) newMiddleEcho(system sde.System) *middleEcho {
	system.Backward = true
	backward := sde.NewEnsemble(system)
	return &middleEcho{
		sampler:  s,
		overlap:  s.newMeasurement(&pass{kind: overlapPass, axis: spin.Z}),
		backward: backward,
		braView:  backward.NewView(sde.Plain),
	}
}

// sampleAllRows evolves the chunk's kets again, and new bras under U†, each through half of the time.
func (e *middleEcho) sampleAllRows(key noise.Key, groups int, into []float64, proceed func() bool) bool {
	e.ensemble.Reset(key, groups)
	key.Use = noise.Backward
	e.backward.Reset(key, groups)

	kets := groups * kernel.Lanes
	for row := e.firstRow; row < e.Rows; row++ {
		if e.skippedRows != nil && e.skippedRows[row] {
			continue
		}
		cells := row * e.Stride
		if !e.backward.Advance(cells/2, proceed) || !e.ensemble.Advance(cells-cells/2, proceed) {
			return false
		}

		e.braView.Take(&e.bras, groups)
		e.plain.Take(&e.present, groups)
		partners := partners{bras: &e.bras, perKet: min(e.brasPerKet.middle[row], kets)}
		if !e.pairUp(&e.overlap, partners, groups, proceed) {
			return false
		}
		storeEcho(e.echo.At(into, row), kets*partners.perKet, e.overlap.pairing.totals[0])
	}
	return true
}

// A forwardEcho takes the amplitude as the mean of ⟨ψ₀|trajectory⟩, as the paper does.
type forwardEcho struct {
	*sampler
	overlap  measurement
	branches sde.Sample // one group for each branch of ψ₀, with that branch in all its lanes
}

func (s *sampler) newForwardEcho(system sde.System) *forwardEcho {
	branches := sde.Sample{Sites: s.Model.Sites}
	system.Weiss = quench.WeissNone // these never move, so they need no history
	for _, branch := range s.start {
		system.Start = []model.Branch{branch}
		ensemble := sde.NewEnsemble(system)
		ensemble.Reset(noise.Key{}, 1)

		var group sde.Sample
		ensemble.NewView(sde.Plain).Take(&group, 1)
		branches.Frames = append(branches.Frames, group.Frames...)
		branches.Weights = append(branches.Weights, group.Weights...)
	}
	return &forwardEcho{
		sampler:  s,
		overlap:  s.newMeasurement(&pass{kind: overlapPass, axis: spin.Z}),
		branches: branches,
	}
}

// measureRow takes the overlap of every trajectory, as it is now, with the start.
func (e *forwardEcho) measureRow(row, groups int, into []float64, proceed func() bool) bool {
	pairs := e.overlap.pairing
	pairs.reset()
	for _, view := range e.overlap.ketViews {
		if view == nil {
			view = e.plain
		}
		view.Take(&e.changedKets, groups)
		for ket := range groups {
			if !proceed() {
				return false
			}
			for branch := range e.branches.Weights {
				pairs.meet(pairs.lanewise, 1, &e.branches, branch, &e.changedKets, ket)
			}
		}
	}
	pairs.flush()
	storeEcho(e.echo.At(into, row), groups*kernel.Lanes, pairs.totals[0])
	return true
}
