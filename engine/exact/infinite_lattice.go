package exact

import (
	"fmt"
	"strings"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/quench"
)

// infiniteLattice is a quench that is the same everywhere, up to the two sublattices.
type infiniteLattice struct {
	settings quench.Settings
	axes     int
	letters  [2]byte // the start on each sublattice
	partners *partnerCounts
	layout   infiniteLayout
}

func (l infiniteLattice) String() string {
	if l.settings.Geometry != quench.Square {
		return string(l.settings.Geometry) + " lattice"
	}
	return [...]string{1: "chain", 2: "square lattice", 3: "cubic lattice"}[l.axes]
}

func endlessOf(s quench.Settings) geometry.Lattice {
	return geometry.Endless(string(s.Geometry), extendedAxes(s))
}

func (l infiniteLattice) alternates() bool { return l.letters[0] != l.letters[1] }

// CheckInfinite returns at once a *quench.Error with the reason why [SolveInfinite] refuses the
// settings, or nil.
func CheckInfinite(s quench.Settings) error {
	_, err := newInfiniteLattice(s)
	return err
}

func newInfiniteLattice(s quench.Settings) (infiniteLattice, error) {
	if err := s.Validate(); err != nil {
		return infiniteLattice{}, err
	}
	if err := checkInfiniteGeometry(s); err != nil {
		return infiniteLattice{}, err
	}
	if err := checkInfiniteTerms(s); err != nil {
		return infiniteLattice{}, err
	}
	letters, err := sublatticeLetters(s)
	if err != nil {
		return infiniteLattice{}, err
	}
	if err := checkInfiniteColumns(s); err != nil {
		return infiniteLattice{}, err
	}
	return infiniteLattice{
		settings: s,
		axes:     extendedAxes(s),
		letters:  letters,
		partners: &partnerCounts{lattice: endlessOf(s)},
		layout:   newInfiniteLayout(s),
	}, nil
}

// extendedAxes counts the sides above 1.
func extendedAxes(s quench.Settings) (axes int) {
	for _, side := range s.Lattice {
		if side > 1 {
			axes++
		}
	}
	return axes
}

func checkInfiniteGeometry(s quench.Settings) error {
	switch {
	case len(s.Lattice) == 0:
		return refuse(s, sitesKey(s), "has no infinite form; give a lattice, such as 9, 7x7 or 5x5x5")
	case extendedAxes(s) == 0:
		return refuse(s, "lattice", "has no axis to extend; give a chain, square or cube, such as 9, 7x7 or 5x5x5")
	case s.Geometry != quench.Square && extendedAxes(s) < 2:
		return refuse(s, "lattice", "is one row of cells, which has no infinite form here; give two sides above 1")
	}
	return nil
}

func checkInfiniteTerms(s quench.Settings) error {
	const notUniform = "sets some sites apart, " +
		"and the infinite lattice takes only couplings and fields that are the same everywhere"
	if err := checkInfinitePower(s); err != nil {
		return err
	}
	switch {
	case len(s.Bonds) > 0:
		return &quench.Error{Key: "[[bond]]", Problem: notUniform}
	case len(s.Fields) > 0:
		return &quench.Error{Key: "[[field]]", Problem: notUniform}
	}

	if key := model.UnevenSetting(s); key != "" {
		return refuse(s, key, notUniform)
	}

	// Two sites have every term, so that no box can be refused once they are built.
	pair := s
	pair.Lattice = []int{2}
	pair.Geometry = quench.Square
	pair.Initial = "down"
	pair.States = nil
	_, err := model.BuildAt(pair, rowTimes(s))
	return err
}

func checkInfiniteColumns(s quench.Settings) error {
	const given = "; the infinite lattice gives the means over sites and bonds, energy and squeezing, " +
		"and for any axes staggered_z, variance_z and corr_zz"
	for _, name := range s.Observe {
		if reason := whyNotInfinite(s, name); reason != "" {
			return &quench.Error{Key: "observe", Value: name, Problem: reason + given}
		}
	}
	for _, derived := range s.Derived {
		if reason := whyNotDerived(s, derived); reason != "" {
			return &quench.Error{Key: "derived", Value: derived.Name, Problem: reason + given}
		}
	}
	return nil
}

var lettersOfNamedStarts = map[string][2]byte{
	"down":  {'d', 'd'},
	"up":    {'u', 'u'},
	"plus":  {'+', '+'},
	"minus": {'-', '-'},
	"neel":  {'u', 'd'},
}

// sublatticeLetters returns the start on each of the two sublattices.
func sublatticeLetters(s quench.Settings) (letters [2]byte, err error) {
	start := s.Initial
	refusal := &quench.Error{Key: "initial", Value: s.Initial}
	if len(s.States) > 0 {
		start = s.States[0].Spins
		refusal = &quench.Error{Key: "[[state]]"}
	}

	if len(s.States) > 1 || start == "cat" {
		refusal.Problem = "is a sum of states, " +
			"and the infinite lattice needs one product state, such as down, plus or neel"
		return letters, refusal
	}
	if named, isNamed := lettersOfNamedStarts[start]; isNamed {
		return named, nil
	}

	start = strings.Repeat(start, s.SiteCount()/len(start))
	letters = [2]byte{start[0], start[sublatticeOf(s.Geometry, s.Lattice, 1)]} // sites 0 and 1 are neighbours
	for site := range start {
		if start[site] != letters[sublatticeOf(s.Geometry, s.Lattice, site)] {
			refusal.Problem = fmt.Sprintf(
				"is neither uniform nor alternating like neel, as the infinite lattice needs: see site %d", site)
			return letters, refusal
		}
	}
	return letters, nil
}

// sublatticeOf returns 0 or 1, as on a chessboard. A lattice with triangles has only the first.
func sublatticeOf(kind quench.Geometry, sides []int, site int) int {
	switch kind {
	case quench.Honeycomb:
		return site % 2
	case quench.Triangular, quench.Kagome:
		return 0
	}
	sum := 0
	for axis := range sides {
		sum += geometry.Lattice{Sides: sides}.Coordinate(site, axis)
	}
	return sum % 2
}
