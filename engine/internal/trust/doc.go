// Package trust judges the results of a run: which rows can be believed, where it breaks down, and what going
// further would cost. In goes the [Evidence], which is the methods' estimates. Out comes a [Report], from which
// a snapshot is copied. Start at [Judge]. docs/trust.md has the calibration.
//
// # The rule of trust
//
// The norm and all observables but λ share one trust. It ends, for good, at the first row where
//
//   - the samples fill under 16 batches, a trajectory is not finite, or the norm is off by 0.1 or has an error
//     of 0.05 (norm.go);
//   - any of those observables has an error of a tenth of its range, heavy tails or an impossible value (usable.go);
//   - the step's bias in any of them, or in λ if that is alone, passes both three errors and 10⁻³ (step.go);
//   - too many draws of an average over the disorder have lost their own trust (draws.go); or
//   - an old run file has a [Defect], which ends the trust of λ too.
//
// The paper's t_b looks only at the norm's distance from 1, so the trust usually ends before it.
//
// λ is judged row by row, and can regain its trust, since its amplitude sinks into the noise at a peak and rises
// again (amplitude.go). The step's bias takes single rows from it too.
//
// # The rest
//
// widen.go adds the step's bias and the rounding to each error bar, once the rows are judged. breakdown.go finds
// t_b, forecast.go extrapolates the cost of a later time, and target.go decides when a run may stop.
//
// # Error bars
//
// The sampling's part comes from the jackknife over batches; a derived quantity is jackknifed as a whole, and near a
// pole takes the error of its steeper side. An error from a few batches is itself too uncertain, so a run keeps at
// least 32: a smaller batches is split evenly. Each seed fills the batches in its own order, so that many short runs
// merge into a trusted one. With state, the part that belongs to pairs of batches, which the jackknife counts twice,
// is taken out again. A function of its values, such as a variance, gets more than that back, since its slope can
// vanish by chance. The error of t_b is its scatter over subsets of the batches, with the spacing of the rows added.
//
// # The step
//
// Every run measures the bias of its own step. One trajectory in 40 is evolved twice more on one noise path, once
// with the step halved. The change, times 4/3 for the split step and 2 for Heun and Euler, is the bias. That takes
// about a tenth more time, and more in a short run, since the first 256 trajectories are all checked: a fifth at 10⁴
// samples.
//
// A row loses its trust if the bias is above both three error bars and 10⁻³, and so clearly that noise would do it
// once in 10⁴ times. The verdict then names the step, and one that would do. The 10⁻³ holds in each column's own
// units, so a derived column scaled by 1000 asks for a shorter step than its parts do.
//
// The check has few trajectories and breaks down a little before the run, so a formula backs it up. With g = Σ_k
// |J_jk|/2 on the busiest site, and h the fields and couplings that do not commute with its strongest couplings,
//
//	bias ≈ Δ²·h·g·min(0.045 + 0.0135·g·t, 0.085 + 0.035·h·t)
//
// This is an envelope of the split step's exact error in a magnetization, on 3 to 9 spins, from down, plus and Néel,
// for Γ from 0.1 to 20 and t to 20. Schedules add a term for their slopes, and Heun and Euler have rougher envelopes
// of their own (engine/internal/plan/step/bias.go). A step that the formula expects to be bad, or that was bad in an
// earlier row, must be measured to be good. One that turns a spin by more than π is never trusted, since halving it
// need not show its fault.
//
// A smaller bias is tolerated, and goes into the error bar: as far as it is measured, and at its likely size where it
// is too small to measure. That size is half the envelope, and for λ starts as (h·g·t·Δ)²/24. Run files of the first
// two releases keep the bars that they were printed with, which cover the sampling alone unless the field is paired
// or guided. They get a warning where the bias shows.
//
// The default dt of the fast method holds the envelope under 4·10⁻⁴ up to t-max, or under two thirds of a
// --target-error if that is less. It also stays below 0.1/g, or 0.2/g for the paired field, where longer kicks spread
// the weights more than they save time.
//
// # The forecast
//
// Subsets of 1, 2, 4, … batches are smaller runs, whose t_b give the law 𝒩 ≈ c·exp(α t_b). The forecast follows it
// from where the run's trust ends. For λ, the points are where its error would pass the rule with fewer samples. The
// cost is never less than what the errors that are already seen ask for.
//
// The paired field breaks down more abruptly: its α itself grows, about as 𝒩^¼. Its forecast is fitted with that law,
// under which no number of samples gains more than 4/α, and so the verdict often says "out of reach". More samples
// buy the paired field smaller errors, but little more time.
//
// Without three points, 1024 samples and a slope of twice its error, weiss says that there is too little data, or
// that the last samples hardly took it further. The range is one standard error, and at least a factor e each way.
//
// --target-error looks at the errors at fixed numbers of samples, 10% apart, so a run stops at the same place for any
// --workers. From 16,384 samples on, it gives up if even a low estimate of the need is twice what samples or
// --time-limit allows.
package trust
