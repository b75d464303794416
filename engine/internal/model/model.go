package model

import (
	"slices"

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
	// HasRules marks couplings that depend on more than the distance, by a formula or a matrix.
	HasRules bool

	Start []Branch // normalised as a whole

	Shells func() *geometry.Shells // worked out when first needed, as alike and apart are

	varying []quench.Schedule
	alike   func() *classes // the sites that the quench's symmetries map onto each other
	apart   func() *classes // each site in a class of its own
}

// Interaction adds −Weight·Strength(t) times a product of one (a field) or two (a coupling) spins.
// Weight is positive, except on the pairs of a rule, and Strength is never the zero schedule.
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

// LongRange is an Interaction on every one of its Pairs, times that pair's weight.
type LongRange struct {
	Interaction // without factors
	Axis        spin.Axis
	Pairs       *geometry.Pairs // which couplings share, unless they follow rules
}

// along returns the factors of SᵃSᵃ on a pair of sites.
func along(axis spin.Axis, pair [2]int) []spin.Factor {
	return []spin.Factor{{Site: pair[0], Axis: axis}, {Site: pair[1], Axis: axis}}
}

// Interactions returns the couplings and then the fields. It lists LongRange couplings pair by pair,
// which takes 100 bytes for each.
func (m *Model) Interactions() []Interaction {
	var all []Interaction
	others := len(m.Couplings) + len(m.Fields) + len(m.Constants) // the energy appends the constants
	for _, coupling := range m.LongRange {
		all = slices.Grow(all, coupling.Pairs.Count+others)
		for pair, weight := range coupling.Pairs.All() {
			one := coupling.Interaction
			one.Weight *= weight
			one.Factors = along(coupling.Axis, pair)
			all = append(all, one)
		}
	}
	all = append(all, m.Couplings...)
	return append(all, m.Fields...)
}

// WithoutLongRange returns the model less its LongRange couplings, for work that takes those as a rule.
func (m *Model) WithoutLongRange() *Model {
	rest := *m
	rest.LongRange = nil
	return &rest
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
