package tiling

import (
	"iter"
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

// NewGraph takes sets of couplings, each of which yields a pair of sites once with its J.
func NewGraph(g geometry.Geometry, sets []iter.Seq2[[2]int, float64]) *Graph {
	graph := &Graph{lattice: g.Lattice, links: make([][]link, g.Sites), unlisted: make([]float64, g.Sites)}
	for _, couplings := range sets {
		for pair, j := range couplings {
			graph.add(pair[0], link{partner: pair[1], square: j * j})
			graph.add(pair[1], link{partner: pair[0], square: j * j})
		}
	}
	return graph
}

func (g *Graph) add(site int, added link) {
	links := g.links[site]
	const negligibleShare = 0.01 // of the weakest link: a sum of such couplings is not worth the search for a partner
	if len(links) == mostLinks && added.square < negligibleShare*links[mostLinks-1].square {
		g.unlisted[site] += added.square
		return
	}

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
