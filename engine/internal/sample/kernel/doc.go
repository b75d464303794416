// Package kernel holds the inner loops, in assembly for each kind of processor and in plain Go.
//
// A [Vec] holds one number for each of 16 trajectories, so a kernel does to all 16 what scalar code would do to one.
// A kernel takes slices with an element for each site, and tables that its caller has worked out. It allocates
// nothing, and knows nothing of models or settings.
//
// Start with [Tier], which lists the kernels and their arguments. Each has a twin in plain Go, which gives its
// formula, which the tests compare it with, and which runs on processors without vector code:
//
//	twin_noise.go    normals, and the linear maps that correlate them
//	twin_fourier.go  the fast Fourier transform, for those maps on large lattices
//	twin_split.go    the split step of a ket
//	twin_heun.go     the paper's disentangled equations
//	twin_paired.go   the split step of a bra and a ket together
//	twin_tile.go     the same for a tile of several sites
//	twin_wigner.go   the precession of classical spins
//	twin_guided.go   the split step of a ket that is steered towards a bra
//	twin_weight.go   moving the lengths of spinors into the weight
//	twin_measure.go  matrix elements between bras and kets
//
// The assembly and routines_*.go are written by the program in _gen. To add a kernel, give it a field in Tier, a twin
// in tierGo, a description in _gen and a test that compares them.
//
// # Conventions
//
// A complex number for each site, such as its noise p + iq, is often a []Vec with the real part at 2·site and the
// imaginary part after it. Tables are []int32, and hold counts, [Offset]s and [Coefficient]s.
package kernel

//go:generate go run -C _gen .
