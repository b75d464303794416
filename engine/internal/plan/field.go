package plan

import (
	"fmt"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/quench"
)

// asksForResolved reports whether the settings give something that only the resolved field has.
func asksForResolved(s quench.Settings) bool {
	return s.Method == quench.MethodPaper || s.Delay != nil || s.Scheme != "" || s.Noise != "" || s.Estimator != "" || s.Block != 0
}

// guideHelps reports whether auto adds the guided field for λ. On a few sites, meeting in the middle
// does better at every time.
func guideHelps(m *model.Model, s quench.Settings) bool {
	const fewSites = 12
	return slices.Contains(s.Observe, model.Loschmidt) && (m.Sites > fewSites || !m.IsConstant()) && guided.Takes(m) == nil
}

// fieldApart returns the field that auto takes unless it takes the paired one.
func (r *Run) fieldApart() quench.Weiss {
	if guideHelps(r.Model, r.Wanted) {
		return quench.WeissGuided
	}
	return quench.WeissResolved
}

// fillField settles the Weiss field as far as it can be without pilots, and reports whether they are
// needed. Until they have run, the draft stands in with the resolved field or a gauge of one.
func (d *draft) fillField() (open bool, err error) {
	s := &d.Settings
	if s.Weiss == quench.WeissAuto {
		switch {
		case len(s.Gauge) > 0 && !asksForResolved(*s):
			s.Weiss = quench.WeissPaired
		case asksForResolved(*s):
			s.Weiss = quench.WeissResolved
		case len(d.Model.Start) == 1 && len(d.Columns.Typical) > 0 && !d.Channels[0].Strength.IsZero():
			s.Weiss = quench.WeissResolved
			return true, nil
		case guideHelps(d.Model, *s):
			s.Weiss, s.Estimator = quench.WeissGuided, quench.EstimatorAuto
		default:
			s.Weiss = quench.WeissResolved
		}
	}
	if s.Weiss != quench.WeissPaired && len(s.Gauge) > 0 {
		d.notice(fmt.Sprintf("gauge has no effect with weiss = %s.", s.Weiss))
		s.Gauge = nil
	}
	if s.Weiss != quench.WeissPaired && s.Weiss != quench.WeissGuided {
		return false, nil
	}
	if s.Scheme != quench.SchemeSplit && (s.Scheme != "" || s.Method == quench.MethodPaper) {
		return false, refuse(*s, "weiss", "needs scheme = split, as the fast method has")
	}
	if s.Delay != nil && *s.Delay > 0 {
		d.notice(fmt.Sprintf("delay has no effect with weiss = %s.", s.Weiss))
	}
	s.Delay = new(0.0)
	if s.Weiss == quench.WeissGuided {
		return false, d.fillGuided()
	}
	return d.fillPaired()
}

func (d *draft) fillPaired() (open bool, err error) {
	s := &d.Settings
	switch operators := len(d.Columns.Typical); {
	case len(d.Model.Start) > 1:
		return false, refuse(*s, "weiss", fmt.Sprintf("needs a product state to start from, and this start is a sum of %d; use weiss = auto or resolved", len(d.Model.Start)))
	case operators == 0:
		return false, refuse(*s, "weiss", "gives no Loschmidt rate, and nothing else is observed; use weiss = auto or guided")
	}
	// The estimator is then that of λ, if it is observed.
	estimator := quench.EstimatorPairs
	if slices.Contains(s.Observe, model.Loschmidt) {
		estimator = quench.EstimatorBlocks
	}
	if s.Estimator != "" && s.Estimator != quench.EstimatorAuto && s.Estimator != estimator {
		d.notice("estimator has no effect with weiss = paired.")
	}
	s.Estimator, open = estimator, len(s.Gauge) == 0 || s.Dt == 0
	if len(s.Gauge) == 0 {
		s.Gauge = quench.Constant(1)
	}
	return open, nil
}

// fillGuided leaves λ to the guided field alone, unless an estimator is given that meets in the middle.
func (d *draft) fillGuided() error {
	s := &d.Settings
	if !slices.Contains(s.Observe, model.Loschmidt) {
		return refuse(*s, "weiss", "gives only the Loschmidt rate; observe loschmidt, or use weiss = auto")
	}
	if err := guided.Takes(d.Model); err != nil {
		return refuse(*s, "weiss", err.Error()+"; use weiss = auto or resolved")
	}
	if s.Estimator == "" && len(d.Columns.Moments) == 1 {
		s.Estimator = quench.EstimatorPairs
	}
	return nil
}
