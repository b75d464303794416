package guided

import (
	"fmt"
	"math"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
)

// Classes sorts the sites into sets that share one mean field, so that its cost does not grow with
// the lattice.
type Classes struct {
	Of    []int32 // the class of each site
	First []int   // the first site of each class
	size  []int   // the number of sites in each class
}

func (c *Classes) count() int { return len(c.First) }

// classifySites finds the classes that mean fields are free on, and what the seeds and the solvers need of them.
func (m *Method) classifySites() {
	m.patternLabels = patternLabels(m.Model.Geometry)
	if m.isIrregular() {
		for site := range m.patternLabels {
			m.patternLabels[site] = site
		}
	}
	m.sublattices, _ = m.Model.Sublattices()

	alike := AlikeSites(m.Setup)
	m.Classes = alike.split(m.patternLabels)
	m.classCouplings = nil
	for _, channel := range m.Channels {
		m.classCouplings = append(m.classCouplings, classCouplings(channel, &m.Classes, m.Tier))
	}
}

// isIrregular reports whether the couplings are not a lattice's. They may then form clusters that are alike,
// but each on a saddle of its own, so every site needs its own mean field.
func (m *Method) isIrregular() bool {
	return len(m.Model.Sides) == 0 || len(m.Settings.Bonds) > 0 || m.Model.HasRules
}

// AlikeSites sorts the sites by what they and their surroundings are like. A periodic lattice with a
// uniform start has one class. Sites that differ only far away, or beyond three or four digits, share one. That
// makes their guides a little worse, and leaves the mean exact.
func AlikeSites(setup *method.Setup) Classes {
	const rounds = 3 // each looks one bond further
	c := groupByTraits(ownTraits(setup))
	for range rounds {
		c = groupByTraits(neighbourTraits(setup, c))
	}
	return c
}

// ownTraits writes out each site's fields, start and coupled axes.
func ownTraits(setup *method.Setup) [][]byte {
	traits := make([][]byte, setup.Model.Sites)
	angles := make([][3]float64, setup.Model.Sites)
	for _, part := range []float64{1, 1 / math.Phi, 1 / math.Pi} { // fields that differ do so in these integrals
		setup.Model.FieldAngles(angles, 0, part*setup.Settings.TMax)
		for site := range traits {
			traits[site] = fmt.Appendf(traits[site], "%.4g", angles[site])
		}
	}

	for site := range traits {
		for _, branch := range setup.Model.Start {
			traits[site] = fmt.Appendf(traits[site], "%.4g", branch.Spins[site])
		}
		for _, channel := range setup.Channels {
			traits[site] = append(traits[site], byte(channel.Axes[site]))
		}
	}
	return traits
}

// neighbourTraits writes out each site's class, and what it is coupled to. Each class gets a mark between 1 and 2
// that is as good as random, so that J·marks differs wherever the neighbours do.
func neighbourTraits(setup *method.Setup, c Classes) [][]byte {
	traits := make([][]byte, setup.Model.Sites)
	marks := kernel.Aligned[kernel.Vec](setup.Model.Sites)
	for site, class := range c.Of {
		_, fraction := math.Modf(math.Sqrt(2+float64(class)) * 1e3)
		marks[site][0] = float32(1 + fraction)
		traits[site] = fmt.Append(nil, class)
	}

	field := kernel.Aligned[kernel.Vec](setup.Model.Sites)
	for _, channel := range setup.Channels {
		channel.NewField(setup.Tier, sameSite).Sum(field, marks)
		for site := range traits {
			traits[site] = fmt.Appendf(traits[site], " %.3g", field[site][0])
		}
	}
	return traits
}

func sameSite(site int) int { return site }

// split parts the sites of a class that have different labels.
func (c *Classes) split(labels []int) Classes {
	traits := make([][]byte, len(c.Of))
	for site, class := range c.Of {
		traits[site] = fmt.Append(nil, class, labels[site])
	}
	return groupByTraits(traits)
}

func groupByTraits(traits [][]byte) Classes {
	var c Classes
	known := map[string]int32{}
	for site, trait := range traits {
		class, isKnown := known[string(trait)]
		if !isKnown {
			class = int32(c.count())
			known[string(trait)] = class
			c.First = append(c.First, site)
			c.size = append(c.size, 0)
		}
		c.Of = append(c.Of, class)
		c.size[class]++
	}
	return c
}

// patternLabels numbers each site by its place in a small block of cells that tiles the lattice. A mean field
// that is free on each place can break the lattice's symmetry: as a chessboard, in stripes, or on three
// sublattices.
func patternLabels(g geometry.Geometry) []int {
	labels := make([]int, g.Sites)
	for site := range labels {
		labels[site] = site % g.CellSites()
		for axis, side := range g.Sides {
			period := patternPeriod(side, g.IsSquare())
			labels[site] = labels[site]*period + g.Coordinate(site, axis)%period
		}
	}
	return labels
}

// patternPeriod returns the length of that block along one side. Only lattices that are not square need both
// periods, 2 and 3, at once.
func patternPeriod(side int, isSquare bool) int {
	switch {
	case side%6 == 0 && !isSquare:
		return 6
	case side%3 == 0 && side%2 != 0:
		return 3
	}
	return 2
}
