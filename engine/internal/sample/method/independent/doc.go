// Package independent samples bras and kets that evolve apart, around the resolved or the averaged Weiss field or
// none. It takes a run's setup, and gives the norm, any operators, and the Loschmidt rate λ in each row.
//
// A trajectory is a weighted product state whose mean is the quantum state, and package sde evolves it. So
// ⟨ψ|O|ψ⟩ is the mean of ⟨bra|O|ket⟩ over pairs of different trajectories. The three estimators differ in which
// pairs they take:
//
//   - pairs, the paper's: each ket meets one bra.
//   - blocks: each ket meets up to all the bras of its chunk, and operators are divided by the norm.
//   - state: each batch sums its trajectories into one vector, and the vectors of different batches meet.
//
// Start reading at sampler.go. It measures in passes (pass.go), each of which is one sweep of a kernel over the
// pairs (pairs.go), or else adds to the whole state (state.go). echo.go gives the Loschmidt amplitude, and read.go
// turns the sums into values with errors. effort.go decides how many bras a ket meets, and defaults.go chooses the
// estimator and the block. Their constants change the cost and the noise, never the mean; one whose comment names no
// measurement is a round guess. survey.go and trace.go show single trajectories, for the paper's figures.
package independent
