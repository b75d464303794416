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

// AlikeSites sorts the sites by what they and their surroundings are like. A periodic lattice with a
// uniform start has one class. Sites that differ only far away share one.
func AlikeSites(setup *method.Setup) Classes {
	const rounds = 3 // each looks one bond further
	sites := setup.Model.Sites
	traits := make([][]byte, sites)
	angles := make([][3]float64, sites)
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
	c := groupByTraits(traits)

	// Each class gets an irrational mark, so that J·marks tells what a site is coupled to.
	marks := kernel.Aligned[kernel.Vec](sites)
	field := kernel.Aligned[kernel.Vec](sites)
	for range rounds {
		for site, class := range c.Of {
			_, fraction := math.Modf(math.Sqrt(2+float64(class)) * 1e3)
			marks[site][0] = float32(1 + fraction)
			traits[site] = fmt.Append(traits[site][:0], class)
		}
		for _, channel := range setup.Channels {
			channel.NewField(setup.Tier, sameSite).Sum(field, marks)
			for site := range traits {
				traits[site] = fmt.Appendf(traits[site], " %.3g", field[site][0])
			}
		}
		c = groupByTraits(traits)
	}
	return c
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

// patternPeriod returns the length of that block along one side.
func patternPeriod(side int, isSquare bool) int {
	switch {
	case side%6 == 0 && !isSquare:
		return 6
	case side%3 == 0 && side%2 != 0:
		return 3
	}
	return 2
}
