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
	origin := Origin{lastTime: r.Times[len(r.Times)-1], samples: float64(r.Samples), rate: r.Rate}
	f := Forecast{Alpha: math.NaN(), AlphaErr: math.NaN(), Origin: origin}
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

// fit finds α from the weighted straight line
//
//	t_b = intercept + progress/α
//
// where the progress is ln 𝒩 unless α steepens. The forecast starts from the reach, where the run's trust ends. That
// scatters by reachErr from seed to seed or, if reachErr is NaN, as the points do about the line. No time is known
// better than leastErr.
func (f *Forecast) fit(reach, reachErr, leastErr float64) {
	const leastPoints = 3 // for a line and its residuals
	progresses, times, weights := f.pointsToFit()
	if len(times) < leastPoints || f.samples < samplesToFillBatches {
		return
	}

	intercept, slope := stat.LinearRegression(progresses, times, weights, false)
	centre := stat.Mean(progresses, weights)
	var spread, residualVariance float64
	for i, progress := range progresses {
		spread += weights[i] * square(progress-centre)
		residualVariance += square(times[i]-intercept-slope*progress) / float64(len(times)-2)
	}
	if math.IsNaN(reachErr) {
		reachErr = math.Sqrt(residualVariance)
	}
	reachErr = max(reachErr, leastErr)

	slopeVariance := 0.0
	for i, progress := range progresses {
		err := f.Points[i].Err
		if math.IsNaN(err) {
			err = reachErr
		}
		err = max(err, leastErr/weights[i]) // the weight is the root of the number of subsets
		slopeVariance += square(weights[i] * (progress - centre) / spread * err)
	}
	slopeErr := math.Sqrt(slopeVariance)
	if !(slope > 2*slopeErr) {
		return
	}

	f.Fitted = true
	f.Alpha, f.AlphaErr = 1/slope, slopeErr/(slope*slope)
	f.reach, f.reachErr = reach, reachErr
	f.Needed = f.CostToReach(f.lastTime)
}

// pointsToFit returns those before the first that is censored.
func (f *Forecast) pointsToFit() (progresses, times, weights []float64) {
	for _, point := range f.Points {
		if point.Censored {
			break
		}
		weight := 1.0
		if !math.IsNaN(point.Err) { // a size's subsets are as many independent runs as fit in the whole
			weight = math.Sqrt(f.samples / float64(point.Samples))
		}
		progresses = append(progresses, f.progress(float64(point.Samples)/f.samples))
		times = append(times, point.Time)
		weights = append(weights, weight)
	}
	return progresses, times, weights
}

// leastFactor returns a floor under the factor in the samples that trusting time t needs.
func (f Forecast) leastFactor(t float64) float64 {
	const luck = 1.5 // an error at the limit passes it half of the time
	factor := 1.0
	for row, time := range f.times {
		if time > f.TrustedTo && !isAfter(time, t) {
			factor = max(factor, luck*f.leastFactors[row])
		}
	}
	return factor
}

// CostToReach extrapolates the samples and time needed to trust time t. Past TrustedTo it is
// unknown unless Fitted, or the errors up to t are too large already.
func (f Forecast) CostToReach(t float64) Cost {
	const mostLogFactor = 600 // keeps the cost finite
	samples := func(progress float64) float64 {
		return f.samples * math.Exp(min(f.logFactor(max(0, progress)), mostLogFactor))
	}
	seconds := func(samples float64) float64 { return orNaN((samples - f.samples) / f.rate) }

	progress, err := f.progressToReach(t)
	c := Cost{Samples: samples(progress), SamplesLow: samples(progress - err), SamplesHigh: samples(progress + err)}
	c.Seconds = seconds(c.Samples)
	c.SecondsLow = seconds(c.SamplesLow)
	c.SecondsHigh = seconds(c.SamplesHigh)
	return c
}

// progressToReach returns α·(t − reach) and its standard error, or NaN.
func (f Forecast) progressToReach(t float64) (progress, err float64) {
	// The study `forecast` holds the ranges that these give against longer runs.
	const (
		drift    = 0.15 // α changes with time by about this part of itself, beyond what the fit can see
		leastErr = 1    // a factor of e in the samples
	)
	least := f.progress(f.leastFactor(t))
	switch {
	case t <= f.TrustedTo && f.samples > 0:
		return 0, 0
	case f.limited:
		return math.NaN(), math.NaN()
	case f.Fitted:
		progress = f.Alpha * max(0, t-f.reach)
		fromReach := max(leastErr, f.Alpha*f.reachErr)
		fromAlpha := progress * math.Hypot(f.AlphaErr/f.Alpha, drift)
		return max(progress, least), math.Hypot(fromReach, fromAlpha)
	case least > 0:
		return least, leastErr
	}
	return math.NaN(), math.NaN()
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
	logFromBelow := func(samples int64) float64 { return math.Log(float64(samples) / float64(below.Samples)) }
	along := logFromBelow(samples) / logFromBelow(above.Samples)
	return below.Time + along*(above.Time-below.Time), true
}
