package format1

import (
	"fmt"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// This is a frozen copy of the search in package sector, since the symmetries that it finds decide what the saved
// amplitudes mean.

// permutation sends site j to site permutation[j].
type permutation [mostStateSites]uint8

// labels is a small number for each site.
type labels [mostStateSites]uint8

// symmetry is a permutation of the sites, with or without the spin flip Πσˣ.
type symmetry struct {
	sites int
	move  permutation
	flip  bool
}

// moved takes each label along with its site.
func (g symmetry) moved(before labels) (after labels) {
	for site := range g.sites {
		after[g.move[site]] = before[site]
	}
	return after
}

// symmetries returns, as a sector.Group.Table, the lattice moves with or without the spin flip that
// keep H at all times and the start up to a sign.
func symmetries(m *model.Model, sides []int) []int {
	h := newHamiltonian(m)
	start := spellStart(m)

	var table []int
	for _, move := range latticeMoves(m.Sites, sides) {
		for flip := range 2 {
			g := symmetry{sites: m.Sites, move: move, flip: flip == 1}
			if !h.isKeptBy(g) {
				continue
			}
			if sign := start.eigenvalue(g); sign != 0 {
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
func latticeMoves(sites int, sides []int) []permutation {
	if len(sides) == 0 {
		sides = []int{sites}
	}
	generators := latticeGenerators(sites, sides)
	identity := newPermutation(sites, sides, func([]int) {})

	moves := []permutation{identity}
	for i := 0; i < len(moves); i++ { // moves grows until it is closed
		for _, generator := range generators {
			var next permutation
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

func latticeGenerators(sites int, sides []int) []permutation {
	var generators []permutation
	add := func(change func(at []int)) { generators = append(generators, newPermutation(sites, sides, change)) }
	for axis, side := range sides {
		add(func(at []int) { at[axis] = (at[axis] + 1) % side })
		add(func(at []int) { at[axis] = side - 1 - at[axis] })
		for other := range axis {
			if sides[other] == side {
				add(func(at []int) { at[axis], at[other] = at[other], at[axis] })
			}
		}
	}
	return generators
}

// newPermutation changes the coordinates of each site. The last of them runs fastest.
func newPermutation(sites int, sides []int, change func(at []int)) (move permutation) {
	for site := range sites {
		at := make([]int, len(sides))
		rest := site
		for axis, side := range slices.Backward(sides) {
			at[axis] = rest % side
			rest /= side
		}

		change(at)
		for axis, side := range sides {
			move[site] = move[site]*uint8(side) + uint8(at[axis])
		}
	}
	return move
}

// hamiltonian is H as the weight of each term.
type hamiltonian map[term]float64

// A term is a product of spins and the number of its time course.
type term struct {
	axes   labels // from axisLabel, and 0 where there is no spin
	course int    // 0 for a constant
}

func axisLabel(axis spin.Axis) uint8 { return 1 + uint8(axis) }

func newHamiltonian(m *model.Model) hamiltonian {
	h := hamiltonian{}
	courses := courseNumbers{}
	for _, interaction := range m.Interactions() {
		course, multiple := courses.split(interaction.Strength)
		key := term{course: course}
		for _, factor := range interaction.Factors {
			key.axes[factor.Site] = axisLabel(factor.Axis)
		}
		h[key] += multiple
	}
	return h
}

func (h hamiltonian) isKeptBy(g symmetry) bool {
	for key, weight := range h {
		for _, axis := range key.axes {
			if g.flip && axis > axisLabel(spin.X) {
				weight = -weight // the flip negates σʸ and σᶻ
			}
		}
		if h[term{axes: g.moved(key.axes), course: key.course}] != weight {
			return false
		}
	}
	return true
}

// courseNumbers numbers the time courses from 1, by their points written out.
type courseNumbers map[string]int

// split writes a schedule as a multiple of a course. A schedule and its negative share one.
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
	letters    []spin.Spinor // the different states of single spins
	amplitudes map[labels]complex128
}

func spellStart(m *model.Model) spelledStart {
	s := spelledStart{amplitudes: map[labels]complex128{}}
	for _, branch := range m.Start {
		var word labels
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
func (s spelledStart) eigenvalue(g symmetry) int {
	isEven, isOdd := true, true
	for word, amplitude := range s.amplitudes {
		for site := 0; g.flip && site < g.sites; site++ {
			flipped, sign := s.flip(word[site])
			if sign == 0 {
				return 0
			}
			word[site] = flipped
			amplitude *= complex(sign, 0)
		}

		image := s.amplitudes[g.moved(word)]
		isEven = isEven && image == amplitude
		isOdd = isOdd && image == -amplitude
		if !isEven && !isOdd {
			return 0
		}
	}
	if isEven {
		return 1
	}
	return -1
}

// flip returns σˣ|letter⟩ = sign·|flipped⟩. The sign is 0 if there is no such letter.
func (s spelledStart) flip(letter uint8) (flipped uint8, sign float64) {
	spinor := s.letters[letter]
	if i := slices.Index(s.letters, spin.Spinor{Down: spinor.Up, Up: spinor.Down}); i >= 0 {
		return uint8(i), 1
	}
	if i := slices.Index(s.letters, spin.Spinor{Down: -spinor.Up, Up: -spinor.Down}); i >= 0 {
		return uint8(i), -1
	}
	return 0, 0
}
