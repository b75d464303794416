package model

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// classes sorts the sites into sets that the symmetries of the quench map onto each other, so that
// the first of each stands for the rest in a mean over pairs.
type classes struct {
	of          []int // by site
	first, size []int // by class
	byShell     func() [][]weightedPair
}

// A weightedPair stands for so many pairs of sites.
type weightedPair struct {
	j, k  int16
	count float32
}

// symmetricClasses takes a model whose couplings depend on nothing but distance.
func (m *Model) symmetricClasses() *classes {
	kinds := make([]string, m.Sites)
	for site := range kinds {
		for _, branch := range m.Start {
			kinds[site] += fmt.Sprint(branch.Spins[site])
		}
	}
	for _, field := range m.Fields {
		factor := field.Factors[0]
		kinds[factor.Site] += fmt.Sprint(factor.Axis, field.Weight, field.Strength[0])
		if len(field.Strength) > 1 {
			kinds[factor.Site] += fmt.Sprintf("%p", field.Key())
		}
	}
	return m.newClasses(slices.DeleteFunc(m.Symmetries(), func(move func(int) int) bool {
		for site, kind := range kinds {
			if kinds[move(site)] != kind {
				return true
			}
		}
		return false
	}))
}

func (m *Model) newClasses(symmetries []func(site int) int) *classes {
	c := &classes{of: slices.Repeat([]int{-1}, m.Sites)}
	for site := range c.of {
		if c.of[site] >= 0 {
			continue
		}
		c.of[site] = len(c.first)
		members := []int{site}
		for i := 0; i < len(members); i++ {
			for _, move := range symmetries {
				if image := move(members[i]); c.of[image] < 0 {
					c.of[image], members = c.of[site], append(members, image)
				}
			}
		}
		c.first, c.size = append(c.first, site), append(c.size, len(members))
	}
	c.byShell = sync.OnceValue(func() [][]weightedPair {
		shells := m.Shells()
		lists := make([][]weightedPair, 1+len(shells.Distances))
		for pair := range c.pairs() {
			shell := shells.Of(int(pair.j), int(pair.k))
			lists[shell] = append(lists[shell], pair)
		}
		return lists
	})
	return c
}

// pairs yields those that stand for all pairs of sites.
func (c *classes) pairs() iter.Seq[weightedPair] {
	return func(yield func(weightedPair) bool) {
		for class, j := range c.first {
			for k := j + 1; k < len(c.of); k++ {
				count := float32(c.size[class])
				if c.of[k] == class {
					count /= 2
				}
				if c.of[k] >= class && !yield(weightedPair{int16(j), int16(k), count}) {
					return
				}
			}
		}
	}
}

// pairCount returns how many pairs yields.
func (c *classes) pairCount() (count int) {
	left := len(c.of)
	for _, size := range c.size {
		count, left = count+left-1, left-size
	}
	return count
}

func totalCount(pairs []weightedPair) (total float64) {
	for _, pair := range pairs {
		total += float64(pair.count)
	}
	return total
}

// pairTerms yields the terms of pairs_ab, which is Σ_{j≠k} SᵃSᵇ/N, or of pairs_ab_d, the mean of SᵃSᵇ at
// the distance d. Their factors are valid until the next.
func (m *Model) pairTerms(name observable.Name, c *classes) iter.Seq[spin.Term] {
	pairs, scale := c.pairs(), 2*m.Unit*m.Unit/float64(m.Sites)
	if name.Shell > 0 {
		list := c.byShell()[name.Shell]
		pairs, scale = slices.Values(list), m.Unit*m.Unit/totalCount(list)
	}
	orders := [][2]spin.Axis{name.Axes}
	if name.Axes[0] != name.Axes[1] {
		orders = append(orders, [2]spin.Axis{name.Axes[1], name.Axes[0]})
	}
	return func(yield func(spin.Term) bool) {
		factors := make([]spin.Factor, 2)
		for pair := range pairs {
			for _, axes := range orders {
				factors[0], factors[1] = spin.Factor{Site: int(pair.j), Axis: axes[0]}, spin.Factor{Site: int(pair.k), Axis: axes[1]}
				if !yield(spin.Term{Coeff: scale * float64(pair.count) / float64(len(orders)), Factors: factors}) {
					return
				}
			}
		}
	}
}

// PairsAt returns the number of pairs of sites at a distance, counted from 1.
func (m *Model) PairsAt(shell int) int { return int(totalCount(m.alike().byShell()[shell])) }

// DistinctPairs returns the number of pairs of sites that [Model.FewestTerms] lists for all distances.
func (m *Model) DistinctPairs() int { return m.alike().pairCount() }
