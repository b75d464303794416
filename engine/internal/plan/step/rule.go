// Package step says how long a run's time-steps may be, and what bias a given step is likely to leave.
//
// In go a model and its settings. Their times are cut into periods, each with the largest [Rates] that a spin feels
// (rates.go). An envelope of the bias follows from those (bias.go). Out come the default dt, and a grid whose steps
// are shorter during pulses and steep ramps. Start at [NewRule].
//
// A saved run finds its grid again from its dt, so what [Rule.Grid] returns must not change.
package step

import (
	"cmp"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums/rounding"
	"weiss/engine/quench"
)

// Sampling is what the rule needs to know of the way that a run samples.
type Sampling struct {
	// LongestKick is the most that g·Δ may be, beyond which a step spreads the weights more than it saves time.
	LongestKick float64
	// CarriesNorm marks observables that are not divided by the norm, whose bias every site adds to.
	CarriesNorm bool
}

// A Rule says how long the steps may be in each period of a run.
type Rule struct {
	Periods []Period

	model    *model.Model
	settings quench.Settings
	sampling Sampling
	bias     float64 // that the envelope may reach
	shortest float64 // default step, below which rounding would outweigh a target; or 0
	// ordinary are the rates that set dt: stronger ones last under a quarter of the time, and get
	// shorter steps of their own.
	ordinary Rates
}

// usualBias is the envelope's limit where no target asks for less. The bias is then about 2·10⁻⁴, below the
// errors of most runs.
const usualBias = 4e-4

// NewRule takes settings whose method and scheme are filled in.
func NewRule(m *model.Model, s quench.Settings, sampling Sampling) *Rule {
	r := &Rule{Periods: periodsOf(m, s.TMax), model: m, settings: s, sampling: sampling, bias: usualBias}
	strongestFirst := slices.SortedFunc(slices.Values(r.Periods), func(a, b Period) int {
		return cmp.Compare(r.longestAt(a.Rates), r.longestAt(b.Rates))
	})
	covered := 0.0
	for _, p := range strongestFirst {
		r.ordinary = p.Rates
		covered = covered + p.To - p.From
		if covered >= s.TMax/4 {
			break
		}
	}
	return r
}

// Longest returns the longest dt that keeps the envelope of the bias within the rule's limit.
func (r *Rule) Longest() float64 { return r.longestAt(r.ordinary) }

// ForPilots returns a step that shows a run's noise, though it may be too long for its bias.
func (r *Rule) ForPilots() float64 { return max(r.Longest(), r.LongestSmooth()/2) }

// LongestSmooth returns the longest dt in which the kicks and the turns stay small, whatever its bias.
func (r *Rule) LongestSmooth() float64 { return r.longestSmoothAt(r.ordinary) }

// Default is the longest dt that also divides the rows, or the paper's for its method.
func (r *Rule) Default() float64 {
	s := &r.settings
	if s.Method == quench.MethodPaper && s.Paper.Dt > 0 {
		return model.StepDividing(s.Every, s.Paper.Dt)
	}
	return model.StepDividing(s.Every, max(r.Longest(), r.shortest))
}

// DefaultFor is [Rule.Default] for a run whose errors are to fall to a target, unless that is 0.
func (r *Rule) DefaultFor(target float64, columns *model.Columns) float64 {
	// The bias is about half of its envelope, and at a third of the target it costs an eighth more samples.
	const shareOfTarget = 2.0 / 3
	// The bias of a wider range, as the energy has, grows with it, but not as fast as the range of a variance, which
	// grows with the sites. The cap is a round guess: it shortens the step by √8 at most, and a run whose measured
	// bias still passes its target says so.
	const mostScale = 8
	if target == 0 {
		return r.Default()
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
	mostSteps := max(1, rounding.StepsWithin(target/scale/2))
	stricter.shortest = min(r.Longest(), r.settings.TMax/mostSteps)
	return stricter.Default()
}

// Grid returns so many cells of length dt, each cut into the steps that its period needs.
func (r *Rule) Grid(dt float64, cells int) *timegrid.Grid {
	if r.model.IsConstant() {
		return timegrid.Uniform(dt, cells)
	}
	limits := make([]timegrid.Limit, len(r.Periods))
	for i, p := range r.Periods {
		limits[i] = timegrid.Limit{From: p.From, Longest: r.Limit(p, dt)}
	}
	return timegrid.Fit(dt, cells, r.model.Varying(), limits)
}

// Limit returns the longest step in a period. A dt longer than the rule's lengthens it in proportion.
func (r *Rule) Limit(p Period, dt float64) float64 {
	const mostStepsPerCell = 4096 // bounds the work of a pulse, however strong
	stretch := max(1, dt/r.Longest())
	return max(dt/mostStepsPerCell, stretch*r.longestAt(p.Rates))
}

// longestAt solves bias = first·Δ + second·Δ² for Δ, and keeps the kicks and the turns small.
func (r *Rule) longestAt(at Rates) float64 {
	if r.settings.Method == quench.MethodPaper {
		// The paper pairs Δ = 0.01 with rates of order one, and shortens it for stronger fields.
		const paperStep, paperRate = 0.01, 3
		return paperStep * min(1, paperRate/max(at.coupling, at.field))
	}

	sites := 1.0
	if r.sampling.CarriesNorm {
		sites = float64(r.settings.SiteCount())
	}
	first, second := at.BiasTerms(r.settings.Scheme, r.settings.TMax, sites)
	root := 2 * r.bias / (first + math.Sqrt(first*first+4*second*r.bias))
	return min(r.longestSmoothAt(at), root)
}

// longestSmoothAt keeps the kicks and the turns small.
func (r *Rule) longestSmoothAt(at Rates) float64 {
	longest := min(r.settings.TMax, r.sampling.LongestKick/at.coupling)
	if at.noncommuting > 0 && at.coupling > 0 {
		const longestTurn = 0.5 // radians, well short of the π at which the field's turns alias
		longest = min(longest, longestTurn/at.field)
	}
	return longest
}
