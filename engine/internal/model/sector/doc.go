// Package sector finds the symmetries of a quench, and works in the subspace that the state never leaves.
//
// A symmetry g is a permutation of the sites, with or without the spin flip Πσˣ, that keeps H at all times and
// multiplies the start by sign(g) = ±1. The sector is the range of the projector
//
//	P = Σ_g sign(g)·g / |G|.
//
// A model goes in. Out come the start as a vector in the sector, and any sum of spin products as an operator on such
// vectors. No matrix is stored. Start reading at [Symmetries], whose [Group] gives the size of the sector without
// listing it. There are then two ways to hold a vector:
//
//   - A [Basis] has one amplitude for each orbit of states, and an [Operator] acts on it. It suits the many symmetries
//     of a periodic lattice.
//   - [Blocks] reduce only some of the sites to orbits, and a [BlockOperator] acts on them. They suit open boxes.
//
// Throughout, a state is an eigenstate of every σᶻ, written as a uint32 in which bit j is site j and 1 is up.
// A set of sites is written in the same way.
//
// # What run files depend on
//
// The state estimator saves vectors in a [Basis], together with the [Group.Table] that it was made from. So the search
// for symmetries may change, but these may not: the bits of a state, the rows of the table, the order of the basis
// vectors, and their signs. [Blocks] are never saved.
package sector
