package measure

import (
	"iter"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/method/paired/tiles"
)

// A termWriter writes operators in terms of the [factors]. Spins of one tile are entangled, so their product is a
// factor of its own: a joint.
type termWriter struct {
	*model.Model
	observer    *tiles.Observer // nil for single spins
	isClassical bool
}

// withJoints replaces each term's spins that share a tile by their joint.
func (w termWriter) withJoints(terms []spin.Term) []spin.Term {
	if w.observer == nil {
		return terms
	}
	joined := make([]spin.Term, len(terms))
	for i, term := range terms {
		joined[i].Coeff = term.Coeff
		for rest := term.Factors; len(rest) > 0; {
			var together, others []spin.Factor
			for _, factor := range rest {
				if w.observer.TileOf[factor.Site] == w.observer.TileOf[rest[0].Site] {
					together = append(together, factor)
				} else {
					others = append(others, factor)
				}
			}
			joined[i].Factors = append(joined[i].Factors, w.joint(together)...)
			rest = others
		}
	}
	return joined
}

func (w termWriter) joint(together []spin.Factor) []spin.Factor {
	if len(together) == 1 {
		return together
	}
	number, lacksI := w.observer.Joint(together)
	if lacksI {
		return []spin.Factor{jointFactor(w.Model, number), imaginaryUnit(w.Model)}
	}
	return []spin.Factor{jointFactor(w.Model, number)}
}

// pairsInTiles yields the ordered pairs of different sites that share a tile.
func (w termWriter) pairsInTiles() iter.Seq2[int, int] {
	return func(yield func(j, k int) bool) {
		if w.observer == nil {
			return
		}
		for _, sites := range w.observer.Tiles {
			for _, j := range sites {
				for _, k := range sites {
					if j != k && !yield(j, k) {
						return
					}
				}
			}
		}
	}
}

// connected returns what Σ_{j≠k} coeff(j, k)·Sᵃ_j·Sᵇ_k lacks if each product is taken as that of its spins' values.
func (w termWriter) connected(axes [2]spin.Axis, coeff func(j, k int) float64) (terms []spin.Term) {
	for j, k := range w.pairsInTiles() {
		c := coeff(j, k)
		if axes[0] == axes[1] { // both orders are one term
			c *= 2
		}
		if c == 0 || axes[0] == axes[1] && j > k {
			continue
		}
		pair := []spin.Factor{{Site: j, Axis: axes[0]}, {Site: k, Axis: axes[1]}}
		terms = append(terms, spin.Term{Coeff: c, Factors: w.joint(pair)}, spin.Term{Coeff: -c, Factors: pair})
	}
	return terms
}
