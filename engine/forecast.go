package engine

import "weiss/engine/internal/trust"

// Forecast extrapolates the reach of a run by the law 𝒩 ≈ c·exp(α t_b). With the paired field α
// rises with the samples, and Alpha is its value at the run's own.
type Forecast struct {
	TrustedTo float64      // time of the last trusted row
	Reached   bool         // the last row is trusted, so no more samples are needed
	Points    []ReachPoint // t_b of nested subsets of the run, by rising samples

	Fitted          bool // without it there is too little data, and the rest is unknown
	Alpha, AlphaErr float64
	Needed          Cost // to trust the last row

	origin trust.Origin
}

// ReachPoint is the mean t_b of subsets with this many trajectories.
type ReachPoint struct {
	Samples   int64
	Time, Err float64
	Censored  bool // some subsets held to the last row, so Time is a lower bound
}

// Cost is a number of trajectories in all, with a likely range. Seconds is the wall time that
// the missing ones take at the run's rate, and NaN while the rate is unknown.
type Cost struct {
	Samples, SamplesLow, SamplesHigh float64
	Seconds, SecondsLow, SecondsHigh float64
}

// CostToReach extrapolates the samples and time needed to trust time t. Past TrustedTo it is
// unknown unless Fitted, or the errors up to t are too large already.
func (f Forecast) CostToReach(t float64) Cost { return Cost(f.internal().CostToReach(t)) }

// TimeGained extrapolates how much further factor times the samples would reach. It needs Fitted.
func (f Forecast) TimeGained(factor float64) float64 { return f.internal().TimeGained(factor) }

// BreakdownAt interpolates Points at the given samples; ok is false outside them or when censored.
func (f Forecast) BreakdownAt(samples int64) (t float64, ok bool) {
	return f.internal().BreakdownAt(samples)
}

func forecastOf(f trust.Forecast) Forecast {
	public := Forecast{
		TrustedTo: f.TrustedTo,
		Reached:   f.Reached,
		Fitted:    f.Fitted,
		Alpha:     f.Alpha,
		AlphaErr:  f.AlphaErr,
		Needed:    Cost(f.Needed),
		origin:    f.Origin,
	}
	for _, point := range f.Points {
		public.Points = append(public.Points, ReachPoint(point))
	}
	return public
}

func (f Forecast) internal() trust.Forecast {
	internal := trust.Forecast{
		TrustedTo: f.TrustedTo,
		Fitted:    f.Fitted,
		Alpha:     f.Alpha,
		AlphaErr:  f.AlphaErr,
		Origin:    f.origin,
	}
	for _, point := range f.Points {
		internal.Points = append(internal.Points, trust.ReachPoint(point))
	}
	return internal
}
