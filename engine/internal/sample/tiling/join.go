package tiling

import (
	"cmp"
	"slices"
)

// A joint is two groups of sites, each named by its first site, and Σ J² between them.
type joint struct {
	groups [2]int
	square float64
}

// join starts from single sites, and joins the groups with the largest Σ J² between them for as long as they fit.
// Among equal joints it makes the smaller group first, so that a square lattice gets squares and not strips.
func (g *Graph) join(mostSites int) [][]int {
	groups := make([][]int, len(g.links))
	groupOf := make([]int, len(g.links))
	best := make([]joint, len(g.links)) // of each group
	for site := range groups {
		groups[site] = []int{site}
		groupOf[site] = site
	}
	size := func(j joint) int { return len(groups[j.groups[0]]) + len(groups[j.groups[1]]) }
	order := func(a, b joint) int {
		if a.square != b.square {
			return cmp.Compare(b.square, a.square)
		}
		return cmp.Compare(size(a), size(b))
	}
	findBest := func(group int) {
		best[group] = joint{}
		for _, j := range g.jointsOf(group, groups[group], groupOf) {
			if size(j) <= mostSites && order(j, best[group]) < 0 {
				best[group] = j
			}
		}
	}
	for group := range groups {
		findBest(group)
	}

	for {
		next := slices.MinFunc(best, order)
		if next.square == 0 {
			return slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
		}
		kept, gone := min(next.groups[0], next.groups[1]), max(next.groups[0], next.groups[1])
		for _, site := range groups[gone] {
			groupOf[site] = kept
		}
		groups[kept] = append(groups[kept], groups[gone]...)
		groups[gone] = nil

		for _, j := range g.jointsOf(kept, groups[kept], groupOf) {
			findBest(j.groups[1])
		}
		for group, j := range best { // a link may be listed at one end only
			if j.square > 0 && (slices.Contains(j.groups[:], kept) || slices.Contains(j.groups[:], gone)) {
				findBest(group)
			}
		}
		findBest(kept)
	}
}

// jointsOf returns those from a group to each of the others that it is coupled to.
func (g *Graph) jointsOf(group int, sites, groupOf []int) []joint {
	var joints []joint
	for _, site := range sites {
		for _, l := range g.links[site] {
			ends := [2]int{group, groupOf[l.partner]}
			at := slices.IndexFunc(joints, func(j joint) bool { return j.groups == ends })
			switch {
			case ends[1] == group:
			case at >= 0:
				joints[at].square += l.square
			default:
				joints = append(joints, joint{groups: ends, square: l.square})
			}
		}
	}
	return joints
}
