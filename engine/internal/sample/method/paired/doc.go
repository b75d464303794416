// Package paired evolves a bra and a ket together, and resolves the Weiss field from both. The weight's noise then
// cancels to first order, so the reach hardly shrinks with the lattice. docs/method.md has the sources.
//
// A sample, or pair, is a complex weight W and a complex Bloch vector r = (x, y, z) on each site. It counts as two
// trajectories. (The setting estimator = pairs is another thing, which joins independent bras and kets.) Its mean is
// the density matrix:
//
//	ρ = E[W ⊗ (1 + r·σ)/2]
//
// So the norm is Re E[W], and a product of spins on different sites is Re E[W Π r/2] over the norm.
//
// # A step
//
// The fields rotate each r exactly. Between those rotations, each channel of couplings gives a kick. Take a step Δ
// of H = −½ Σ J_jk Sᶻ_j Sᶻ_k with J = V Λ Vᵀ, and u = √(Δ/2)·(w₁ + i·w₂) from two normal draws on each mode. Then on
// each site
//
//	m = z/2, shortened to |m| ≤ 0.7                   the Weiss field
//	η = a·V|Λ|^½·u                                    tilts each spin along z
//	m ← m + (¼ − m²)·η/2                              centres it in the kick
//	θ = V·sgn(Λ)|Λ|^½·u*/a + Δ·J·m                    turns it about z
//	T = cosh(η/2) + z·sinh(η/2)
//	z ← (z·cosh(η/2) + sinh(η/2))/T
//	(x, y) ← (x·cos θ + y·sin θ, y·cos θ − x·sin θ)/T
//	W ← W·Π T·exp(−η·m)
//
// As ln T = η·z/2 + η²·(1 − z²)/8 + …, the factor exp(−η·m) cancels the weight's noise to second order. Any gauge a
// gives the same mean. So does any m that is a polynomial in η, since it shifts u* by a function of u alone.
//
// The gauge shares the noise between η, which reaches the weight at once, and θ, which reaches it only after the
// fields have turned x and y into z.
//
// With tiles, small groups of sites each keep a whole ket and bra, and J is only the couplings between them.
// Less noise is left, so the run reaches further. Package tiles has those formulas.
//
// As in the paper, γ is ln|W|, and ν_j = Σ_k |Λ_k|·V_jk² is the noise's variance on site j in unit time.
//
// # Reading order
//
// paired.go is the [method.Method], and system.go finds its tiles. Its sampler (sampler.go) has an evolver advance
// groups of 16 pairs (evolve.go, with the numbers of each step in tables.go), which are single spins (singles.go) or
// tiles (tiled.go). At each row a measurer finds the weights and the operators' values (measure.go), which the
// sampler adds up. tails.go watches for heavy tails.
//
// Before a run, a [Tuner] (tune.go) searches among candidates (candidate.go, options.go) for the tiles, the gauge
// and the step. It tries each (trial.go) in a short pilot run (pilot.go).
//
// # What sets the variance
//
//   - The gauge a shares the noise between the weight and the phase. It is the gauge setting, a number or a schedule.
//     A gauge that falls in a straight line reaches about an eighth further than the best constant one, since early
//     noise in θ has long to turn into z and reach the weight.
//   - Centring. With m = m₀, each kick would leave η²(1 − z²)/8 in ln W, and large lattices would need very short
//     steps. The term in η cancels that. It keeps the mean exact, since it shifts u* by a function of u alone.
//     Settings with a gauge and no tile go without it, and so draw the pairs that they drew in the second release.
//     tile = 1 gives single spins with it.
//   - Antithetic noise. Two pairs share each draw, as u and i·u. That halves its cost and cancels the terms in u²,
//     the largest at early times. Larger sets of phases did worse.
//
// # Choosing tiles
//
// tile is the most sites in a tile. weiss tries boxes of cells, and also joins the groups with the largest Σ J²
// between them, again and again. It takes the way that leaves the least noise on the noisiest sites (tiling/). The
// pilots try 2, 4, 6 and 8, up to half of the sites. Those take about 1.6, 2, 5 and 20 times as long as single spins.
//
//   - Chains, and uneven couplings: Larger tiles go on gaining.
//   - Up to 12 sites: A tile of all the sites has no noise, and reaches any time. weiss exact is quicker.
//   - Square lattices: 2×2 gives most of the gain. An odd side needs tile = 6, so that no strip is left.
//   - Cubic lattices: tile = 8 gives 2×2×2, which reaches a little further than 4.
//   - All to all, or slowly falling couplings: Little of the noise fits in a tile.
//   - Triangular lattices and power laws: The tiles stay coupled as a whole. Above 256 sites the pilots take only
//     equal boxes, which must divide the sides, and above 1024 so does tile.
package paired
