// Package sde evolves trajectories: weighted product states whose mean is the quantum state,
//
//	|ψ(t)⟩ = E[ W ⊗_j |ψ_j⟩ ].
//
// A [System] says what to evolve, and how. An [Ensemble] takes that and a key for its noise, and advances groups of
// kernel.Lanes trajectories from row to row. A [View] turns them into a [Sample] of normalised states with weights,
// which is what the estimators measure:
//
//	ensemble := NewEnsemble(system)
//	view := ensemble.NewView(Plain)
//	ensemble.Reset(key, groups)
//	ensemble.Advance(cell, proceed)
//	view.Take(&sample, groups)
//
// Start with Advance in ensemble.go, and then read a scheme: split.go for the default, or heun.go for the paper's.
// weiss.go supplies their Weiss field m. The arithmetic of a step is in package kernel.
package sde
