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
package noise
