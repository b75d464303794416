// Package estimate turns trajectories into sums that can be added across chunks of work, and
// sums into values with errors.
package estimate

import (
	"context"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sector"
	"weiss/engine/internal/spin"
	"weiss/engine/quench"
)

// Design says what a run measures and where it keeps the sums. It is read-only.
type Design struct {
	Model     *model.Model
	Settings  quench.Settings // with every default filled in
	Rows      int
	Stride    int      // steps from one row to the next
	Operators []string // the observables other than the Loschmidt rate
	Loschmidt bool

	// Start is what trajectories start from. If folded, the true start is (1 + P)·Start/√2, where
	// the spin flip P commutes with H, and the flipped half is never evolved.
	Start  []model.Branch
	folded bool

	basis *sector.Basis // of the state estimator
	layout
}

// NewDesign takes settings whose defaults are filled in. Block may still be unset.
func NewDesign(m *model.Model, s quench.Settings) (*Design, error) {
	d := &Design{Model: m, Settings: s, Rows: model.RowCount(s.TMax, s.Every), Stride: int(math.Round(s.Every / s.Dt)), Start: m.Start}
	d.Operators = slices.DeleteFunc(slices.Clone(s.Observe), func(name string) bool { return name == model.Loschmidt })
	d.Loschmidt = len(d.Operators) < len(s.Observe)
	if d.folded = isFlipPair(m); d.folded {
		d.Start = []model.Branch{{Amplitude: m.Start[0].Amplitude * math.Sqrt2, Spins: m.Start[0].Spins}}
	}
	if s.Estimator == quench.EstimatorState {
		var err error
		if d.basis, err = sector.New(context.Background(), m); err != nil {
			return nil, err
		}
	}
	d.layOut()
	return d, nil
}

// isFlipPair reports whether the start is two mirror branches under a Hamiltonian that keeps them so.
func isFlipPair(m *model.Model) bool {
	mirrors := func(a, b spin.Spinor) bool { return a.Down == b.Up && a.Up == b.Down }
	return len(m.Start) == 2 && m.Start[0].Amplitude == m.Start[1].Amplitude &&
		slices.EqualFunc(m.Start[0].Spins, m.Start[1].Spins, mirrors) &&
		!slices.ContainsFunc(m.Hamiltonian(0), isFlipOdd)
}

func isFlipOdd(term spin.Term) bool { return !term.IsFlipEven() }

// terms returns an operator at time t, less the terms that a folded start makes zero.
func (d *Design) terms(operator string, t float64) []spin.Term {
	terms := d.Model.Observable(operator, t)
	if d.folded {
		return slices.DeleteFunc(terms, isFlipOdd)
	}
	return terms
}

// Time returns the time of a row.
func (d *Design) Time(row int) float64 { return model.Tidy(float64(row) * d.Settings.Every) }

// Times returns the times of all rows.
func (d *Design) Times() []float64 {
	times := make([]float64, d.Rows)
	for row := range times {
		times[row] = d.Time(row)
	}
	return times
}

// meetsInTheMiddle reports whether the Loschmidt amplitude is ⟨U(t/2)†ψ₀|U(t/2)ψ₀⟩ over pairs.
// If H varied, each row would need bras of its own.
func (d *Design) meetsInTheMiddle() bool {
	return d.Loschmidt && d.Settings.Estimator != quench.EstimatorPairs && d.Model.IsConstant()
}
