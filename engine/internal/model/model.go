// Package model writes valid settings out as explicit terms and states.
package model

import (
	"math"
	"slices"
	"strconv"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// Model is H = −Σ interactions with its start and geometry. All its operators are S = σ/2.
type Model struct {
	geometry.Geometry
	Neighbours [][2]int // the lattice's bonds or the graph's edges, each once
	Unit       float64  // what a spin operator of the settings is in terms of S: 1, or 2 in Pauli units

	Couplings []Interaction
	Fields    []Interaction
	Constants []Interaction // without factors: they change the energy and nothing else
	LongRange []LongRange
	Pairs     *geometry.Pairs // nil without a power

	Start []Branch // normalised as a whole

	Shells func() *geometry.Shells

	varying []quench.Schedule
	// The sites in the classes of the quench's symmetries, and each in its own.
	alike, apart func() *classes
}

// Interaction adds −Weight·Strength(t) times a product of one (a field) or two (a coupling) spins.
// Weight is positive, and Strength is never the zero schedule.
type Interaction struct {
	Factors  []spin.Factor
	Weight   float64
	Strength quench.Schedule

	formula *formula.Formula // if Strength follows one
}

// At returns Weight·Strength at a time. It takes a formula's own value, since its schedule is true to
// integrals and only close at a point.
func (i Interaction) At(t float64) float64 {
	if i.formula != nil {
		return i.Weight * i.formula.At(t)
	}
	return i.Weight * i.Strength.At(t)
}

// LongRange is an Interaction on every one of the model's Pairs, times that pair's weight.
type LongRange struct {
	Interaction // without factors
	Axis        spin.Axis
}

// Interactions returns the couplings and then the fields. It lists LongRange couplings pair by pair,
// which takes 100 bytes for each.
func (m *Model) Interactions() []Interaction {
	var all []Interaction
	for _, coupling := range m.LongRange {
		all = slices.Grow(all, m.Pairs.Count+len(m.Couplings)+len(m.Fields)+len(m.Constants))
		for pair, weight := range m.Pairs.All() {
			one := coupling.Interaction
			one.Weight *= weight
			one.Factors = []spin.Factor{{Site: pair[0], Axis: coupling.Axis}, {Site: pair[1], Axis: coupling.Axis}}
			all = append(all, one)
		}
	}
	return append(append(all, m.Couplings...), m.Fields...)
}

// Hamiltonian returns the terms of H(t) less its Constants, in the order of Interactions.
func (m *Model) Hamiltonian(t float64) []spin.Term { return termsAt(m.Interactions(), t, 1) }

func termsAt(interactions []Interaction, t, divisor float64) []spin.Term {
	terms := make([]spin.Term, len(interactions))
	for i, interaction := range interactions {
		terms[i] = spin.Term{Coeff: -interaction.At(t) / divisor, Factors: interaction.Factors}
	}
	return terms
}

// RowCount returns the number of rows t = 0, every, 2·every, … that do not pass tMax.
func RowCount(tMax, every float64) int { return int(math.Floor(tMax/every*(1+1e-9))) + 1 }

// Tidy rounds to 12 digits, so that 3 × 0.1 is 0.3.
func Tidy(x float64) float64 {
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return tidy
}

// StepDividing returns the longest short decimal that divides every and is no longer than longest.
func StepDividing(every, longest float64) float64 {
	least := min(every/longest*(1-1e-9), 1e15)
	for decade := 1.0; ; decade *= 10 {
		for _, steps := range []float64{1, 1.25, 1.6, 2, 2.5, 4, 5, 8} {
			steps *= decade
			if !(steps < least) && steps == math.Trunc(steps) {
				return Tidy(every / steps)
			}
		}
	}
}
