// Package noise draws Gaussian fields whose covariance, without conjugation, is the couplings:
//
//	φ = O·w,   O Oᵀ = J,   w white.
//
// [Split] sorts a model's couplings into [Channel]s that commute, and [Channel.Factor] finds each one's O as tables
// for package kernel. Each goroutine then takes a [Source] to draw φ, and a [Field] to find J·m. A [Key] names the
// random streams.
//
// Start with channel.go and then factor.go, which picks a way to factor J. cost.go says when a torus is quicker.
//
//	bond noise                      one complex noise on each bond        factor.go
//	any graph                       O = V√Λ, diagonalised numerically     graph.go
//	neighbours on a square lattice  V is a product of known waves         lattice.go
//	couplings that follow distance  V is waves, and then small blocks     rule.go, axis.go, stage.go
//	either, on a large lattice      V is a fast Fourier transform         torus.go, fourier.go
//	equal couplings of all pairs    one mode, and white noise             uniform.go
//
// tiles.go leaves out the couplings inside tiles. All ways write their tables through the mixer of mixer.go and
// pass.go. Those do not use gonum's FFT or its matrix products, which take float64 for one trajectory at a time, where
// a kernel takes float32 for 16.
//
// # The cost of long range
//
//   - On more than 256 sites of a lattice: About ln N, by fast Fourier transforms. A power law's open axes are padded
//     to twice their length, which doubles the work for each.
//   - All to all, on more than 256 sites: A constant.
//   - On fewer sites, or where a periodic side has a prime factor above 31: The sum of the periodic sides, plus the
//     size of a *block*: the sites of a cell, times about half of each open side.
//   - On positions or edges: The sites that the couplings join into one cluster, up to 1024.
//
// Blocks and clusters are diagonalised first, which takes seconds for the largest. Past a limit, weiss refuses the
// quench at once. noise = "bond" has no such limit, but takes at most 100,000 pairs and breaks down sooner.
//
// go test ./engine/internal/sample/noise -run - -bench PowerLaw gives the cost per site against the size, and go test
// ./engine -run - -bench LongRangeStart the cost of starting.
package noise
