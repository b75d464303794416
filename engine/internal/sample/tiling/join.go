package tiling

import (
	"cmp"
	"container/heap"
	"slices"
)

// A joint is two groups of sites, each named by its first site, and Σ J² between them.
type joint struct {
	groups [2]int
	sites  int // in both, when the joint was found
	square float64
}

// joints is a heap with the strongest on top. Among equals, that which makes the smaller group comes first, so that
// a square lattice gets squares and not strips.
type joints []joint

func (h joints) Len() int      { return len(h) }
func (h joints) Swap(i, k int) { h[i], h[k] = h[k], h[i] }
func (h joints) Less(i, k int) bool {
	a, b := h[i], h[k]
	return cmp.Or(cmp.Compare(b.square, a.square), a.sites-b.sites, slices.Compare(a.groups[:], b.groups[:])) < 0
}

// Push and Pop have the signatures that container/heap asks for.
func (h *joints) Push(j any) { *h = append(*h, j.(joint)) }
func (h *joints) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// join starts from single sites, and joins the groups with the largest Σ J² between them for as long as they fit.
func (g *Graph) join(mostSites int) [][]int {
	groups := make([][]int, len(g.links))
	groupOf := make([]int, len(g.links))
	for site := range groups {
		groups[site] = []int{site}
		groupOf[site] = site
	}
	sitesIn := func(j joint) int { return len(groups[j.groups[0]]) + len(groups[j.groups[1]]) }

	var waiting joints
	offer := func(group int) {
		for _, j := range g.jointsOf(group, groups[group], groupOf) {
			j.sites = sitesIn(j)
			if j.sites <= mostSites {
				heap.Push(&waiting, j)
			}
		}
	}
	for group := range groups {
		offer(group)
	}

	for len(waiting) > 0 {
		j := waiting[0]
		heap.Pop(&waiting)
		kept, gone := min(j.groups[0], j.groups[1]), max(j.groups[0], j.groups[1])
		if groups[kept] == nil || groups[gone] == nil || sitesIn(j) != j.sites { // either has joined another since
			continue
		}
		for _, site := range groups[gone] {
			groupOf[site] = kept
		}
		groups[kept] = append(groups[kept], groups[gone]...)
		groups[gone] = nil
		offer(kept)
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
}

// jointsOf returns those from a group to each of the others that it is coupled to.
func (g *Graph) jointsOf(group int, sites, groupOf []int) []joint {
	var found []joint
	for _, site := range sites {
		for _, l := range g.links[site] {
			ends := [2]int{group, groupOf[l.partner]}
			at := slices.IndexFunc(found, func(j joint) bool { return j.groups == ends })
			switch {
			case ends[1] == group:
			case at >= 0:
				found[at].square += l.square
			default:
				found = append(found, joint{groups: ends, square: l.square})
			}
		}
	}
	return found
}
