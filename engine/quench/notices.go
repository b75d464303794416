package quench

import (
	"fmt"
	"slices"
)

const (
	defaultJNotice = "j stays at its default of 1 beside jx and jy. " +
		"Give j = 0 for no coupling along z, or j = 1 to keep it."
	repeatedBondNotice = "[[bond]] #%d and #%d both join sites %d and %d along the same axes, " +
		"so their couplings add up. List each bond once."
	zzNotice = "zz is the mean over the lattice's own bonds, and leaves out those that [[bond]] adds. " +
		"Observe those as products, such as sz0*sz2."
	noDisorderNotice = "Every realization is the same: no formula has uniform or normal, and filling is 1."
	periodNotice     = "period has no effect: it repeats lists of points, and there are none. " +
		"In a formula, write mod(t, period) with its value."
)

// notices points out what is valid but often not what its writer meant.
func (r *reader) notices() []string {
	s := r.settings
	var notices []string

	couplesAcrossZ := !s.jx().isZero() || !s.jy().isZero()
	if couplesAcrossZ && !r.isGiven("j") && !r.isGiven("jn") && s.hasPairs() && (!s.hasPositions() || s.Power != nil) {
		notices = append(notices, defaultJNotice)
	}
	if first, second, isFound := repeatedBond(s.Bonds); isFound {
		sites := s.Bonds[first].Sites
		notices = append(notices, fmt.Sprintf(repeatedBondNotice, first+1, second+1, sites[0], sites[1]))
	}
	if slices.Contains(s.Observe, "zz") && s.hasBondBeyondNeighbours() {
		notices = append(notices, zzNotice)
	}
	if s.Period != 0 && !s.hasVaryingSchedule() {
		notices = append(notices, periodNotice)
	}
	if (s.IsAverage() || s.Realization > 0) && !s.IsDisordered() {
		notices = append(notices, noDisorderNotice)
	}
	return notices
}

// repeatedBond returns the indices of two bonds with the same product of spins, in either order.
func repeatedBond(bonds []Bond) (first, second int, isFound bool) {
	type factor struct {
		site int
		axis byte
	}
	indexByProduct := map[[2]factor]int{}
	for i, bond := range bonds {
		a := factor{site: bond.Sites[0], axis: bond.Axes[0]}
		b := factor{site: bond.Sites[1], axis: bond.Axes[1]}
		if a.site > b.site {
			a, b = b, a
		}

		product := [2]factor{a, b}
		if earlier, isRepeated := indexByProduct[product]; isRepeated {
			return earlier, i, true
		}
		indexByProduct[product] = i
	}
	return 0, 0, false
}

func (s Settings) hasBondBeyondNeighbours() bool {
	areNeighbours := map[[2]int]bool{}
	for _, pair := range s.geometry().Bonds() {
		areNeighbours[unordered(pair)] = true
	}
	return slices.ContainsFunc(s.Bonds, func(b Bond) bool { return !areNeighbours[unordered(b.Sites)] })
}

func (s Settings) hasVaryingSchedule() bool {
	return slices.ContainsFunc(s.strengths(), func(each strength) bool { return !each.schedule.IsConstant() })
}
