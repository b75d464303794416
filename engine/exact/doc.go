// Package exact solves a quench without sampling, where its size or its form allows. Settings go in, of which it reads
// the model, the start, the times and the observables, and a [Table] comes out.
//
// [Solve] takes the quickest solver that applies, and [Estimate] gives its cost or its refusal beforehand.
// [SolveInfinite] approaches the infinite lattice through such solutions.
//
// # The solvers
//
// Each has a file that opens with its formula, and any further files begin with the same name.
//
//   - whole_state.go evolves any model of up to 20 spins, and up to 30 where its symmetries leave about 10⁶ states.
//   - large_spin.go takes equal couplings of all pairs, with uniform fields and start, at any size, as one large spin.
//   - chain.go takes XX, XY and transverse Ising chains of up to 2048 sites as free fermions, if they are open and
//     start from a product state, or start from a state of definite parity.
//   - ring.go takes the Ising ring from plus or cat at any length, as free fermions of definite momenta.
//   - commuting.go takes any model with terms along z alone at any size, in closed form, except for the Loschmidt rate.
//   - infinite.go combines the solutions of small open boxes into that of the infinite lattice.
//
// # What they share
//
// Start reading at [Solve]. The settings become a problem (problem.go), whose H is linear in time between the kinks of
// its schedules (drive.go). Each solver that applies offers its cost, and choose.go takes the least. The first four
// solvers all come down to i dv/dt = H(t)·v for some vector v: evolve.go takes that from row to row, and propagator.go
// sums the series of one step, so there is no error from a time-step. Both kinds of free fermions find their
// observables by majorana.go and pfaffian.go.
//
// The Loschmidt rate is λ = −ln|⟨ψ(0)|ψ(t)⟩|²/N, and "echo" stands for that overlap, which can be far smaller than the
// rounding of float64. Each solver gives NaN where rounding would spoil the sixth decimal of λ.
//
// Costs are in nanoseconds on one core, and rough. They rank the solvers, weigh the progress and refuse what would take
// days.
package exact
