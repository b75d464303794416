package trust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Forecast is documented as engine.Forecast.
type Forecast struct {
	TrustedTo       float64
	Reached, Fitted bool
	Points          []ReachPoint
	Alpha, AlphaErr float64
	Needed          Cost
	Origin
}

// Origin is where a forecast extrapolates from.
type Origin struct {
	lastTime, reach, reachErr float64
	samples, rate             float64
	steepening                float64 // α ∝ 𝒩 to this power
	// leastFactors is, at each of the times, how many times the samples the errors that are seen already ask for.
	times, leastFactors []float64
	limited             bool // more samples would not help
}

// ReachPoint is documented as engine.ReachPoint.
type ReachPoint struct {
	Samples   int64
	Time, Err float64
	Censored  bool
}

// Cost is documented as engine.Cost.
type Cost struct {
	Samples, SamplesLow, SamplesHigh float64
	Seconds, SecondsLow, SecondsHigh float64
}

func (r *Report) newForecast(series Series) Forecast {
	f := Forecast{Alpha: math.NaN(), AlphaErr: math.NaN(), Origin: Origin{lastTime: r.Times[len(r.Times)-1], samples: float64(r.Samples), rate: r.Rate}}
	f.setTrusted(r.Times, series.Trusted)
	return f
}

func (f *Forecast) setTrusted(times []float64, trusted []bool) {
	f.TrustedTo = 0
	for row, t := range times {
		f.Reached = trusted[row]
		if f.Reached {
			f.TrustedTo = t
		}
	}
	f.Needed = f.CostToReach(f.lastTime)
}

// limitTo ends the forecast where something ends the trust that more samples do not cure.
func (f *Forecast) limitTo(times []float64, trusted []bool) {
	f.limited = true
	f.setTrusted(times, trusted)
}

// progress returns α times the reach gained by a factor in the samples. With a steepening p that
// is (1 − factor⁻ᵖ)/p, so that no number of samples passes a horizon 1/(pα) ahead.
func (o Origin) progress(factor float64) float64 {
	if o.steepening == 0 {
		return math.Log(factor)
	}
	return (1 - math.Pow(factor, -o.steepening)) / o.steepening
}

// logFactor is the inverse of progress, as a logarithm.
func (o Origin) logFactor(progress float64) float64 {
	if o.steepening == 0 {
		return progress
	}
	return -math.Log1p(-min(1, o.steepening*progress)) / o.steepening
}

// TimeGained is documented as a method of engine.Forecast.
func (f Forecast) TimeGained(factor float64) float64 { return f.progress(factor) / f.Alpha }

// fit regresses t_b on the progress, which is ln 𝒩 unless α steepens. The forecast starts from where the run's trust ends, which scatters by
// reachErr from seed to seed or, if that is NaN, as the points do about the line. No time is known better than rowBlur.
func (f *Forecast) fit(reach, reachErr, rowBlur float64) {
	const leastPoints, leastSamples = 3, 1024
	var logs, times, weights []float64
	for _, point := range f.Points {
		if point.Censored {
			break
		}
		weight := 1.0
		if !math.IsNaN(point.Err) { // a size's subsets are as many independent runs as fit in the whole
			weight = math.Sqrt(f.samples / float64(point.Samples))
		}
		logs, times, weights = append(logs, f.progress(float64(point.Samples)/f.samples)), append(times, point.Time), append(weights, weight)
	}
	if len(logs) < leastPoints || f.samples < leastSamples {
		return
	}
	intercept, slope := stat.LinearRegression(logs, times, weights, false)
	centre := stat.Mean(logs, weights)
	var spread, residuals, slopeVariance float64
	for i, log := range logs {
		spread += weights[i] * square(log-centre)
		residuals += square(times[i]-intercept-slope*log) / float64(len(logs)-2)
	}
	if math.IsNaN(reachErr) {
		reachErr = math.Sqrt(residuals)
	}
	reachErr = max(reachErr, rowBlur)
	for i, log := range logs {
		err := f.Points[i].Err
		if math.IsNaN(err) {
			err = reachErr
		}
		err = max(err, rowBlur/weights[i]) // the weight is the root of the number of subsets
		slopeVariance += square(weights[i] * (log - centre) / spread * err)
	}
	if slopeErr := math.Sqrt(slopeVariance); slope > 2*slopeErr {
		f.Fitted, f.Alpha, f.AlphaErr, f.reach, f.reachErr = true, 1/slope, slopeErr/(slope*slope), reach, reachErr
		f.Needed = f.CostToReach(f.lastTime)
	}
}

func square(x float64) float64 { return x * x }

// leastFactor returns a floor under the factor in the samples that trusting time t needs.
func (f Forecast) leastFactor(t float64) float64 {
	const luck = 1.5 // an error at the limit passes it half of the time
	factor := 1.0
	for row, time := range f.times {
		if time > f.TrustedTo && time <= t*(1+1e-9) {
			factor = max(factor, luck*f.leastFactors[row])
		}
	}
	return factor
}

// CostToReach extrapolates the samples and time needed to trust time t. Past TrustedTo it is
// unknown unless Fitted, or the errors up to t are too large already.
func (f Forecast) CostToReach(t float64) Cost {
	// α drifts with time, by about this part of itself beyond what the fit can see. The range is one
	// standard error of ln 𝒩, and at least leastSpread.
	const drift, leastSpread = 0.15, 1
	const mostLogFactor = 600 // keeps the cost finite
	growth, spread := math.NaN(), math.NaN()
	least := f.progress(f.leastFactor(t))
	switch {
	case t <= f.TrustedTo && f.samples > 0:
		growth, spread = 0, 0
	case f.limited:
	case f.Fitted:
		growth = f.Alpha * max(0, t-f.reach)
		spread = math.Hypot(max(leastSpread, f.Alpha*f.reachErr), growth*math.Hypot(f.AlphaErr/f.Alpha, drift))
		growth = max(growth, least)
	case least > 0:
		growth, spread = least, leastSpread
	}
	samples := func(progress float64) float64 {
		return f.samples * math.Exp(min(f.logFactor(max(0, progress)), mostLogFactor))
	}
	seconds := func(samples float64) float64 { return orNaN((samples - f.samples) / f.rate) }
	c := Cost{Samples: samples(growth), SamplesLow: samples(growth - spread), SamplesHigh: samples(growth + spread)}
	c.Seconds, c.SecondsLow, c.SecondsHigh = seconds(c.Samples), seconds(c.SamplesLow), seconds(c.SamplesHigh)
	return c
}

// BreakdownAt interpolates Points at the given samples; ok is false outside them or when censored.
func (f Forecast) BreakdownAt(samples int64) (t float64, ok bool) {
	at := slices.IndexFunc(f.Points, func(point ReachPoint) bool { return point.Samples >= samples })
	if at < 0 || f.Points[at].Censored {
		return 0, false
	}
	above := f.Points[at]
	if above.Samples == samples {
		return above.Time, true
	}
	if at == 0 || f.Points[at-1].Censored {
		return 0, false
	}
	below := f.Points[at-1]
	along := math.Log(float64(samples)/float64(below.Samples)) / math.Log(float64(above.Samples)/float64(below.Samples))
	return below.Time + along*(above.Time-below.Time), true
}
