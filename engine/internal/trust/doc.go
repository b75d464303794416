// Package trust judges the results of a run: which rows can be believed, where it breaks down, and what going
// further would cost. In goes the [Evidence], which is the methods' estimates. Out comes a [Report], from which
// a snapshot is copied. Start at [Judge]. docs/trust.md has the calibration.
//
// # The rule of trust
//
// The norm and all observables but λ share one trust. It ends, for good, at the first row where
//
//   - the samples fill too few batches, a trajectory is not finite, or the norm is off or noisy (norm.go);
//   - any of those observables has a useless error, heavy tails or an impossible value (usable.go); or
//   - the step's bias in any of them is too large beside its error (step.go).
//
// λ is judged row by row, and can regain its trust, since its amplitude sinks into the noise at a peak and rises
// again (amplitude.go). The step's bias takes single rows from it too.
//
// # The rest
//
// widen.go adds the step's bias and the rounding to each error bar, once the rows are judged. breakdown.go finds
// t_b, forecast.go extrapolates the cost of a later time, and target.go decides when a run may stop.
package trust
