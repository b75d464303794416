// Package model writes valid settings out as explicit terms and states.
package model

import (
	"math"
	"strconv"

	"weiss/engine/internal/spin"
	"weiss/engine/quench"
)

// Model is H = −Σ Strength·(product of Factors) with its start and lattice.
type Model struct {
	Sites      int
	Lattice    Lattice
	Neighbours [][2]int // the lattice's bonds, each once
	Couplings  []Interaction
	Fields     []Interaction
	Start      []Branch // normalised as a whole
}

// Interaction adds −Strength(t) times a product of one (a field) or two (a coupling) spins.
// Strength is never the zero schedule.
type Interaction struct {
	Factors  []spin.Factor
	Strength quench.Schedule
}

// New builds the model of settings that have passed Validate.
func New(s quench.Settings) *Model {
	m := &Model{Sites: s.SiteCount(), Lattice: Lattice{Sides: s.Lattice, Periodic: s.Boundary != quench.Open}}
	m.Neighbours = m.Lattice.bonds()
	for axis, strength := range []quench.Schedule{s.JX, s.JY, s.J} {
		for _, bond := range m.Neighbours {
			m.add(strength, spin.Factor{Site: bond[0], Axis: spin.Axis(axis)}, spin.Factor{Site: bond[1], Axis: spin.Axis(axis)})
		}
	}
	for _, bond := range s.Bonds {
		m.add(bond.J,
			spin.Factor{Site: bond.Sites[0], Axis: spin.AxisOf(bond.Axes[0])},
			spin.Factor{Site: bond.Sites[1], Axis: spin.AxisOf(bond.Axes[1])})
	}
	for axis, strength := range []quench.Schedule{s.Gamma, s.HY, s.HZ} {
		for site := range m.Sites {
			m.add(strength, spin.Factor{Site: site, Axis: spin.Axis(axis)})
		}
	}
	for _, field := range s.Fields {
		m.add(field.H, spin.Factor{Site: field.Site, Axis: spin.AxisOf(field.Axis[0])})
	}
	m.Start = m.start(s)
	return m
}

func (m *Model) add(strength quench.Schedule, factors ...spin.Factor) {
	switch {
	case strength.IsZero():
	case len(factors) == 1:
		m.Fields = append(m.Fields, Interaction{factors, strength})
	default:
		m.Couplings = append(m.Couplings, Interaction{factors, strength})
	}
}

// Interactions returns the couplings and then the fields.
func (m *Model) Interactions() []Interaction {
	return append(m.Couplings[:len(m.Couplings):len(m.Couplings)], m.Fields...)
}

// IsConstant reports whether H is the same at all times.
func (m *Model) IsConstant() bool {
	for _, interaction := range m.Interactions() {
		if !interaction.Strength.IsConstant() {
			return false
		}
	}
	return true
}

// Hamiltonian returns the terms of H(t), in the order of Interactions.
func (m *Model) Hamiltonian(t float64) []spin.Term {
	interactions := m.Interactions()
	terms := make([]spin.Term, len(interactions))
	for i, interaction := range interactions {
		terms[i] = spin.Term{Coeff: -interaction.Strength.At(t), Factors: interaction.Factors}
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
