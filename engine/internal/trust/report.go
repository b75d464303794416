// Package trust judges the results of a run: which rows can be believed, where it breaks down,
// and what going further would cost. docs/trust.md gives the rules and their calibration.
package trust

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sample/method"
	"weiss/engine/quench"
)

const (
	normTolerance = 0.1  // the paper's breakdown
	mostNormErr   = 0.05 // beyond it, the norm can stay near one by luck

	// AmpleBatches is the fewest that a new run has. With leastBatches, normal errors leave 93.6% of
	// values within two error bars and 0.12% beyond four; with eight, 91.4% and 0.5%.
	AmpleBatches = 32
	leastBatches = 16
)

// Evidence is what a run is judged on.
type Evidence struct {
	Settings quench.Settings
	Times    []float64
	Samples  int64
	Rate     float64 // samples per second, or 0
	Ended    bool

	method.Readings
	LikelyBias     []float64 // the envelope of the step's bias; +Inf where the check cannot see it
	LikelyRateBias []float64 // its likely size in λ
	DefaultDt      float64

	OldStepsFailAt float64 // +Inf unless trajectories of format 1 are wrong after some time
	OldErrorBars   bool    // see [sums.Layout.OldErrorBars]
}

// Report is the judgement. Its fields are documented as those of engine.Snapshot.
type Report struct {
	Evidence
	Norm              Series
	Observables       []Series
	LogWMean, LogWVar []float64
	LogWVarSlope      float64
	NonFinite         []int64
	Breakdown         Breakdown
	Warnings          []string
	IgnoringStep      *Report // nil if the step's bias takes no trust away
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

// TrustEnd is documented as engine.TrustEnd.
type TrustEnd struct {
	Cause       Cause
	Time        float64
	Observable  string
	SuggestedDt float64
}

func (e TrustEnd) orNever() float64 {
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
)

// Judge applies the rules.
func Judge(e Evidence) *Report {
	r := &Report{Evidence: e}
	r.judgeNorm()
	for i, series := range e.Own.Series {
		r.Observables = append(r.Observables, r.judgeSeries(series))
		r.measureStepBias(i)
	}
	r.distrustOldSteps()
	r.warnOfSampling()
	r.warnOfFormulas()
	r.warnOfStep()
	r.applyStepBias()
	r.widenErrors()
	r.measureSharpness()
	return r
}

func (r *Report) all() []*Series {
	all := []*Series{&r.Norm}
	for i := range r.Observables {
		all = append(all, &r.Observables[i])
	}
	return all
}

func (r *Report) hasEnoughBatches() bool { return math.Round(r.Own.Batches) >= leastBatches }

func (r *Report) judgeNorm() {
	r.Norm.Name = "norm"
	for row, w := range r.Own.Weights {
		if cause := r.normFault(w); cause != "" && r.Norm.TrustEnd.Cause == "" {
			r.Norm.TrustEnd = TrustEnd{Cause: cause, Time: r.Times[row]}
		}
		r.Norm.add(w.Norm.Value, w.Norm.Err(), r.Norm.TrustEnd.Cause == "")
		r.LogWMean, r.LogWVar, r.NonFinite = append(r.LogWMean, orNaN(w.LogMean)), append(r.LogWVar, orNaN(w.LogVar)), append(r.NonFinite, w.NonFinite)
	}
	r.LogWVarSlope = lateSlope(r.Times, r.LogWVar)
	r.distrustUnusable()
	r.Breakdown, r.Norm.Forecast = r.forecastNorm()
}

func (r *Report) normFault(w method.Weights) Cause {
	switch {
	case !r.hasEnoughBatches():
		return FewBatches
	case w.NonFinite > 0:
		return NotFinite
	case !(math.Abs(w.Norm.Value-1) <= normTolerance):
		return NormDrift
	case !(w.Norm.Err() <= mostNormErr):
		return NormError
	}
	return ""
}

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

// distrust passes one when a row's norm breaks either rule, and is NaN when it cannot be judged.
func distrust(norm, err float64) float64 { return max(math.Abs(norm-1)/normTolerance, err/mostNormErr) }

// add appends a row, whose error is that of the sampling until it is widened.
func (s *Series) add(value, err float64, trusted bool) {
	s.Value = append(s.Value, orNaN(value))
	s.Err = append(s.Err, orNaN(err))
	s.SamplingErr = append(s.SamplingErr, orNaN(err))
	s.Trusted = append(s.Trusted, trusted)
}

// orNaN makes an overflow unknown, and −0 plain 0.
func orNaN(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x + 0
}

func lateSlope(times, values []float64) float64 {
	half := (len(times) - 1) / 2
	_, slope := stat.LinearRegression(times[half:], values[half:], nil, false)
	return orNaN(slope)
}

func (r *Report) warnOfSampling() {
	overflows := func(w method.Weights) bool { return math.IsNaN(orNaN(w.Norm.Value + w.Norm.Err())) }
	if row := slices.IndexFunc(r.NonFinite, func(count int64) bool { return count > 0 }); row >= 0 {
		// The split step is exact however long, so there only the breakdown makes trajectories overflow.
		cure := "a smaller dt should cure it"
		if r.Times[row] > r.Norm.TrustEnd.orNever() || r.Settings.Scheme == quench.SchemeSplit {
			cure = "these are past the breakdown, so lower t-max"
		}
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d trajectories are not finite, the first at t = %g. Earlier rows stay valid; %s.",
			slices.Max(r.NonFinite), r.Times[row], cure))
	} else if row := slices.IndexFunc(r.Own.Weights, overflows); row >= 0 && r.Own.Batches > 3 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("From t = %g the weights overflow, far past the breakdown, so values or errors there are nan. Lower t-max.", r.Times[row]))
	}
	if r.Ended && r.Samples > 0 && !r.hasEnoughBatches() {
		r.Warnings = append(r.Warnings, fmt.Sprintf("The samples fill only %.0f batches, and error bars need %d to be trusted. Take more samples.", r.Own.Batches, leastBatches))
	}
}

// warnOfFormulas names the derived columns that have no value in a trusted row.
func (r *Report) warnOfFormulas() {
	if !r.Ended {
		return
	}
	var warning string
	var others []string
	for _, s := range r.Observables[len(r.Observables)-len(r.Settings.Derived):] {
		row := s.firstTrustedWithoutValue()
		switch {
		case row < 0:
		case warning == "":
			warning = fmt.Sprintf("%s is nan at t = %g, where its formula has no value, or has a pole, jump or corner within four errors.", s.Name, r.Times[row])
		default:
			others = append(others, s.Name)
		}
	}
	if len(others) > 0 {
		warning += " The same happens in " + strings.Join(others, ", ") + "."
	}
	if warning != "" {
		r.Warnings = append(r.Warnings, warning)
	}
}

// firstTrustedWithoutValue returns a row, or −1.
func (s *Series) firstTrustedWithoutValue() int {
	for row, value := range s.Value {
		if s.Trusted[row] && math.IsNaN(value) {
			return row
		}
	}
	return -1
}
