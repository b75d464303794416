package engine

import (
	"cmp"
	"time"

	"weiss/engine/internal/trust"
	"weiss/engine/internal/upgrade"
	"weiss/engine/quench"
)

// Snapshot is everything known about a run at one moment. It never changes once handed out.
// An unknown number is NaN. All per-row slices have the length of Times.
type Snapshot struct {
	Settings    quench.Settings // as used, with every default filled in
	Hamiltonian string          // written out on one line, in ASCII
	Progress    Progress
	// Draws is how many draws of the disorder are in an average, and 0 for any other run. Its Breakdown is their
	// median.
	Draws int64

	Times       []float64
	Norm        Series   // |ψ|²; its Trusted is the table's trusted column
	Observables []Series // in the order of Settings.Columns
	// Families says which of them go by site, and which by distance. Settings.SitePositions has the sites' places.
	Families  []quench.Family
	LogWMean  []float64
	LogWVar   []float64 // mean and variance of γ = ln W
	NonFinite []int64   // trajectories that are not finite at each row

	Breakdown         Breakdown
	Forecast          Forecast // for the norm and the operators
	LoschmidtForecast Forecast // for λ, which has a reach of its own; zero unless it is observed
	LogWVarSlope      float64  // growth of var(γ) per unit time, over the later half of the rows
	Warnings          []string // one plain sentence each

	ignoringStep *Snapshot
}

// IgnoringStep returns the snapshot with its trust and forecasts judged by the sampling alone.
func (s *Snapshot) IgnoringStep() *Snapshot { return cmp.Or(s.ignoringStep, s) }

// ClearBiasMargin returns by how many of its errors a StepBias must stand out, among so many values, to be more
// than noise.
func ClearBiasMargin(values int) float64 { return trust.ClearBiasMargin(values) }

// Series is one quantity over time, with one standard error.
type Series struct {
	Name       string
	Value, Err []float64
	// SamplingErr is the part of Err that more samples lower. The rest is the step's bias, and rounding.
	SamplingErr []float64
	StepErr     []float64 // size of the step's bias; nil without Settings.CheckStep
	Trusted     []bool    // a leading run of rows, unless OwnTrust

	// StepBias is how far the step moves each value of an observable, as a small share of the
	// trajectories measures it. It is NaN where those are too few, or have broken down.
	StepBias, StepBiasErr []float64
	TrustEnd              TrustEnd

	// SharpTo is the time to which every row is trusted and has an error of at most SharpErr, which is the
	// power of ten nearest to a hundredth of the observable's range. Both are 0 if it has no such range.
	SharpErr, SharpTo float64

	// OwnTrust marks a series, such as λ, whose trust is not the norm's. It is judged row by row.
	OwnTrust bool
	Forecast Forecast // its own with OwnTrust, and otherwise the snapshot's
}

// TrustEnd is the first row that is not trusted, and why. It is zero if all are. For λ, a row
// where two estimates disagree, or the step is at fault, goes before earlier gaps.
type TrustEnd struct {
	Cause Cause
	Time  float64

	Observable  string  // that is at fault, if one is
	SuggestedDt float64 // a step that should do, if the step is the cause
}

// Cause is a reason not to trust a row.
type Cause string

// The causes. docs/reference.md gives their rules.
const (
	FewBatches      = Cause(trust.FewBatches)
	NormDrift       = Cause(trust.NormDrift)
	NormError       = Cause(trust.NormError)
	ObservableError = Cause(trust.ObservableError)
	HeavyTails      = Cause(trust.HeavyTails)
	Impossible      = Cause(trust.Impossible)
	AmplitudeError  = Cause(trust.AmplitudeError)
	Saddles         = Cause(trust.Saddles)
	Disagreement    = Cause(trust.Disagreement)
	NotFinite       = Cause(trust.NotFinite)
	StepBias        = Cause(trust.StepBias)
	UnsoundDraws    = Cause(trust.UnsoundDraws)
	OldSteps        = Cause(upgrade.OldSteps)
)

// Breakdown is t_b, the first time that the norm is 10% from one. With neither Found nor Held,
// too few batches hold samples to tell.
type Breakdown struct {
	Found     bool // and then Time and Err are known
	Held      bool // the norm stayed within 10% to the last row
	Time, Err float64
}

// Progress says how far a run has come.
type Progress struct {
	Status    Status
	Prepared  float64       // fraction done of the pilot runs, or of the averaged Weiss field's iterations
	Samples   int64         // trajectories summed, in earlier sittings too
	Goal      int64         // trajectories that this run, or shard, will end with
	Elapsed   time.Duration // wall time spent sampling, in earlier sittings too
	CPU       time.Duration // processor time that those trajectories took
	Rate      float64       // trajectories per second of wall time; 0 while unknown
	Remaining time.Duration // 0 while unknown
}

// Status is what a run is doing, or why it ended.
type Status string

// A run is live while Preparing, Sampling or Paused. The others are reasons for ending.
const (
	Preparing         Status = "preparing"
	Sampling          Status = "sampling"
	Paused            Status = "paused"
	Complete          Status = "complete" // all samples are done
	TargetReached     Status = "target reached"
	TargetUnreachable Status = "target unreachable"
	TimeLimitReached  Status = "time limit"
	Interrupted       Status = "interrupted"
	Failed            Status = "failed"
)

// Ended reports whether the status is a reason for ending.
func (s Status) Ended() bool { return s != Preparing && s != Sampling && s != Paused }
