package quench

import (
	"fmt"
	"slices"
	"strings"
)

// layoutKeys each say which sites there are.
var layoutKeys = []string{"lattice", "sites", "positions"}

const notBipartite = "needs two sublattices, and these bonds form loops of odd length"

// checkOneLayout refuses a key that would silently drop an earlier one.
func checkOneLayout(key string, v value, isGiven func(key string) bool) *Error {
	var problem string
	switch {
	case (key == "sites" || key == "positions") && isGiven("lattice"):
		problem = "stands in place of a lattice"
	case key == "positions" && isGiven("sites"):
		problem = "stands in place of sites"
	case key == "positions" && isGiven("edges"):
		problem = "couples sites by their distance, and takes no edges"
	default:
		return nil
	}
	return &Error{Key: key, Value: v.String(), Problem: problem + "; give one of the two"}
}

// checkLayout checks that the sites are given in exactly one way.
func (s Settings) checkLayout() *Error {
	isGiven := func(key string) bool { return s.Get(key) != "" }
	if !slices.ContainsFunc(layoutKeys, isGiven) && len(s.Edges) == 0 {
		return &Error{Key: "lattice", Problem: "is missing; give a lattice such as 3x3, or a number of sites"}
	}

	for _, key := range layoutKeys {
		text := s.Get(key)
		if text == "" {
			continue
		}
		if err := checkOneLayout(key, value{text: text}, isGiven); err != nil {
			return err
		}
	}

	if len(s.Edges) > 0 && !s.isGraph() {
		return s.refuse("edges", "needs sites, the number of spins, in place of a lattice")
	}
	return nil
}

func (s Settings) checkGeometry() *Error {
	if s.Geometry != Square && len(s.Lattice) != 2 {
		return s.refuse("geometry", "needs a lattice with two sides, such as 4x4, which count its cells")
	}
	if s.SiteCount() > maxSites {
		problem := fmt.Sprintf("has %d sites on the %s lattice; the limit is %d", s.SiteCount(), s.Geometry, maxSites)
		return s.refuse("lattice", problem)
	}

	boundaries := strings.Count(string(s.Boundary), ",") + 1
	if boundaries > 1 && boundaries != len(s.Lattice) {
		return s.refuse("boundary", fmt.Sprintf("names %d axes, and the lattice has %d", boundaries, len(s.Lattice)))
	}

	for i, edge := range s.Edges {
		if last := max(edge[0], edge[1]); last >= s.Sites {
			return s.refuse("edges", fmt.Sprintf("in edge #%d, site %d %s", i+1, last, s.pastLastSite()))
		}
	}
	return nil
}

func (s Settings) checkPowerLaw() *Error {
	switch {
	case s.Power != nil && s.isGraph():
		return s.refuse("power", "needs distances; give a lattice or positions in place of sites")
	case s.Power != nil:
		return nil
	case s.hasPositions() && !s.Values.hasMatrix():
		return s.refuse("positions", "needs power, to couple the sites by 1/r^power")
	case s.Cutoff != 0:
		return s.refuse("cutoff", "needs power; without it only neighbours are coupled")
	case s.Kac:
		return s.refuse("kac", "needs power; without it only neighbours are coupled")
	}
	return nil
}
