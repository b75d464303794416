package model

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/spin"
)

// classes sorts the sites into sets that the symmetries of the quench map onto each other, so that
// the first of each stands for the rest in a mean over pairs.
type classes struct {
	of          []int // by site
	first, size []int // by class

	byShell func() [][]weightedPair // its pairs by their distance, listed when first needed
}

// A weightedPair stands for so many pairs of sites. Its fields are small, since there may be millions.
type weightedPair struct {
	j, k  int16
	count float32
}

// keptSymmetries returns those of the geometry that also keep the start, the fields and any rules.
func (m *Model) keptSymmetries() []geometry.SiteMap {
	labels := m.siteLabels()
	isBroken := func(symmetry geometry.SiteMap) bool {
		for site, label := range labels {
			if labels[symmetry(site)] != label {
				return true
			}
		}
		return m.HasRules && !m.keepsCouplings(symmetry)
	}
	return slices.DeleteFunc(m.Symmetries(), isBroken)
}

// keepsCouplings compares exactly, and so may miss a symmetry, which costs only time.
func (m *Model) keepsCouplings(symmetry geometry.SiteMap) bool {
	images := make([]int, m.Sites)
	for site := range images {
		images[site] = symmetry(site)
	}
	for _, coupling := range m.LongRange {
		for pair, weight := range coupling.Pairs.All() {
			if coupling.Pairs.Weight(images[pair[0]], images[pair[1]]) != weight {
				return false
			}
		}
	}

	type term struct {
		sites    [2]int
		axis     spin.Axis
		weight   float64
		schedule ScheduleKey
	}
	excess := map[term]int{} // of the terms over their images
	for _, c := range m.Couplings {
		j, k := c.Factors[0].Site, c.Factors[1].Site
		own := term{sites: [2]int{min(j, k), max(j, k)}, axis: c.Factors[0].Axis, weight: c.Weight, schedule: c.Key()}
		excess[own]++
		own.sites = [2]int{min(images[j], images[k]), max(images[j], images[k])}
		excess[own]--
	}
	for _, count := range excess {
		if count != 0 {
			return false
		}
	}
	return true
}

// siteLabels are equal for sites that have the same spin in every branch of the start, and the same fields.
func (m *Model) siteLabels() []string {
	labels := make([]string, m.Sites)
	for site := range labels {
		for _, branch := range m.Start {
			labels[site] += fmt.Sprint(branch.Spins[site])
		}
	}
	for _, field := range m.Fields {
		factor := field.Factors[0]
		labels[factor.Site] += fmt.Sprint(factor.Axis, field.Weight, field.Strength[0])
		if len(field.Strength) > 1 { // fields that vary count as the same only if they share their schedule
			labels[factor.Site] += fmt.Sprintf("%p", field.Key())
		}
	}
	return labels
}

// AssumingSymmetries returns the model with these symmetries in place of those that it finds itself. They decide
// which sites are alike in a mean over pairs, and so which moments a correlator needs.
func (m *Model) AssumingSymmetries(symmetries ...geometry.SiteMap) *Model {
	assuming := *m
	assuming.alike = sync.OnceValue(func() *classes { return m.newClasses(symmetries) })
	return &assuming
}

// newClasses returns the orbits of the sites under the symmetries.
func (m *Model) newClasses(symmetries []geometry.SiteMap) *classes {
	c := &classes{of: slices.Repeat([]int{noClass}, m.Sites)}
	for site := range c.of {
		if c.of[site] == noClass {
			c.addOrbit(site, symmetries)
		}
	}
	c.byShell = sync.OnceValue(func() [][]weightedPair { return c.sortPairs(m.Shells()) })
	return c
}

const noClass = -1

// addOrbit makes a class of the sites that the symmetries reach from the first.
func (c *classes) addOrbit(first int, symmetries []geometry.SiteMap) {
	class := c.count()
	c.of[first] = class
	members := []int{first}
	for i := 0; i < len(members); i++ {
		for _, symmetry := range symmetries {
			if image := symmetry(members[i]); c.of[image] == noClass {
				c.of[image] = class
				members = append(members, image)
			}
		}
	}
	c.first = append(c.first, first)
	c.size = append(c.size, len(members))
}

func (c *classes) count() int { return len(c.first) }

// pooled replaces each site's value by the mean over its class.
func (c *classes) pooled(values []float64) []float64 {
	pooled := make([]float64, len(values))
	for site, class := range c.of {
		pooled[c.first[class]] += values[site] / float64(c.size[class])
	}
	for site, class := range c.of {
		pooled[site] = pooled[c.first[class]]
	}
	return pooled
}

// pairs yields those that stand for all pairs of sites: the first site of each class, with every other site of that
// class and of the later ones.
func (c *classes) pairs() iter.Seq[weightedPair] {
	return func(yield func(weightedPair) bool) {
		for class, j := range c.first {
			for k := j + 1; k < len(c.of); k++ {
				if c.of[k] < class {
					continue
				}
				count := float32(c.size[class])
				if c.of[k] == class {
					count /= 2 // or a pair within the class would count from both its ends
				}
				if !yield(weightedPair{j: int16(j), k: int16(k), count: count}) {
					return
				}
			}
		}
	}
}

// pairCount returns how many pairs yields.
func (c *classes) pairCount() int {
	count := 0
	sitesLeft := len(c.of)
	for _, size := range c.size {
		count += sitesLeft - 1
		sitesLeft -= size
	}
	return count
}

func (c *classes) sortPairs(shells *geometry.Shells) [][]weightedPair {
	byShell := make([][]weightedPair, 1+len(shells.Distances))
	for pair := range c.pairs() {
		shell := shells.Of(int(pair.j), int(pair.k))
		byShell[shell] = append(byShell[shell], pair)
	}
	return byShell
}

func totalCount(pairs []weightedPair) float64 {
	total := 0.0
	for _, pair := range pairs {
		total += float64(pair.count)
	}
	return total
}

// PairsAt returns the number of pairs of sites at a distance, counted from 1.
func (m *Model) PairsAt(shell int) int { return int(totalCount(m.alike().byShell()[shell])) }

// DistinctPairs returns the number of pairs of sites that [Model.FewestTerms] lists for all distances.
func (m *Model) DistinctPairs() int { return m.alike().pairCount() }
