package trust

import "slices"

// A Defect is a fault that some of the samples are known to have, and that their sums do not show.
type Defect struct {
	After   float64 // the time after which they may be wrong
	Cause   Cause
	Reason  string                     // a clause that says whose samples they are
	Warning func(first float64) string // takes the time of the first row that is lost
}

func (r *Report) hasDefectAt(t float64) bool { return r.Defect != nil && isAfter(t, r.Defect.After) }

// distrustDefect takes trust from the rows that a defect spoils. No step or number of samples gives it back, so it
// goes before every cause that ends trust no earlier.
func (r *Report) distrustDefect() {
	first := slices.IndexFunc(r.Times, r.hasDefectAt)
	if first < 0 {
		return
	}
	for _, s := range r.all() {
		clear(s.Trusted[first:])
		if s.TrustEnd.when() >= r.Times[first] {
			s.TrustEnd = TrustEnd{Cause: r.Defect.Cause, Time: r.Times[first]}
		}
		s.Forecast.limitTo(r.Times, s.Trusted)
	}
	r.Warnings = append(r.Warnings, r.Defect.Warning(r.Times[first]))
}
