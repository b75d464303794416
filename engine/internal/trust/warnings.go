package trust

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/rounding"
	"weiss/engine/quench"
)

func (r *Report) warn(sentence string) { r.Warnings = append(r.Warnings, sentence) }

func (r *Report) warnOfOverflow() {
	if row := slices.IndexFunc(r.NonFinite, func(count int64) bool { return count > 0 }); row >= 0 {
		cure := "a smaller dt should cure it"
		// The split step is exact however long, so there only the breakdown makes trajectories overflow.
		if r.Times[row] > r.Norm.TrustEnd.when() || r.Settings.Scheme == quench.SchemeSplit {
			cure = "these are past the breakdown, so lower t-max"
		}
		r.warn(fmt.Sprintf("%d trajectories are not finite, the first at t = %g. Earlier rows stay valid; %s.",
			slices.Max(r.NonFinite), r.Times[row], cure))
		return
	}

	hasErrorBars := r.Own.Batches > 3 // with fewer, an error is NaN without any overflow
	row := slices.IndexFunc(r.Own.Weights, func(w method.Weights) bool {
		return math.IsNaN(orNaN(w.Norm.Value + w.Norm.Err()))
	})
	if row >= 0 && hasErrorBars {
		r.warn(fmt.Sprintf("From t = %g the weights overflow, far past the breakdown, "+
			"so values or errors there are nan. Lower t-max.", r.Times[row]))
	}
}

func (r *Report) warnOfFewBatches() {
	switch {
	case !r.Ended || r.Samples == 0 || r.hasEnoughBatches():
	case r.Own.Draws != nil:
		r.warn(fmt.Sprintf("Error bars need %d draws to be trusted. Take more realizations.", leastBatches))
	default:
		r.warn(fmt.Sprintf("The samples fill only %.0f of the %d batches that error bars need to be trusted. "+
			"Take more samples.", r.Own.Batches, leastBatches))
	}
}

// warnOfFormulas names the derived columns that have no value in a trusted row.
func (r *Report) warnOfFormulas() {
	if !r.Ended {
		return
	}
	derived := r.Observables[len(r.Observables)-len(r.Settings.Derived):]
	var warning string
	var others []string
	for _, s := range derived {
		row := s.firstTrustedWithoutValue()
		switch {
		case row < 0:
			continue
		case warning == "":
			warning = fmt.Sprintf("%s is nan at t = %g, where its formula has no value, "+
				"or has a pole, jump or corner within four errors.", s.Name, r.Times[row])
		default:
			others = append(others, s.Name)
		}
	}
	if len(others) > 0 {
		warning += " The same happens in " + strings.Join(others, ", ") + "."
	}
	if warning != "" {
		r.warn(warning)
	}
}

// firstTrustedWithoutValue returns a row, or −1.
func (s *Series) firstTrustedWithoutValue() int {
	for row, value := range s.Value {
		if s.Trusted[row] && math.IsNaN(value) {
			return row
		}
	}
	return -1
}

// warnOfStep speaks of a bias that is tolerated but shows: to those who asked for the check, and where the error
// bars leave it out.
func (r *Report) warnOfStep() {
	margin := ClearBiasMargin(r.trustedValues())
	worst := 1.0
	var warning string
	for i, s := range r.Observables {
		if !r.Settings.CheckStep && r.Own.Series[i].ErrorBar != method.SamplingAlone {
			continue
		}
		for row := 1; row < len(r.Times); row++ {
			bias := math.Abs(s.StepBias[row])
			excess := bias / max(s.SamplingErr[row], rounding.Negligible)
			if s.Trusted[row] && bias > margin*s.StepBiasErr[row] && excess > worst {
				worst = excess
				warning = fmt.Sprintf(
					"The step's bias in %s, %.2g at t = %g, exceeds its sampling error, %.2g. Lower dt.",
					s.Name, bias, r.Times[row], s.SamplingErr[row])
			}
		}
	}
	if warning != "" {
		r.warn(warning)
	}
}

// trustedValues counts those after t = 0.
func (r *Report) trustedValues() int {
	values := 0
	for _, s := range r.Observables {
		for _, trusted := range s.Trusted[1:] {
			if trusted {
				values++
			}
		}
	}
	return values
}

// ClearBiasMargin returns by how many of its errors a bias must stand out, among so many values, to be more than
// noise. It is Bonferroni's bound, for errors that come from as few as eight batches.
func ClearBiasMargin(values int) float64 {
	const leastMargin, fewestBatches, falseAlarms = 5, 8, 0.05
	student := distuv.StudentsT{Sigma: 1, Nu: fewestBatches - 1}
	return max(leastMargin, student.Quantile(1-falseAlarms/float64(max(1, values))))
}

// warnOfRate speaks of the rows of λ whose error bars look good, but are not to be believed.
func (r *Report) warnOfRate(s Series, from method.Series) {
	if row := slices.Index(s.causes, Disagreement); row >= 0 {
		r.warn(fmt.Sprintf("Two independent estimates of λ disagree in %s: they give %.4g and %.4g. "+
			"One has missed the trajectories that matter. "+
			"If more samples do not cure that, the guided field lacks a saddle point.",
			r.rowsWith(s, Disagreement), s.Value[row], from.Amplitudes[row].OtherRate))
	}
	if slices.Contains(s.causes, Saddles) {
		const usual = "λ is not trusted in %s, where its saddle points may not all be found, or all distinct."
		r.warn(fmt.Sprintf(cmp.Or(from.UnsureWarning, usual), r.rowsWith(s, Saddles)))
	}
}

// rowsWith describes the rows, at least one, that have a cause.
func (r *Report) rowsWith(s Series, cause Cause) string {
	var times []float64
	for row, other := range s.causes {
		if other == cause {
			times = append(times, r.Times[row])
		}
	}
	if len(times) == 1 {
		return fmt.Sprintf("the row at t = %g", times[0])
	}
	return fmt.Sprintf("%d rows, first at t = %g", len(times), times[0])
}
