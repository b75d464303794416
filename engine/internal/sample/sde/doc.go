// Package sde evolves trajectories: weighted product states whose mean is the quantum state,
//
//	|ψ(t)⟩ = E[ W ⊗_j |ψ_j⟩ ].
//
// A [System] says what to evolve, and how. An [Ensemble] takes that and a key for its noise, and advances groups of
// kernel.Lanes trajectories from row to row. A [View] turns them into a [Sample] of normalised states with weights,
// which is what the estimators measure:
//
//	ensemble := NewEnsemble(system)
//	view := ensemble.NewView(Plain)
//	ensemble.Reset(key, groups)
//	ensemble.Advance(cell, proceed)
//	view.Take(&sample, groups)
//
// Start with Advance in ensemble.go, and then read a scheme: split.go for the default, or heun.go for the paper's.
// weiss.go supplies their Weiss field m. The arithmetic of a step is in package kernel.
//
// # The paper's equations
//
// Paths are under engine/internal/sample, or for model and trust under engine/internal.
//
// By in the paper, with formula; code:
//
//   - Hamiltonian, and the Ising model: See docs/method.md; model/model.go.
//   - White noise: φ = O·w with O Oᵀ = J; noise/doc.go lists the ways.
//   - Spectral noise: O = V√Λ, imaginary for negative eigenvalues; factorLattice, factorGraph.
//   - Bond noise: η on one end of a bond and η* on the other; factorBonds.
//   - Effective field: Φ = φ/√i + h + J·m; drive in kernel/twin_heun.go.
//   - Disentangled equations: −i dξ⁺/dt = Φ⁺ + Φᶻξ⁺ − Φ⁻ξ⁺², −i dξᶻ/dt = Φᶻ − 2Φ⁻ξ⁺; slopes in the same file.
//   - Weiss terms of ξᶻ: 2φ·m/√i + m·J m; drive.
//   - Two patches: ξ⁺ → 1/ξ⁺ where |ξ⁺| > 1; heun in the same file.
//   - Delayed Stratonovich–Heun: m(t − δ) in the predictor, m(t − δ + Δ) in the corrector; sde/heun.go.
//   - Extra Stratonovich term: ν(¼ − n²)/2 with ν_j = Σ_k |O_jk|²; prepare in sde/heun.go, and drive.
//   - Ito Euler–Maruyama: The predictor alone; sde/heun.go.
//   - Resolved Weiss field: m(t) = n(t − δ), and the initial magnetization before t = δ; sde/weiss.go.
//   - Averaged Weiss field: m = ⟨n⟩, by four iterations of 1024 trajectories from m = 0;
//     method/independent/averaged.go.
//   - Entangled starts: Branches drawn by the size of their amplitudes; sde/start.go.
//   - Observables: ⟨bra|O|ket⟩ over independent trajectories; method/independent/pairs.go.
//   - Loschmidt rate: λ = −ln|⟨ψ₀|ψ(t)⟩|²/N; method/independent/echo.go.
//   - One trajectory's norm: |ψˢ|² = exp ∫ Σ ν(¼ − n²) dt; method/independent/trace.go.
//   - P(γ), var(γ), P(nᶻ): survey/survey.go.
//   - Breakdown time: The norm first 10% from one; trust/breakdown.go.
//   - Cost: 𝒩 ≈ c·exp(α t_b); trust/forecast.go.
//
// The paper's gauge-P appendix derives the same equations again and needs no code. kernel/twin_*.go are the plain Go
// forms of the kernels, and the easiest to read.
//
// --method paper is delayed Heun with δ = Δ and spectral noise. Each forward trajectory meets one backward one,
// observables are not divided by the norm, and the Loschmidt amplitude is a mean over single trajectories. The paper
// does not say how it pairs, so this is our reading. Schemes, noises, estimators and the paper's three Weiss fields
// combine freely.
//
// # Where care is needed
//
//   - J is singular on 4×4 and many other lattices: It is factored, never inverted.
//   - The phase ½ m·J m: Always kept. With the resolved field it differs between trajectories.
//   - The extra term: Only under Heun with the resolved field and no delay. With a delay, or under Euler, it would be
//     an error.
//   - The paper's double sum for the norm includes r = r′: Left out: those terms bias it upward by ⟨W²⟩/𝒩.
//   - The delayed shift is printed with n_j under the sum over k, and the gauge-P appendix with ξ⁺ = ln z: Read as
//     n_k, and as z = ln ξ⁺.
//   - Cross terms such as SˣSʸ: Each channel gets its own noise, so O O† mixes no axes and the extra term holds as
//     printed.
//   - A diverged trajectory: Never dropped, which would bias the mean. It spoils its own time and later ones, and is
//     counted.
//   - var(γ) has a part proportional to Δ: Compare it at equal Δ.
package sde
