package sector

import (
	"fmt"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// This file tests whether an element keeps H and the start. Both tests compare exactly, since a tolerance would hide
// a small asymmetry.

// hamiltonian is H as the weight of each product with each time course.
type hamiltonian map[timedPauli]float64

type timedPauli struct {
	pauli
	course int // 0 is the constant 1
}

func newHamiltonian(m *model.Model) hamiltonian {
	h := hamiltonian{}
	courses := courseNumbers{}

	// The terms of a lattice follow each other, and share one schedule.
	var schedule model.ScheduleKey
	var course int
	var multiple float64
	for _, interaction := range m.Interactions() {
		if interaction.Key() != schedule {
			schedule = interaction.Key()
			course, multiple = courses.split(interaction.Strength)
		}
		term := timedPauli{pauli: pauliOf(interaction.Factors), course: course}
		h[term] += multiple * interaction.Weight
	}
	return h
}

func (h hamiltonian) isKeptBy(g element) bool {
	for term, weight := range h {
		moved, sign := term.under(g)
		if h[timedPauli{pauli: moved, course: term.course}] != sign*weight {
			return false
		}
	}
	return true
}

// courseNumbers numbers the time courses from 1, by their points written out.
type courseNumbers map[string]int

// split writes a schedule as a multiple of a course, which it numbers if that is new.
// A schedule and its negative share a course, since the flip may exchange them.
func (numbers courseNumbers) split(s quench.Schedule) (course int, multiple float64) {
	if s.IsConstant() {
		return 0, s[0].Value
	}

	firstNonzero := slices.IndexFunc(s, func(p quench.Point) bool { return p.Value != 0 })
	sign := math.Copysign(1, s[firstNonzero].Value)
	points := slices.Clone(s)
	for i := range points {
		points[i].Value = points[i].Value*sign + 0 // adding 0 turns −0 into 0
	}

	text := fmt.Sprint(points)
	if numbers[text] == 0 {
		numbers[text] = len(numbers) + 1
	}
	return numbers[text], sign
}

// spelledStart is a start with each product state spelled as one letter per site.
type spelledStart struct {
	sites      int
	letters    []spin.Spinor // the different states of single spins
	amplitudes map[spelling]complex128
}

// spelling is an index into the letters for each site.
type spelling [MaxSites]uint8

func spellStart(m *model.Model) *spelledStart {
	s := &spelledStart{sites: m.Sites, amplitudes: map[spelling]complex128{}}
	for _, branch := range m.Start {
		var word spelling
		for site, spinor := range branch.Spins {
			if !slices.Contains(s.letters, spinor) {
				s.letters = append(s.letters, spinor)
			}
			word[site] = uint8(slices.Index(s.letters, spinor))
		}
		s.amplitudes[word] += branch.Amplitude
	}
	return s
}

// eigenvalue returns ±1 if g multiplies the start by that, and 0 otherwise.
func (s *spelledStart) eigenvalue(g element) float64 {
	isEven, isOdd := true, true
	for word, amplitude := range s.amplitudes {
		moved, sign := s.apply(g, word)
		if sign == 0 {
			return 0
		}
		isEven = isEven && s.amplitudes[moved] == scale(sign, amplitude)
		isOdd = isOdd && s.amplitudes[moved] == scale(-sign, amplitude)
		if !isEven && !isOdd {
			return 0
		}
	}
	if isEven {
		return 1
	}
	return -1
}

// apply returns g|word⟩ = sign·|moved⟩. The sign is 0 if the letters cannot spell that state.
func (s *spelledStart) apply(g element, word spelling) (moved spelling, sign float64) {
	sign = 1
	for site, letter := range word[:s.sites] {
		if g.flip {
			flipped, letterSign := s.flip(letter)
			letter = flipped
			sign *= letterSign
		}
		moved[g.permutation[site]] = letter
	}
	return moved, sign
}

// flip returns σˣ|letter⟩ = sign·|flipped⟩. The sign is 0 if there is no such letter.
func (s *spelledStart) flip(letter uint8) (flipped uint8, sign float64) {
	spinor := s.letters[letter]
	if i := slices.Index(s.letters, spin.Spinor{Down: spinor.Up, Up: spinor.Down}); i >= 0 {
		return uint8(i), 1
	}
	if i := slices.Index(s.letters, spin.Spinor{Down: -spinor.Up, Up: -spinor.Down}); i >= 0 {
		return uint8(i), -1
	}
	return 0, 0
}
