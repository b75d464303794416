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
//
// # Small Loschmidt amplitudes
//
// loschmidt is nan where rounding would spoil its sixth decimal. That is always so at a true zero of the amplitude,
// and otherwise depends on the method:
//
//   - Whole state: Where the amplitude is below 10⁻⁹.
//   - One large spin: Where λ is above 1.25 and the further digits would take over 10 s and over eight times the
//     estimate.
//   - Free fermions on a chain: Where two computations with different rounding differ by over 10⁻⁷. A small amplitude
//     alone does not cause that, but a domain wall does from about Jt = 25, and so do some rows of an open XY chain
//     from neel.
//   - Free fermions on a ring: Nowhere.
//
// # How it solves them
//
// Whole state. weiss evolves the state vector, within the subspace that the symmetries leave. It uses those
// translations, reflections and swaps of equal axes, with or without the global spin flip, that keep H at all times
// and the start up to a sign. The periodic 5×5 from cat has 400, which leave 86,056 of its 2²⁵ states. No matrix is
// stored, and observables need not be symmetric. Where the symmetries keep a few sites among themselves, as they do
// the corners of an open box, only the other sites are reduced. The state is then held in blocks of 256 amplitudes,
// which share one look-up and are read in long runs.
//
// There is no time-step to choose. Steps end at every point of a schedule, so a pulse, a steep ramp or a jump costs
// one step more. Between points, a constant H is propagated by a Chebyshev series and a linear one by a Taylor
// series, each summed until its terms are below 10⁻¹⁵. A formula becomes straight pieces that end at the rows, which
// keeps a driven spin within 10⁻⁷ of Rabi's solution over 24 periods.
//
// One large spin. A state that is symmetric in all sites has N + 1 amplitudes, which are propagated in the same way.
// The Loschmidt amplitude can be as small as e⁻¹⁵⁰⁰, so rows where it is below 10⁻⁵ are computed again in long
// integers, with enough digits for λ up to 1.25. Rows that turn out to need more get twice the digits, and so on. The
// estimate counts only the first of those passes.
//
// Free fermions on a chain. After the Jordan–Wigner transformation the state is a 2N×N matrix of orbitals, propagated
// in the same way. A start without definite parity takes one extra site at the end. A product of spins is a Pfaffian,
// whose cost grows as the cube of the distance that the product spans, and λ comes from a determinant.
//
// Free fermions on a ring. Each pair of momenta ±k is a two-level system, and λ is a sum of their logarithms.
//
// Closed form. All terms commute, so a flipped spin only gathers a phase from its neighbours. From plus with Z
// neighbours this is Mx = ½ cos^Z(Jt/2). The cost doubles with each x or y factor in a product.
//
// # The infinite lattice
//
// This is the linked-cluster expansion in rectangles (Richter, Heitmann and Steinigeweg, SciPost Phys. 9, 031). Let
// P(a, b) be the sum of an observable over an open a×b box, solved exactly, and zero if a side is below 1. The box's
// weight is the second difference of P along each axis, and the value per site at order n is the sum of the weights
// with a + b ≤ n. Chains and cubes are alike. An alternating start is averaged over its two placings in each box. For
// a correlator, P is the sum of its connected part over the box's pairs at one distance.
//
// weiss works through the orders on all cores, and stops at the first of these:
//
//   - The --time-limit is up, by default after 20 s. An order that is clearly too slow is given up early, and weiss
//     suggests a limit that would allow it.
//   - The next order has a box whose states do not fit in 1 GB. The last orders that fit have the boxes 4×6 and 5×5
//     in two dimensions, 2×3×4 and 3×3×3 in three, and chains of 23 to 25 sites, depending on their symmetry.
//   - Two orders in a row change nothing, to 10⁻⁸.
//
// Ctrl-C prints the last complete order. Since the order depends on the machine's speed, the # lines record it. A
// costly order is followed only a little past the time at which the one before failed, so a long t-max costs little.
// Dense rows and ramps cost several times more.
//
// A value's error is its change from the order before. Since two orders can cross by chance, weiss takes the largest
// change at this or any earlier time, also between rows that lie far apart, and never less than 10⁻⁸. All distances
// of a correlator share the largest change at any of them. That also covers the distances that no box reaches yet,
// whose value is 0.
//
// This is an estimate and not a bound.
//
// # Checks
//
// Since these solutions are the yardstick for the sampling, they are themselves held against independent results:
//
//   - The tables in engine/testdata/exact, which have eight decimals; qutip-table there makes more: 1.3·10⁻⁸.
//   - The other methods against the whole state, for random products and kinked schedules: under 10⁻¹¹.
//   - squeezing against Kitagawa and Ueda's one-axis twisting of 80 and 1500 spins: under 10⁻⁹.
//   - λ of a large spin against its eigenvectors in 90 digits, down to an amplitude of e⁻¹¹¹: under 10⁻¹¹.
//   - The XX chain against Bessel functions, from a domain wall and from neel, and λ of 200 sites against closed
//     forms: under 10⁻¹⁰.
//   - --infinite, with its correlators, against free fermions, the XX chain from neel, ½ cos^Z(Jt/2), and periodic
//     lattices early on: within its errors.
//   - R. Kaneko's exact diagonalization: five quenches of 16 spins: 2·10⁻¹⁰.
//   - tNQG's ring of 40, in Mx to Jt = 400: 2.1·10⁻⁵.
//   - tNQG's periodic 6×6 against --infinite, at Γ = 1.52 and 2.5, to Jt = 0.8: 4·10⁻⁶, the size of wrapping round a
//     ring of 6.
//
// The ring's difference lies in that file: the textbook sum over modes agrees with weiss exact to 10⁻¹⁴. go test
// ./engine/exact runs the first six rows, the 5×5 table only to t = 0.6; its benchmark checks all of it. The others
// need those projects' data, which are not distributed here, in a folder with kaneko/ (converted to CSV) and tnqg/:
//
//	WEISS_PUBLIC_DATA=path/to/folder go test -v -run Public ./engine/exact
package exact
