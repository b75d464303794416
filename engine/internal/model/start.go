package model

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// Branch is Amplitude times a product of normalised spinors.
type Branch struct {
	Amplitude complex128
	Spins     []spin.Spinor
}

var spinors = map[rune]spin.Spinor{
	'd': {Down: 1},
	'u': {Up: 1},
	'+': {Down: math.Sqrt2 / 2, Up: math.Sqrt2 / 2},
	'-': {Down: math.Sqrt2 / 2, Up: -math.Sqrt2 / 2},
}

// start returns the branches of the settings' start, normalised as a whole.
func (b *builder) start() []Branch {
	s := b.settings
	spellings, amplitudes := b.spelledStart(s)
	for i, spelling := range spellings {
		spellings[i] = string(geometry.OnKept(b.Geometry, []byte(spelling)))
	}
	length := math.Sqrt(spin.SquaredLength(spellings, amplitudes)) // which turning the spins does not change
	theta := b.angles(s.Theta, givenAngles(s)[0])
	phi := b.angles(s.Phi, givenAngles(s)[1])

	branches := make([]Branch, len(spellings))
	for i, spelling := range spellings {
		branches[i].Amplitude = amplitudes[i] / complex(length, 0)
		for site, letter := range spelling {
			branches[i].Spins = append(branches[i].Spins, turned(spinors[letter], theta[site], phi[site]))
		}
	}
	return branches
}

func givenAngles(s quench.Settings) []given {
	return []given{
		{key: "theta", formula: s.Formulas.Theta, values: s.Values.Theta},
		{key: "phi", formula: s.Formulas.Phi, values: s.Values.Phi},
	}
}

// angles returns theta or phi on each site.
func (b *builder) angles(uniform float64, g given) []float64 {
	angles := slices.Repeat([]float64{uniform}, b.Sites)
	var f *formula.Formula
	if g.formula != "" {
		f = b.parseRule(g, formula.TimeAndPlace)
	}
	for site := range angles {
		if g.values != nil {
			angles[site] = g.values[b.NumberOf(site)]
		} else if f != nil {
			angles[site] = f.At(b.draw(f, g.key, b.siteVariables(site), b.NumberOf(site), 0)...)
			b.checkValue(g, angles[site], func() string { return b.onSite(site) })
		}
	}
	return angles
}

// spelledStart returns the product states whose amplitudes are not zero. The largest amplitude is scaled to 1, so that
// no square underflows.
func (m *Model) spelledStart(s quench.Settings) (spellings []string, amplitudes []complex128) {
	if len(s.States) == 0 {
		spellings = m.spell(s.Initial)
		return spellings, slices.Repeat([]complex128{1}, len(spellings))
	}

	largest := 0.0
	for _, state := range s.States {
		largest = max(largest, cmplx.Abs(state.Amplitude))
	}
	for _, state := range s.States {
		if state.Amplitude != 0 {
			spellings = append(spellings, state.Spins)
			amplitudes = append(amplitudes, state.Amplitude/complex(largest, 0))
		}
	}
	return spellings, amplitudes
}

// turned applies exp(−iφSᶻ) exp(−iθSʸ).
func turned(s spin.Spinor, theta, phi float64) spin.Spinor {
	if theta == 0 && phi == 0 {
		return s
	}
	aboutY := spin.Rotation([3]float64{spin.Y: -theta})
	aboutZ := spin.Rotation([3]float64{spin.Z: -phi})
	return aboutZ.Apply(aboutY.Apply(s))
}

// spell returns the product states of a named start, one letter for each site or vacancy.
func (m *Model) spell(initial string) []string {
	all := func(pattern string) string { return strings.Repeat(pattern, m.Whole().Sites/len(pattern)) }
	switch initial {
	case "down":
		return []string{all("d")}
	case "up":
		return []string{all("u")}
	case "plus":
		return []string{all("+")}
	case "minus":
		return []string{all("-")}
	case "cat":
		return []string{all("d"), all("u")}
	case "neel":
		return []string{m.spellNeel()}
	}
	return []string{all(initial)}
}

func (m *Model) spellNeel() string {
	signs, _ := m.Whole().Sublattices()
	letters := make([]byte, len(signs))
	for site, sign := range signs {
		letters[site] = 'u'
		if sign < 0 {
			letters[site] = 'd'
		}
	}
	return string(letters)
}

// IsFlipPair reports whether the start is two mirror branches under a Hamiltonian that keeps them so.
func (m *Model) IsFlipPair() bool {
	if len(m.Start) != 2 {
		return false
	}
	first, second := m.Start[0], m.Start[1]
	mirrors := func(a, b spin.Spinor) bool { return a.Down == b.Up && a.Up == b.Down }
	if first.Amplitude != second.Amplitude || !slices.EqualFunc(first.Spins, second.Spins, mirrors) {
		return false
	}

	terms := m.WithoutLongRange().Hamiltonian(0) // a long-range SᵃSᵃ is always even
	return !slices.ContainsFunc(terms, func(term spin.Term) bool { return !term.IsFlipEven() })
}
