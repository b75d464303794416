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
//
// # Speed
//
// On an AMD EPYC (Zen 5), by:
//
//	go test ./engine/internal/sample/kernel -run '^$' -bench Kernel/avx512
//
// Outer does nothing but multiply-adds of 16 lanes, and stands for the core's peak. Additions, logic and divisions
// are not counted, so kernels that need many of them look less busy than they are.
//
// By kernel, with ns per site and trajectory, or pair; 10⁹ multiplies a second; of the peak:
//
//   - Outer: 0.15; 108; 100%.
//   - Normals: 0.17; 65; 61%.
//   - Fold4: 0.09; 50; 47%.
//   - Sparse: 0.14; 30; 27%.
//   - Ring7: 0.04; 62; 58%.
//   - Kick4: 0.26; 86; 80%.
//   - RotateSpinsAboutX: 0.14; 87; 81%.
//   - RotateSpins: 0.24; 101; 94%.
//   - PairedKick4: 1.23.
//   - RotateBlochAboutX: 0.18.
//   - CentreMeans: 0.08.
//   - TileFactors: 0.50.
//   - PhaseTile: 0.78; 109; 101%.
//   - TurnTileAboutX2: 4.5; 113; 105%.
//   - TurnTile2: 10.8; 119; 110%.
//   - TileMeans: 1.2; 37; 34%.
//   - DriveInOrder: 0.10; 80; 74%.
//   - HeunAlongZ: 0.54; 78; 72%.
//   - Renormalize: 0.12; 34; 32%.
//   - Project: 0.42; 82; 76%.
//   - OverlapAll: 0.13; 67; 62%.
//   - MagnetizeAll: 0.19; 80; 74%.
//   - CorrelateAll: 0.30; 102; 94%.
//
// A split step is Normals, Ring7 four times, Kick4 and RotateSpinsAboutX. The paired field has PairedKick4 and
// RotateBlochAboutX in place of the last two, and a Heun step has Gather, DriveInOrder and HeunAlongZ. Tiles take
// TileFactors to TileMeans in place of the paired field's two. They are timed on six sites, and can pass 100% since
// they load less than Outer. With the resolved field each row takes a Project, and each pair a MagnetizeAll, an
// OverlapAll or a CorrelateAll.
//
// # Precision
//
// Spinors are float32, since sampling noise dwarfs their rounding. A weight is a float32 mantissa with a separate
// power of two, so it cannot overflow on any lattice. Sums are float64. Rounding shows only where there is no noise
// at all: with J = 0 the norm is off by about 10⁻⁷·N·√steps, which its error bar shows only with tiles. Those of the
// observables allow 3·10⁻⁸ of their range for each step, and with pairs for the norm's drift too. In a row without
// noise they allow up to 3·10⁻⁵ for the sum over the sites. Over millions of steps it can drift by percents; the rule
// of trust sees that, and division by the norm cancels it. The row at t = 0 is computed exactly.
package kernel

//go:generate go run -C _gen .
