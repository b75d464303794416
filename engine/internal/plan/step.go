package plan

import (
	"cmp"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/trust"
	"weiss/engine/quench"
)

// A stepRule says how long the steps may be in each period of a run.
type stepRule struct {
	settings quench.Settings
	periods  []period
	bias     float64 // that the envelope may reach
	shortest float64 // default step, below which rounding would outweigh a target; or 0
	// ordinary are the rates that set dt: stronger ones last under a quarter of the time, and get
	// shorter steps of their own.
	ordinary rates
}

// usualBias is the envelope's limit where no target asks for less. It lies below the errors of most runs.
const usualBias = 4e-4

func newStepRule(m *model.Model, s quench.Settings) *stepRule {
	r := &stepRule{settings: s, bias: usualBias, periods: periodsOf(m, s.TMax)}
	byStep := slices.SortedFunc(slices.Values(r.periods), func(a, b period) int { return cmp.Compare(r.longest(a.rates), r.longest(b.rates)) })
	covered := 0.0
	for _, p := range byStep {
		r.ordinary, covered = p.rates, covered+p.to-p.from
		if covered >= s.TMax/4 {
			break
		}
	}
	return r
}

// defaultStep keeps the envelope of the step's bias within the rule's limit, or is the paper's for its method.
func (r *stepRule) defaultStep() float64 {
	if s := r.settings; s.Method == quench.MethodPaper && s.Paper.Dt > 0 {
		return model.StepDividing(s.Every, s.Paper.Dt)
	}
	return model.StepDividing(r.settings.Every, max(r.longest(r.ordinary), r.shortest))
}

// allowing returns the rule for a run whose errors are to fall to a target, or the same rule for a target of 0.
// Only dt follows from it: the steps within a dt must be the same when the run is opened again.
func (r *stepRule) allowing(target float64, columns *model.Columns) *stepRule {
	// The bias is about half of its envelope, and at a third of the target it costs an eighth more samples.
	const shareOfTarget = 2.0 / 3
	// The bias of a wider range, as the energy has, grows with it, but not as fast as that of a variance.
	const mostScale = 8
	if target == 0 {
		return r
	}
	scale := 1.0
	for _, values := range columns.MomentRanges {
		if !math.IsInf(values.Width(), 1) {
			scale = max(scale, min(values.Width(), mostScale))
		}
	}
	stricter := *r
	stricter.bias = min(r.bias, shareOfTarget*target/scale)
	// Each step adds its rounding, so shorter ones stop helping once that is half of the target.
	mostSteps := max(1, trust.StepsWithin(target/scale/2))
	stricter.shortest = min(r.longest(r.ordinary), r.settings.TMax/mostSteps)
	return &stricter
}

// limit returns the longest step in a period. A dt longer than the rule's lengthens it in proportion.
func (r *stepRule) limit(p period, dt float64) float64 {
	const mostStepsPerCell = 4096
	return max(dt/mostStepsPerCell, max(1, dt/r.longest(r.ordinary))*r.longest(p.rates))
}

func (r *stepRule) grid(m *model.Model, dt float64, cells int) *timegrid.Grid {
	if m.IsConstant() {
		return timegrid.Uniform(dt, cells)
	}
	limits := make([]timegrid.Limit, len(r.periods))
	for i, p := range r.periods {
		limits[i] = timegrid.Limit{From: p.from, Longest: r.limit(p, dt)}
	}
	return timegrid.Fit(dt, cells, m.Varying(), limits)
}

// longest solves bias = first·Δ + second·Δ².
func (r *stepRule) longest(at rates) float64 {
	const paperStep = 0.01
	if r.settings.Method == quench.MethodPaper {
		// The paper pairs Δ = 0.01 with rates of order one, and shortens it for stronger fields.
		return paperStep * min(1, 3/max(at.coupling, at.field))
	}
	// The plain pair estimator does not divide by the norm, whose bias every site adds to.
	sites := 1.0
	if r.settings.Estimator == quench.EstimatorPairs && r.settings.Weiss != quench.WeissPaired {
		sites = float64(r.settings.SiteCount())
	}
	first, second := at.biasTerms(r.settings.Scheme, r.settings.TMax, sites)
	// Longer kicks spread the weights more than they save time, and longer turns alias the field.
	longest := min(r.settings.TMax, 0.1/at.coupling)
	if r.settings.Weiss == quench.WeissPaired { // its pilots shorten the step for the weights' sake
		longest = min(r.settings.TMax, 0.2/at.coupling)
	}
	if at.noncommuting > 0 && at.coupling > 0 {
		longest = min(longest, 0.5/at.field)
	}
	return min(longest, 2*r.bias/(first+math.Sqrt(first*first+4*second*r.bias)))
}

// biasTerms are envelopes of the largest bias in any magnetization up to time t, on small lattices
// from down, plus and Néel; docs/trust.md has the method.
func (r rates) biasTerms(scheme quench.Scheme, t, sites float64) (first, second float64) {
	g, h := r.coupling, r.field
	if r.noncommuting > 0 { // otherwise only the integrals of the schedules matter, and steps take those exactly
		second = r.change * (g + h) / 24
	}
	switch scheme {
	case quench.SchemeHeun:
		return 0.025 * g * (1 + g*t) * sites, second + h*h*h*t/40*sites
	case quench.SchemeEuler:
		return 0.05 * (g + h) * (1 + (g+h)*t) * sites, second
	}
	return 0, second + r.noncommuting*g*min(0.045+0.0135*g*t, 0.085+0.035*r.noncommuting*t)
}

// likelyBias returns the envelope of the bias at each of the times. It is +Inf where the steps are too
// long for halving them to show it: a spin then turns so far in one that the turns alias.
func (r *stepRule) likelyBias(dt float64, times []float64) []float64 {
	envelope := func(at rates, dt, t float64) float64 {
		if at.field*dt > math.Pi && at.noncommuting*at.coupling*t*t > 1e-3 {
			return math.Inf(1)
		}
		first, second := at.biasTerms(r.settings.Scheme, t, 1)
		return first*dt + second*dt*dt
	}
	bias, periods := make([]float64, len(times)), r.periods
	lasting, brief := rates{}, 0.0 // the strongest rates so far that take whole steps, and the bias of stronger ones
	for row, t := range times[1:] {
		for ; len(periods) > 0 && periods[0].from < t; periods = periods[1:] {
			if p := periods[0]; r.longest(p.rates) < r.longest(r.ordinary) {
				brief = max(brief, envelope(p.rates, min(dt, r.limit(p, dt), p.to-p.from), p.to-p.from))
			} else if r.longest(p.rates) <= r.longest(lasting) {
				lasting = p.rates
			}
		}
		bias[row+1] = max(brief, envelope(lasting, dt, t))
	}
	return bias
}
