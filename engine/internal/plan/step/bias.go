package step

import (
	"math"

	"weiss/engine/quench"
)

// The coefficients of the envelopes. Those of the split step lie above its exact error in a magnetization, on 3 to 9
// spins from down, plus and Néel, for Γ from 0.1 to 20 and t to 20. Those of Heun and Euler are rougher. The study
// `step` holds the default steps that follow from them against exact solutions.
const (
	// The split step's bias is h·g·Δ² times the smaller of two straight lines, one in g·t and one in h·t.
	splitAtStart, splitPerCoupling     = 0.045, 0.0135
	weakFieldAtStart, weakFieldPerTurn = 0.085, 0.035

	heunPerCoupling  = 0.025
	heunFieldDivisor = 40
	eulerPerRate     = 0.05

	// slopeDivisor is that of the midpoint rule's error.
	slopeDivisor = 24
)

// BiasTerms give the envelope first·Δ + second·Δ² of the largest bias in any magnetization up to time t. A bias
// that the norm carries is that of so many sites.
func (r Rates) BiasTerms(scheme quench.Scheme, t, sites float64) (first, second float64) {
	g, h := r.coupling, r.field
	if r.noncommuting > 0 { // otherwise only the integrals of the schedules matter, and steps take those exactly
		second = r.change * (g + h) / slopeDivisor
	}
	switch scheme {
	case quench.SchemeHeun:
		return heunPerCoupling * g * (1 + g*t) * sites, second + h*h*h*t/heunFieldDivisor*sites
	case quench.SchemeEuler:
		return eulerPerRate * (g + h) * (1 + (g+h)*t) * sites, second
	}
	growth := min(splitAtStart+splitPerCoupling*g*t, weakFieldAtStart+weakFieldPerTurn*r.noncommuting*t)
	return 0, second + r.noncommuting*g*growth
}

// envelope returns the bias of steps dt up to time t. It is +Inf where they are too long for halving them to show
// it: a spin then turns so far in one that the turns alias.
func (r *Rule) envelope(at Rates, dt, t float64) float64 {
	const negligible = 1e-3 // h·g·t², which bounds what any order of the field and the couplings can change
	if at.field*dt > math.Pi && at.noncommuting*at.coupling*t*t > negligible {
		return math.Inf(1)
	}
	first, second := at.BiasTerms(r.settings.Scheme, t, 1)
	return first*dt + second*dt*dt
}

// LikelyBias returns the envelope of the bias at each of the times, which start at 0.
func (r *Rule) LikelyBias(dt float64, times []float64) []float64 {
	var lasting Rates // the strongest so far that take whole steps
	ofPulses := 0.0   // the largest bias of stronger ones, which take shorter steps
	coming := r.Periods

	bias := make([]float64, len(times))
	for row := 1; row < len(times); row++ {
		for len(coming) > 0 && coming[0].From < times[row] {
			p := coming[0]
			coming = coming[1:]
			longest := r.longestAt(p.Rates)
			if longest < r.Longest() {
				length := p.To - p.From
				ofPulses = max(ofPulses, r.envelope(p.Rates, min(dt, r.Limit(p, dt), length), length))
			} else if longest <= r.longestAt(lasting) {
				lasting = p.Rates
			}
		}
		bias[row] = max(ofPulses, r.envelope(lasting, dt, times[row]))
	}
	return bias
}

// LikelyRateBias is the likely size of the bias in λ. It starts as (h·g·t·Δ)²/24, and ends as half of the envelope.
func (r *Rule) LikelyRateBias(dt float64, times []float64) []float64 {
	bias := r.LikelyBias(dt, times)
	for row, t := range times {
		x := r.ordinary.noncommuting * r.ordinary.coupling * t * dt
		bias[row] = min(bias[row]/2, x*x/24)
	}
	return bias
}
