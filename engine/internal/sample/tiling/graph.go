package tiling

import (
	"iter"
	"math"
	"slices"

	"weiss/engine/internal/model/geometry"
)

// A Graph holds each site's strongest couplings. It is read-only.
type Graph struct {
	lattice  geometry.Lattice
	links    [][]link  // of each site, the strongest first
	unlisted []float64 // Σ J² of each site's weaker couplings
}

type link struct {
	partner int
	square  float64 // Σ J² over the sets of couplings
}

// mostLinks covers a site's nearest and next-nearest neighbours on the cubic lattice.
const mostLinks = 18

// Couplings is a set of them.
type Couplings interface {
	// All yields each coupled pair of sites once, with its J.
	All() iter.Seq2[[2]int, float64]
	// Largest returns the largest |J|.
	Largest() float64
}

// NewGraph adds up the squares of the couplings in some sets.
func NewGraph(g geometry.Geometry, sets []Couplings) *Graph {
	// A round guess. Couplings below this share of their set's largest join no sites: power laws have millions.
	const negligibleShare = 0.01
	graph := &Graph{lattice: g.Lattice, links: make([][]link, g.Sites), unlisted: make([]float64, g.Sites)}
	for _, couplings := range sets {
		least := negligibleShare * couplings.Largest()
		for pair, j := range couplings.All() {
			for end, site := range pair {
				links := graph.links[site]
				isOutdone := len(links) == mostLinks && float64(len(sets))*j*j <= links[mostLinks-1].square
				if math.Abs(j) <= least || isOutdone {
					graph.unlisted[site] += j * j
				} else {
					graph.add(site, link{partner: pair[1-end], square: j * j})
				}
			}
		}
	}
	return graph
}

func (g *Graph) add(site int, added link) {
	links := g.links[site]
	at := slices.IndexFunc(links, func(l link) bool { return l.partner == added.partner })
	if at >= 0 {
		links[at].square += added.square
	} else {
		at = len(links)
		links = append(links, added)
	}
	for ; at > 0 && links[at].square > links[at-1].square; at-- {
		links[at], links[at-1] = links[at-1], links[at]
	}

	if len(links) > mostLinks {
		g.unlisted[site] += links[mostLinks].square
		links = links[:mostLinks]
	}
	g.links[site] = links
}
