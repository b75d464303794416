// Package format1 reads the sums of run files of format 1, which store no layout. It is that
// release's derivation of the layout from the settings, and must never change.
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

// Convert returns the layout that the settings imply, and the sums in its order.
//
// In format 1 a batch is its number of trajectories and then a record for each row, with that row
// of every array. With check-step the records of the halved step follow, on the noise path of the
// run's own steps, which are therefore the coarse ones too. Every seed began with the first batch.
func Convert(s quench.Settings, old []float64) (sums.Layout, []float64, error) {
	part, err := describe(s)
	if err != nil {
		return sums.Layout{}, nil, err
	}
	layout := sums.Layout{Batches: s.Batches, Parts: []sums.Part{part}, UniformSteps: !model.New(s).IsConstant(), Chosen: Chosen()}
	stored := []int{0} // the parts, in the order of their records
	if s.CheckStep {
		coarse, fine := part, part
		coarse.Steps, fine.Steps = sums.Coarse, sums.Fine
		layout.Parts, stored = append(layout.Parts, coarse, fine), []int{0, 2}
	}
	if want := s.Batches * (1 + len(stored)*(part.Width()-1)); len(old) != want {
		return layout, nil, fmt.Errorf("the run holds %d sums where its settings need %d", len(old), want)
	}
	var arrays []sums.Rows
	for _, array := range part.Sums[1:] {
		arrays = append(arrays, part.Rows(array.Name))
	}
	converted := make([]float64, s.Batches*layout.Width())
	for b := range s.Batches {
		batch, trajectories := converted[(b+sums.FirstBatch(s.Seed, s.Batches))%s.Batches*layout.Width():], old[0]
		old = old[1:]
		for _, i := range stored {
			into := layout.Slice(batch, i)
			into[0] = trajectories
			for row := range part.Sums[1].Shape[0] {
				for _, array := range arrays {
					old = old[copy(array.At(into, row), old):]
				}
			}
		}
		if s.CheckStep {
			copy(layout.Slice(batch, 1), layout.Slice(batch, 0))
		}
	}
	return layout, converted, nil
}

// Chosen returns the settings that a heuristic may have filled in. Format 1 does not say which it did.
func Chosen() []string { return []string{"batches", "block", "dt", "estimator"} }

// check passes only settings whose model can be built.
func check(s quench.Settings) error {
	if err := s.Validate(); err != nil {
		return err
	}
	f := s.Formulas
	if f.J+f.JX+f.JY+f.JN+f.Gamma+f.HY+f.HZ+f.HN != "" || len(f.Bonds)+len(f.Fields)+len(s.Derived) > 0 || s.Power != nil || s.Period != 0 {
		return errors.New("the run is of format 1, and its settings hold a formula, a power or a period, which that format never had")
	}
	return nil
}

func describe(s quench.Settings) (sums.Part, error) {
	if err := check(s); err != nil {
		return sums.Part{}, err
	}
	if s.Batches == 0 || !slices.Contains([]quench.Estimator{"pairs", "blocks", "state"}, s.Estimator) || s.Estimator == "state" && s.SiteCount() > 16 {
		return sums.Part{}, errors.New("the run's settings are not those of a saved run")
	}
	m, rows := model.New(s), int(s.TMax/s.Every*(1+1e-9))+1
	part := sums.Part{Method: string(s.Estimator), Observe: s.Observe, Facts: map[string][]int{}, Sums: []sums.Array{sums.Trajectories}}
	add := func(name string, shape ...int) {
		part.Sums = append(part.Sums, sums.Array{Name: name, Shape: append([]int{rows}, shape...)})
	}
	if len(m.Start) <= 16 {
		part.Facts["first row"] = []int{1}
	}
	if isFlipPair(m) {
		part.Facts["flip symmetric"] = []int{1}
	}
	operators := len(s.Observe)
	if slices.Contains(s.Observe, "loschmidt") {
		operators--
	}
	add("log weights", 3)
	if s.Estimator == "state" {
		part.Facts["symmetries"] = symmetries(m, s.Lattice)
		group, err := sector.GroupOf(m.Sites, part.Facts["symmetries"])
		if err != nil {
			return part, err
		}
		add("amplitudes", group.Dim(), 2)
	} else {
		add("pairs")
		add("norm")
		add("operators", operators)
	}
	if operators < len(s.Observe) {
		add("echo", 3)
	}
	return part, nil
}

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
