// Package format1 reads the sums of run files of format 1, which store no layout. A file's settings and sums go into
// [Convert], and come out as a layout and the sums in today's order.
//
// It repeats how that release derived the layout from the settings, so what it computes must never change. That is why
// it has its own limits and its own search for symmetries: the rest of the engine is free to improve them.
package format1

import (
	"errors"
	"fmt"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// These are as that release had them.
const (
	mostStateSites    = 16   // of the state estimator
	mostExactBranches = 16   // of a start whose row at t = 0 is worked out exactly
	rowsRounding      = 1e-9 // by which t-max may fall short of the last row
)

// The parts of a converted layout. The last two are there only with check-step.
const (
	ownPart = iota
	coarsePart
	finePart
)

// Convert returns the layout that the settings imply, and the sums in its order.
//
// In format 1 a batch is its number of trajectories and then a record for each row, with that row
// of every array. With check-step the records of the halved step follow, on the noise path of the
// run's own steps, which are therefore the coarse ones too. Every seed began with the first batch.
func Convert(s quench.Settings, old []float64) (sums.Layout, []float64, error) {
	layout, err := layoutOf(s)
	if err != nil {
		return sums.Layout{}, nil, err
	}

	recordsWidth := layout.Parts[ownPart].Width() - 1 // all but the number of trajectories
	oldWidth := 1 + recordsWidth
	if s.CheckStep {
		oldWidth += recordsWidth
	}
	if want := s.Batches * oldWidth; len(old) != want {
		return layout, nil, fmt.Errorf("the run holds %d sums where its settings need %d", len(old), want)
	}

	converted := make([]float64, s.Batches*layout.Width())
	for b := range s.Batches {
		oldBatch := old[b*oldWidth:][:oldWidth]
		trajectories, records := oldBatch[0], oldBatch[1:]
		newIndex := (b + sums.FirstBatch(s.Seed, s.Batches)) % s.Batches
		batch := converted[newIndex*layout.Width():]

		fillPart(layout, batch, ownPart, trajectories, records[:recordsWidth])
		if s.CheckStep {
			fillPart(layout, batch, coarsePart, trajectories, records[:recordsWidth])
			fillPart(layout, batch, finePart, trajectories, records[recordsWidth:])
		}
	}
	return layout, converted, nil
}

// fillPart deals the records, which go row by row, out to the arrays of one part of a batch.
func fillPart(layout sums.Layout, batch []float64, index int, trajectories float64, records []float64) {
	part := layout.Parts[index]
	var arrays []sums.Rows
	for _, array := range part.Sums[1:] {
		arrays = append(arrays, part.Rows(array.Name))
	}

	into := layout.Slice(batch, index)
	into[0] = trajectories
	for row := 0; len(records) > 0; row++ {
		for _, array := range arrays {
			copied := copy(array.At(into, row), records)
			records = records[copied:]
		}
	}
}

// Chosen returns the settings that a heuristic may have filled in. Format 1 does not say which it did.
func Chosen() []string { return []string{"batches", "block", "dt", "estimator"} }

func layoutOf(s quench.Settings) (sums.Layout, error) {
	if err := check(s); err != nil {
		return sums.Layout{}, err
	}
	m := model.New(s)
	own, err := describe(s, m)
	if err != nil {
		return sums.Layout{}, err
	}

	parts := []sums.Part{own}
	if s.CheckStep {
		coarse, fine := own, own
		coarse.Steps = sums.Coarse
		fine.Steps = sums.Fine
		parts = append(parts, coarse, fine)
	}
	return sums.Layout{Batches: s.Batches, Parts: parts, UniformSteps: !m.IsConstant(), Chosen: Chosen()}, nil
}

// check passes only settings that the release could have saved, and whose model can therefore be built.
func check(s quench.Settings) error {
	if err := s.Validate(); err != nil {
		return err
	}
	if hasFormulas(s) || s.Power != nil || s.Period != 0 {
		return errors.New("the run is of format 1, " +
			"and its settings hold a formula, a power or a period, which that format never had")
	}

	hasEstimator := slices.Contains([]quench.Estimator{"pairs", "blocks", "state"}, s.Estimator)
	isTooLarge := s.Estimator == "state" && s.SiteCount() > mostStateSites
	if s.Batches == 0 || !hasEstimator || isTooLarge {
		return errors.New("the run's settings are not those of a saved run")
	}
	return nil
}

func hasFormulas(s quench.Settings) bool {
	f := s.Formulas
	uniform := f.J + f.JX + f.JY + f.JN + f.Gamma + f.HY + f.HZ + f.HN
	return uniform != "" || len(f.Bonds) > 0 || len(f.Fields) > 0 || len(s.Derived) > 0
}

// describe lists the arrays and the facts of the run's own part.
func describe(s quench.Settings, m *model.Model) (sums.Part, error) {
	part := sums.Part{
		Method:  string(s.Estimator),
		Observe: s.Observe,
		Facts:   map[string][]int{},
		Sums:    []sums.Array{sums.Trajectories},
	}
	if len(m.Start) <= mostExactBranches {
		part.Facts["first row"] = []int{1}
	}
	if isFlipPair(m) {
		part.Facts["flip symmetric"] = []int{1}
	}

	rows := int(s.TMax/s.Every*(1+rowsRounding)) + 1
	addArray := func(name string, rowShape ...int) {
		part.Sums = append(part.Sums, sums.Array{Name: name, Shape: append([]int{rows}, rowShape...)})
	}
	observesRate := slices.Contains(s.Observe, "loschmidt")
	operators := len(s.Observe)
	if observesRate {
		operators--
	}

	addArray("log weights", 3)
	if s.Estimator == "state" {
		table := symmetries(m, s.Lattice)
		group, err := sector.GroupOf(m.Sites, table)
		if err != nil {
			return sums.Part{}, err
		}
		part.Facts["symmetries"] = table
		addArray("amplitudes", group.Dim(), 2)
	} else {
		addArray("pairs")
		addArray("norm")
		addArray("operators", operators)
	}
	if observesRate {
		addArray("echo", 3)
	}
	return part, nil
}

// isFlipPair reports whether the start is a state plus its mirror image, and H is even under the spin flip.
func isFlipPair(m *model.Model) bool {
	if len(m.Start) != 2 || m.Start[0].Amplitude != m.Start[1].Amplitude {
		return false
	}
	for site, a := range m.Start[0].Spins {
		if m.Start[1].Spins[site] != (spin.Spinor{Down: a.Up, Up: a.Down}) {
			return false
		}
	}
	return !slices.ContainsFunc(m.Hamiltonian(0), func(term spin.Term) bool { return !term.IsFlipEven() })
}
