package trust

import (
	"math"
	"slices"

	"weiss/engine/internal/sample/method"
	"weiss/engine/quench"
)

// Evidence is what a run is judged on.
type Evidence struct {
	Settings quench.Settings
	Times    []float64
	Samples  int64
	Rate     float64 // samples per second, or 0
	Ended    bool
	// IsSuperposition marks a start that is a sum of product states.
	IsSuperposition bool

	method.Readings
	LikelyBias     []float64 // the envelope of the step's bias; +Inf where the check cannot see it
	LikelyRateBias []float64 // its likely size in λ
	DefaultDt      float64

	Defect *Defect // nil if the samples have none
}

// Report is the judgement. Its fields are documented as those of engine.Snapshot.
type Report struct {
	Evidence
	Norm              Series // its Trusted and TrustEnd are the shared trust
	Observables       []Series
	LogWMean, LogWVar []float64
	LogWVarSlope      float64
	NonFinite         []int64
	Breakdown         Breakdown
	Warnings          []string
	IgnoringStep      *Report // nil if the step's bias takes no trust away
}

// Judge applies the rules.
func Judge(e Evidence) *Report {
	r := &Report{Evidence: e}

	// What the sampling allows.
	r.judgeNorm()
	r.distrustUnusable()
	r.describeWeights()
	if e.Own.Draws == nil {
		r.Breakdown, r.Norm.Forecast = r.forecastNorm()
	} else {
		r.distrustUnsoundDraws()
		r.Breakdown, r.Norm.Forecast = r.breakdownOfDraws()
	}
	for i, series := range e.Own.Series {
		r.Observables = append(r.Observables, r.judgeSeries(series))
		r.measureStepBias(i)
	}
	r.distrustDefect()

	// The warnings cover all those rows, before the step takes some away.
	r.warnOfOverflow()
	r.warnOfFewBatches()
	r.warnOfFormulas()
	r.warnOfStep()

	r.distrustBiased()
	r.widenErrors()
	r.measureSharpness()
	return r
}

// judgeSeries gives an observable the shared trust, unless it is the logarithm of an amplitude.
func (r *Report) judgeSeries(from method.Series) Series {
	if from.Amplitudes != nil {
		return r.judgeRate(from)
	}
	s := Series{Name: from.Name, TrustEnd: r.Norm.TrustEnd, Forecast: r.Norm.Forecast}
	for row, value := range from.Values {
		s.add(value.Value, from.Err(row), r.Norm.Trusted[row])
	}
	return s
}

// all returns the norm and the observables.
func (r *Report) all() []*Series {
	all := []*Series{&r.Norm}
	for i := range r.Observables {
		all = append(all, &r.Observables[i])
	}
	return all
}

// Series is documented as engine.Series.
type Series struct {
	Name                  string
	Value, Err, StepErr   []float64
	SamplingErr           []float64
	StepBias, StepBiasErr []float64
	Trusted               []bool
	SharpErr, SharpTo     float64
	OwnTrust              bool
	TrustEnd              TrustEnd
	Forecast              Forecast

	causes       []Cause // why the sampling does not trust each row of λ, or ""
	checkBatches []int   // behind each StepBiasErr
}

// add appends a row, whose error is that of the sampling until it is widened.
func (s *Series) add(value, err float64, trusted bool) {
	s.Value = append(s.Value, orNaN(value))
	s.Err = append(s.Err, orNaN(err))
	s.SamplingErr = append(s.SamplingErr, orNaN(err))
	s.Trusted = append(s.Trusted, trusted)
}

// firstUntrusted returns a row, or the number of rows if all are trusted.
func (s *Series) firstUntrusted() int {
	if row := slices.Index(s.Trusted, false); row >= 0 {
		return row
	}
	return len(s.Trusted)
}

// TrustEnd is documented as engine.TrustEnd.
type TrustEnd struct {
	Cause       Cause
	Time        float64
	Observable  string
	SuggestedDt float64
}

// when is +Inf if the trust does not end.
func (e TrustEnd) when() float64 {
	if e.Cause == "" {
		return math.Inf(1)
	}
	return e.Time
}

// Cause is documented as engine.Cause.
type Cause string

// The causes.
const (
	FewBatches      Cause = "too few batches"
	NormDrift       Cause = "norm"
	NormError       Cause = "norm error"
	ObservableError Cause = "observable error"
	HeavyTails      Cause = "heavy tails"
	Impossible      Cause = "impossible value"
	AmplitudeError  Cause = "amplitude error"
	Saddles         Cause = "saddle points"
	Disagreement    Cause = "estimates disagree"
	NotFinite       Cause = "not finite"
	StepBias        Cause = "step"
	UnsoundDraws    Cause = "draws break down"
)

// orNaN makes an overflow unknown, and −0 plain 0.
func orNaN(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x + 0
}

// isAfter allows for the rounding of a row's time.
func isAfter(t, other float64) bool { return t > other*(1+1e-9) }

func square(x float64) float64 { return x * x }
