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
package trust
