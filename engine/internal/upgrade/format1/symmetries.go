package format1

import (
	"fmt"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

// perSite is a small number for each site: where it goes, its axis plus one, or its state's letter.
type perSite [16]uint8

func (p perSite) movedBy(move perSite, sites int) (moved perSite) {
	for site := range sites {
		moved[move[site]] = p[site]
	}
	return moved
}

// symmetries returns, as a sector.Group.Table, the lattice moves with or without the spin flip that
// keep H at all times and the start up to a sign.
func symmetries(m *model.Model, sides []int) []int {
	terms, start := termsOf(m), spell(m)
	var table []int
	for _, move := range latticeMoves(m.Sites, sides) {
		for flip := range 2 {
			if !keeps(terms, move, m.Sites, flip == 1) {
				continue
			}
			if sign := start.eigenvalue(move, m.Sites, flip == 1); sign != 0 {
				for _, to := range move[:m.Sites] {
					table = append(table, int(to))
				}
				table = append(table, flip, sign)
			}
		}
	}
	return table
}

// latticeMoves combines translations, reflections and swaps of equal axes. A graph is tried as a ring.
func latticeMoves(sites int, sides []int) []perSite {
	if len(sides) == 0 {
		sides = []int{sites}
	}
	tabulate := func(change func(at []int)) (move perSite) {
		for site := range sites {
			at := make([]int, len(sides))
			for axis, rest := len(sides)-1, site; axis >= 0; axis-- {
				at[axis], rest = rest%sides[axis], rest/sides[axis]
			}
			change(at)
			for axis, side := range sides {
				move[site] = move[site]*uint8(side) + uint8(at[axis])
			}
		}
		return move
	}
	var generators []perSite
	for axis, side := range sides {
		generators = append(generators, tabulate(func(at []int) { at[axis] = (at[axis] + 1) % side }), tabulate(func(at []int) { at[axis] = side - 1 - at[axis] }))
		for other := range axis {
			if sides[other] == side {
				generators = append(generators, tabulate(func(at []int) { at[axis], at[other] = at[other], at[axis] }))
			}
		}
	}
	moves := []perSite{tabulate(func([]int) {})}
	for i := 0; i < len(moves); i++ {
		for _, generator := range generators {
			var next perSite
			for site := range sites {
				next[site] = generator[moves[i][site]]
			}
			if !slices.Contains(moves, next) {
				moves = append(moves, next)
			}
		}
	}
	return moves
}

// A term is a product of spins and the number of its time course, 0 for a constant. A schedule and
// its negative share a course.
type term struct {
	axes   perSite
	course int
}

func termsOf(m *model.Model) map[term]float64 {
	terms, courses := map[term]float64{}, map[string]int{}
	for _, interaction := range m.Interactions() {
		var key term
		for _, factor := range interaction.Factors {
			key.axes[factor.Site] = 1 + uint8(factor.Axis)
		}
		weight := interaction.Strength[0].Value
		if !interaction.Strength.IsConstant() {
			course := slices.Clone(interaction.Strength)
			for i := 1; weight == 0; i++ {
				weight = course[i].Value
			}
			weight /= max(weight, -weight)
			for i := range course {
				course[i].Value = course[i].Value*weight + 0
			}
			name := fmt.Sprint(course)
			if courses[name] == 0 {
				courses[name] = len(courses) + 1
			}
			key.course = courses[name]
		}
		terms[key] += weight
	}
	return terms
}

func keeps(terms map[term]float64, move perSite, sites int, flip bool) bool {
	for key, weight := range terms {
		for _, axis := range key.axes {
			if flip && axis > 1+uint8(spin.X) {
				weight = -weight
			}
		}
		if terms[term{key.axes.movedBy(move, sites), key.course}] != weight {
			return false
		}
	}
	return true
}

type spelledStart struct {
	letters    []spin.Spinor
	amplitudes map[perSite]complex128
}

func spell(m *model.Model) spelledStart {
	s := spelledStart{amplitudes: map[perSite]complex128{}}
	for _, branch := range m.Start {
		var word perSite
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

// eigenvalue returns ±1 if the symmetry multiplies the start by that, and 0 otherwise.
func (s spelledStart) eigenvalue(move perSite, sites int, flip bool) int {
	even, odd := true, true
	for word, amplitude := range s.amplitudes {
		for site := 0; flip && site < sites; site++ {
			spinor := s.letters[word[site]]
			letter := slices.Index(s.letters, spin.Spinor{Down: spinor.Up, Up: spinor.Down})
			if letter < 0 {
				letter, amplitude = slices.Index(s.letters, spin.Spinor{Down: -spinor.Up, Up: -spinor.Down}), -amplitude
			}
			if letter < 0 {
				return 0
			}
			word[site] = uint8(letter)
		}
		image := s.amplitudes[word.movedBy(move, sites)]
		even, odd = even && image == amplitude, odd && image == -amplitude
		if !even && !odd {
			return 0
		}
	}
	if even {
		return 1
	}
	return -1
}
