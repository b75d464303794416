package model

import (
	"sync"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// New is [Build] for settings that it cannot refuse: those that it has taken before, and those
// without formulas, a period or a power.
func New(s quench.Settings) *Model {
	m, err := Build(s)
	if err != nil {
		panic(err)
	}
	return m
}

// Build returns the model of settings that have passed Validate. Its errors are *quench.Error.
func Build(s quench.Settings) (*Model, error) { return BuildAt(s, []float64{0, s.TMax}) }

// BuildAt is [Build] with formulas followed most closely at these times, which rise from 0 to the last needed.
func BuildAt(s quench.Settings, times []float64) (*Model, error) {
	m := &Model{Geometry: withVacancies(geometryOf(s), s), Unit: Unit(s)}
	m.Neighbours = m.Bonds()
	m.Shells = sync.OnceValue(m.Geometry.Shells)

	b := &builder{Model: m, settings: s, times: times, pointsLeft: mostPoints}
	b.addPairCouplings()
	b.addListedBonds()
	b.addFieldsOnAllSites()
	b.addListedFields()
	m.Start = b.start()
	if b.err != nil {
		return nil, b.err
	}

	m.apart = sync.OnceValue(func() *classes { return m.newClasses(nil) })
	m.alike = m.apart
	if len(s.Bonds) == 0 { // the search for symmetries does not look at listed bonds
		m.alike = sync.OnceValue(func() *classes { return m.newClasses(m.keptSymmetries()) })
	}
	return m, nil
}

func geometryOf(s quench.Settings) geometry.Geometry {
	lattice := geometry.Lattice{
		Kind:  string(s.Geometry),
		Sides: s.Lattice,
		Open:  geometry.OpenAxes(string(s.Boundary)),
	}
	return geometry.Geometry{Lattice: lattice, Sites: s.SiteCount(), Positions: s.Positions, Edges: s.Edges}
}

// Unit returns what each spin operator of the settings is in terms of S: 1, or 2 in Pauli units.
func Unit(s quench.Settings) float64 {
	if s.Units == quench.UnitsPauli {
		return 2
	}
	return 1
}

// A builder adds terms to a model, and keeps its first error.
type builder struct {
	*Model
	settings   quench.Settings
	times      []float64       // see [BuildAt]
	pairs      *geometry.Pairs // under the power law; nil without one
	pointsLeft int             // of mostPoints
	err        error
}

func (b *builder) refuse(key, value, problem string) {
	if b.err == nil {
		b.err = &quench.Error{Key: key, Value: value, Problem: problem}
	}
}

// refuseSetting takes a key whose value the settings can print.
func (b *builder) refuseSetting(key, problem string) { b.refuse(key, b.settings.Get(key), problem) }

// addProduct takes a product as it is written, in the settings' units and with n.
func (b *builder) addProduct(s strength, product ...spin.Factor) { b.addWeighted(s, 1, product...) }

func (b *builder) addWeighted(s strength, weight float64, product ...spin.Factor) {
	if s.isZero() {
		return
	}
	for _, term := range spin.Expand(product, b.Unit) {
		b.addTerm(s.times(weight*term.Coeff, term.Factors...))
	}
}

// addTerm puts a term in the list for its number of factors. Constants in a row with one schedule become one.
func (b *builder) addTerm(term Interaction) {
	if term.Weight == 0 {
		return
	}
	last := len(b.Constants) - 1
	switch {
	case len(term.Factors) == 2:
		b.Couplings = append(b.Couplings, term)
	case len(term.Factors) == 1:
		b.Fields = append(b.Fields, term)
	case last >= 0 && b.Constants[last].Key() == term.Key():
		b.Constants[last].Weight += term.Weight
	default:
		b.Constants = append(b.Constants, term)
	}
}
