package model

import (
	"fmt"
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
	lattice := geometry.Lattice{Kind: string(s.Geometry), Sides: s.Lattice, Open: geometry.OpenAxes(string(s.Boundary))}
	m := &Model{Geometry: geometry.Geometry{Lattice: lattice, Sites: s.SiteCount(), Positions: s.Positions, Edges: s.Edges}, Unit: Unit(s)}
	m.Neighbours = m.Bonds()
	b := &builder{Model: m, settings: s, times: times, pointsLeft: mostPoints}
	b.addPairs()
	for i, bond := range s.Bonds {
		b.add(b.adopt(given{fmt.Sprintf("bond #%d j", i+1), bond.J, s.Formulas.Bond(i)}, largestStrength),
			spin.Factor{Site: bond.Sites[0], Axis: spin.AxisOf(bond.Axes[0])},
			spin.Factor{Site: bond.Sites[1], Axis: spin.AxisOf(bond.Axes[1])})
	}
	all := make([]int, m.Sites)
	for site := range all {
		all[site] = site
	}
	f := s.Formulas
	for axis, field := range []given{{"gamma", s.Gamma, f.Gamma}, {"hy", s.HY, f.HY}, {"hz", s.HZ, f.HZ}, {"hn", s.HN, f.HN}} {
		b.addField(field, spin.Axis(axis), all)
	}
	for i, field := range s.Fields {
		b.addField(given{fmt.Sprintf("field #%d h", i+1), field.H, f.Field(i)}, spin.AxisOf(field.Axis[0]), []int{field.Site})
	}
	if b.err != nil {
		return nil, b.err
	}
	m.Start, m.Shells = m.start(s), sync.OnceValue(m.Geometry.Shells)
	m.alike, m.apart = sync.OnceValue(m.symmetricClasses), sync.OnceValue(func() *classes { return m.newClasses(nil) })
	if len(s.Bonds) > 0 {
		m.alike = m.apart
	}
	return m, nil
}

// Unit returns what each spin operator of the settings is in terms of S: 1, or 2 in Pauli units.
func Unit(s quench.Settings) float64 {
	if s.Units == quench.UnitsPauli {
		return 2
	}
	return 1
}

// A builder adds terms until its first error.
type builder struct {
	*Model
	settings   quench.Settings
	times      []float64
	pointsLeft int
	err        error
}

func (b *builder) refuse(key, value, problem string) {
	if b.err == nil {
		b.err = &quench.Error{Key: key, Value: value, Problem: problem}
	}
}

// add takes a product as it is written, in the settings' units and with n.
func (b *builder) add(strength Interaction, product ...spin.Factor) {
	if strength.Strength == nil {
		return
	}
	for _, term := range spin.Expand(product, b.Unit) {
		b.addTerm(strength, term.Coeff, term.Factors...)
	}
}

func (b *builder) addTerm(strength Interaction, weight float64, factors ...spin.Factor) {
	strength.Weight, strength.Factors = weight, factors
	list := [...]*[]Interaction{&b.Constants, &b.Fields, &b.Couplings}[len(factors)]
	if last := len(*list) - 1; len(factors) == 0 && last >= 0 && (*list)[last].Key() == strength.Key() {
		(*list)[last].Weight += weight
	} else if weight != 0 {
		*list = append(*list, strength)
	}
}

// addPairs adds j, jx, jy and jn.
func (b *builder) addPairs() {
	s, largest := b.settings, float64(largestStrength)
	if s.Power != nil && b.Sites > 1 {
		b.weighPairs()
		if b.err != nil {
			return
		}
		largest /= b.Pairs.Largest
	} else if len(b.Neighbours) == 0 {
		return
	}
	f := s.Formulas
	x, y := b.adopt(given{"jx", s.JX, f.JX}, largest), b.adopt(given{"jy", s.JY, f.JY}, largest)
	z, n := b.adopt(given{"j", s.J, f.J}, largest), b.adopt(given{"jn", s.JN, f.JN}, largest)
	square := b.Unit * b.Unit
	b.couple(x, spin.X, square)
	b.couple(y, spin.Y, square)
	if len(z.Strength) == 1 && len(n.Strength) == 1 { // as one coupling they need less noise
		b.couple(constant(square*z.Strength[0].Value+n.Strength[0].Value), spin.Z, 1)
	} else {
		b.couple(z, spin.Z, square)
		b.couple(n, spin.Z, 1)
	}
	if n.Strength == nil {
		return
	}
	// n n = SᶻSᶻ + (Sᶻ + Sᶻ)/2 + ¼. Rounding the sums keeps those of like sites equal.
	for site, sum := range b.partnerSums() {
		b.addTerm(n, Tidy(sum)/2, spin.Factor{Site: site, Axis: spin.Z})
		b.addTerm(n, sum/8)
	}
}

func (b *builder) weighPairs() {
	s := b.settings
	b.Pairs = b.Geometry.Pairs(geometry.PowerLaw{Power: *s.Power, Cutoff: s.Cutoff, Kac: s.Kac})
	const extreme = 1e18 // well within float32
	if b.Pairs.Count == 0 && s.Cutoff > 0 {
		b.refuse("cutoff", s.Get("cutoff"), "is less than any distance, so that no pair is coupled")
	} else if largest := b.Pairs.Largest; !(largest > 1/extreme && largest < extreme) {
		b.refuse("power", s.Get("power"), fmt.Sprintf("makes 1/r^power %.2g for the closest pair; give the positions in units in which their distances are nearer 1", largest))
	}
}

func (b *builder) couple(strength Interaction, axis spin.Axis, weight float64) {
	switch {
	case strength.Strength == nil:
	case b.Pairs != nil:
		strength.Weight = weight
		b.LongRange = append(b.LongRange, LongRange{strength, axis})
	default:
		for _, bond := range b.Neighbours {
			b.addTerm(strength, weight, spin.Factor{Site: bond[0], Axis: axis}, spin.Factor{Site: bond[1], Axis: axis})
		}
	}
}

// partnerSums returns the total weight of the pairs that each site is in.
func (b *builder) partnerSums() []float64 {
	if b.Pairs != nil {
		return b.Pairs.Sums
	}
	sums := make([]float64, b.Sites)
	for _, bond := range b.Neighbours {
		sums[bond[0]]++
		sums[bond[1]]++
	}
	return sums
}
