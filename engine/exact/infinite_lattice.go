package exact

import (
	"fmt"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/quench"
)

// infiniteLattice is a quench that is the same everywhere, up to the two sublattices.
type infiniteLattice struct {
	settings quench.Settings
	axes     int
	letters  [2]byte // the start on each sublattice
}

func (l infiniteLattice) String() string {
	return [...]string{1: "chain", 2: "square lattice", 3: "cubic lattice"}[l.axes]
}

// CheckInfinite returns at once a *quench.Error with the reason why [SolveInfinite] refuses the
// settings, or nil.
func CheckInfinite(s quench.Settings) error {
	_, err := newInfiniteLattice(s)
	return err
}

func newInfiniteLattice(s quench.Settings) (infiniteLattice, error) {
	l := infiniteLattice{settings: s, axes: extendedAxes(s)}
	if err := s.Validate(); err != nil {
		return l, err
	}
	const notUniform = "sets some sites apart, and the infinite lattice takes only couplings and fields that are the same everywhere"
	switch {
	case len(s.Lattice) == 0:
		return l, &quench.Error{Key: layoutKey(s), Value: s.Get(layoutKey(s)), Problem: "has no infinite form; give a lattice, such as 9, 7x7 or 5x5x5"}
	case l.axes == 0:
		return l, &quench.Error{Key: "lattice", Value: s.Get("lattice"), Problem: "has no axis to extend; give a chain, square or cube, such as 9, 7x7 or 5x5x5"}
	case s.Geometry != quench.Square:
		return l, &quench.Error{Key: "geometry", Value: s.Get("geometry"), Problem: "has no infinite form here: the expansion is in the boxes of a chain, square or cubic lattice"}
	case s.Power != nil:
		return l, &quench.Error{Key: "power", Value: s.Get("power"), Problem: "couples sites beyond their neighbours, which the expansion in small boxes cannot follow"}
	case len(s.Bonds) > 0:
		return l, &quench.Error{Key: "[[bond]]", Problem: notUniform}
	case len(s.Fields) > 0:
		return l, &quench.Error{Key: "[[field]]", Problem: notUniform}
	}
	for i, text := range []string{s.Formulas.Gamma, s.Formulas.HY, s.Formulas.HZ, s.Formulas.HN} {
		if model.UsesPlace(text) {
			return l, &quench.Error{Key: []string{"gamma", "hy", "hz", "hn"}[i], Value: text, Problem: notUniform}
		}
	}
	pair := s // which has every term, so that no box can be refused
	pair.Lattice, pair.Initial, pair.States = []int{2}, "down", nil
	if _, err := model.BuildAt(pair, rowTimes(s)); err != nil {
		return l, err
	}
	if err := l.readStart(); err != nil {
		return l, err
	}
	if len(s.Derived) > 0 {
		return l, &quench.Error{Key: "derived", Problem: "has no error on the infinite lattice; work it out from the columns"}
	}
	for _, name := range s.Observe {
		if reason := whyNotInfinite(s, name); reason != "" {
			return l, &quench.Error{Key: "observe", Value: name, Problem: reason + "; the infinite lattice gives mx, my, mz, zz and energy, and for any axes staggered_z, variance_z and corr_zz"}
		}
	}
	return l, nil
}

func (l *infiniteLattice) readStart() error {
	s := l.settings
	refusal, letters := &quench.Error{Key: "initial", Value: s.Initial}, s.Initial
	if len(s.States) > 0 {
		refusal, letters = &quench.Error{Key: "[[state]]"}, s.States[0].Spins
	}
	if len(s.States) > 1 || letters == "cat" {
		refusal.Problem = "is a sum of states, and the infinite lattice needs one product state, such as down, plus or neel"
		return refusal
	}
	if named, isNamed := map[string]string{"down": "dd", "up": "uu", "plus": "++", "minus": "--", "neel": "ud"}[letters]; isNamed {
		copy(l.letters[:], named)
		return nil
	}
	copy(l.letters[:], letters) // sites 0 and 1 are neighbours
	for site := range letters {
		if letters[site] != l.letters[sublatticeOf(s.Lattice, site)] {
			refusal.Problem = fmt.Sprintf("is neither uniform nor alternating like neel, as the infinite lattice needs: see site %d", site)
			return refusal
		}
	}
	return nil
}

func sublatticeOf(sides []int, site int) int {
	sum := 0
	for axis := range sides {
		sum += geometry.Lattice{Sides: sides}.Coordinate(site, axis)
	}
	return sum % 2
}
