package trust

import (
	"fmt"
	"slices"
)

// OldSteps is the cause in a run that holds trajectories of format 1, whose steps missed part of a schedule.
const OldSteps Cause = "old steps"

// distrustOldSteps takes trust from the rows that such trajectories spoil. No step or number of
// samples gives it back, so it goes before every cause that ends trust no earlier.
func (r *Report) distrustOldSteps() {
	first := slices.IndexFunc(r.Times, func(t float64) bool { return t > r.OldStepsFailAt*(1+1e-9) })
	if first < 0 {
		return
	}
	for _, s := range r.all() {
		clear(s.Trusted[first:])
		if s.TrustEnd.orNever() >= r.Times[first] {
			s.TrustEnd = TrustEnd{Cause: OldSteps, Time: r.Times[first]}
		}
		s.Forecast.limitTo(r.Times, s.Trusted)
	}
	r.Warnings = append(r.Warnings, fmt.Sprintf("Samples in this run come from an earlier weiss, whose steps could skip or double a fast part of a schedule. "+
		"They may be wrong from t = %g on, and continuing or merging does not cure that. Start the run again in a new file.", r.Times[first]))
}
