package model

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"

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

func (m *Model) start(s quench.Settings) []Branch {
	parts := s.States
	if len(parts) == 0 {
		for _, spins := range m.spell(s.Initial) {
			parts = append(parts, quench.Branch{Spins: spins, Amplitude: 1})
		}
	}
	largest := 0.0
	for _, part := range parts {
		largest = max(largest, cmplx.Abs(part.Amplitude))
	}
	var branches []Branch
	var spellings []string
	var amplitudes []complex128
	for _, part := range parts {
		if part.Amplitude == 0 {
			continue
		}
		branch := Branch{Amplitude: part.Amplitude / complex(largest, 0)}
		for _, letter := range part.Spins {
			branch.Spins = append(branch.Spins, turned(spinors[letter], s.Theta, s.Phi))
		}
		branches, spellings, amplitudes = append(branches, branch), append(spellings, part.Spins), append(amplitudes, branch.Amplitude)
	}
	length := math.Sqrt(spin.SquaredLength(spellings, amplitudes))
	for i := range branches {
		branches[i].Amplitude /= complex(length, 0)
	}
	return branches
}

// turned applies exp(−iφSᶻ) exp(−iθSʸ).
func turned(s spin.Spinor, theta, phi float64) spin.Spinor {
	if theta == 0 && phi == 0 {
		return s
	}
	return spin.Rotation([3]float64{spin.Z: -phi}).Apply(spin.Rotation([3]float64{spin.Y: -theta}).Apply(s))
}

// spell returns the product states of a named start, one letter per site.
func (m *Model) spell(initial string) []string {
	all := func(letter string) string { return strings.Repeat(letter, m.Sites) }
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
		letters := make([]byte, m.Sites)
		signs, _ := m.Sublattices()
		for site, sign := range signs {
			letters[site] = "ud"[(1-sign)/2]
		}
		return []string{string(letters)}
	}
	return []string{initial}
}

// IsFlipPair reports whether the start is two mirror branches under a Hamiltonian that keeps them so.
func (m *Model) IsFlipPair() bool {
	mirrors := func(a, b spin.Spinor) bool { return a.Down == b.Up && a.Up == b.Down }
	return len(m.Start) == 2 && m.Start[0].Amplitude == m.Start[1].Amplitude &&
		slices.EqualFunc(m.Start[0].Spins, m.Start[1].Spins, mirrors) &&
		!slices.ContainsFunc(m.WithoutLongRange().Hamiltonian(0), func(term spin.Term) bool { return !term.IsFlipEven() })
}
