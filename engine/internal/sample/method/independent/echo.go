package independent

import (
	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/quench"
)

// A row of the echo array.
const (
	echoCount = iota
	echoRe
	echoIm
)

// An echoSum adds up the Loschmidt amplitude ⟨ψ₀|U(t)|ψ₀⟩.
type echoSum struct {
	*sampler
	overlap measurement

	// To meet in the middle:
	backward *sde.Ensemble
	braView  *sde.View
	bras     sde.Sample
	// Otherwise, one group for each branch of the start, with that branch in all its lanes:
	branches sde.Sample
}

func newEchoSum(s *sampler, system sde.System) *echoSum {
	e := &echoSum{sampler: s, overlap: s.newMeasurement(&pass{kind: overlapPass, axis: spin.Z}, system.Tier)}
	if s.meetsInTheMiddle() {
		system.Backward = true
		e.backward = sde.NewEnsemble(system)
		e.braView = e.backward.NewView(sde.Plain)
		return e
	}
	system.Weiss = quench.WeissNone // these never move, so they need no history
	for _, branch := range s.start {
		system.Start = []model.Branch{branch}
		still := sde.NewEnsemble(system)
		still.Reset(noise.Key{}, 1)
		still.NewView(sde.Plain).Take(&e.bras, 1)
		e.branches.Frames = append(e.branches.Frames, e.bras.Frames...)
		e.branches.Weights = append(e.branches.Weights, e.bras.Weights...)
	}
	e.branches.Sites = s.Model.Sites
	return e
}

func (e *echoSum) inTheMiddle() bool { return e != nil && e.backward != nil }

// SkipRows makes the method a [method.RowSkipper]. It applies to λ, where that meets in the middle.
func (m *Method) SkipRows(taken []bool) { m.skippedRows = taken }

// meet evolves the chunk's kets again, and new bras under U†, each through half of the time.
func (e *echoSum) meet(key noise.Key, groups int, sums []float64, proceed func() bool) bool {
	e.ensemble.Reset(key, groups)
	key.Use = noise.Backward
	e.backward.Reset(key, groups)
	for row := e.firstRow; row < e.Rows; row++ {
		if e.skippedRows != nil && e.skippedRows[row] {
			continue
		}
		steps, brasPerKet := row*e.Stride, min(e.brasPerKet.middle[row], groups*kernel.Lanes)
		if !e.backward.Advance(steps/2, proceed) || !e.ensemble.Advance(steps-steps/2, proceed) {
			return false
		}
		e.braView.Take(&e.bras, groups)
		e.plain.Take(&e.all, groups)
		if !e.pairUp(&e.overlap, &e.bras, 0, groups, brasPerKet, proceed) {
			return false
		}
		e.store(e.echo.At(sums, row), groups*kernel.Lanes*brasPerKet)
	}
	return true
}

// project takes the overlap of every trajectory, as it is now, with the start.
func (e *echoSum) project(groups int, sums []float64, proceed func() bool) bool {
	pairs := e.overlap.pairing
	pairs.reset()
	for _, view := range e.overlap.ketViews {
		if view == nil {
			view = e.plain
		}
		view.Take(&e.changed, groups)
		for ket := range groups {
			if !proceed() {
				return false
			}
			for branch := range e.branches.Weights {
				pairs.meet(pairs.lanewise, 1, &e.branches, branch, &e.changed, ket)
			}
		}
	}
	pairs.flush()
	e.store(sums, groups*kernel.Lanes)
	return true
}

func (e *echoSum) store(sums []float64, count int) {
	total := e.overlap.pairing.totals[0]
	sums[echoCount], sums[echoRe], sums[echoIm] = float64(count), real(total), imag(total)
}
