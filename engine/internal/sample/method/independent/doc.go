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
//
// # Estimators of the fast method
//
// With the paper's three fields, bras and kets are sampled apart. The fast method then gets more from them than one
// pair each.
//
// All pairs in a block (--estimator blocks, method/independent/sampler.go). B bras and B kets give B² pairs, and a
// pair costs a fifth of a step. The best B grows with the weights, so early rows use few pairs and late ones the
// whole block (method/independent/effort.go).
//
// The whole state (--estimator state, method/independent/state.go). Up to 16 sites, each batch sums its trajectories
// into one vector, projected on the symmetries that the Hamiltonian and the start share (sector/). Products of
// different batches then hold nearly every pair of the run. auto takes it up to 12 sites, and up to 16 if t-max·Σ|J|
// is 80 or more, where blocks would break down; in both cases only if the sums stay small.
//
// Division by the norm. blocks and state report ⟨O⟩/⟨ψ|ψ⟩, which cancels most of the noise.
//
// Meeting in the middle (method/independent/echo.go). The Loschmidt amplitude is ⟨U(t/2)†ψ₀|U(t/2)ψ₀⟩, over all pairs
// in a block, so trajectories need to last only half as long. If the Hamiltonian varies in time it is a mean over
// single trajectories instead.
//
// The cat state. If H commutes with the global spin flip, only the all-down branch is evolved, and the other is its
// mirror image. This holds in both methods.
package independent
