// Package plan compiles settings into a run: it fills in their defaults, chooses the step and the
// methods, and checks the limits that depend on those.
package plan

import (
	"cmp"
	"errors"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/internal/sample/method/independent"
	"weiss/engine/internal/sample/method/paired"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/upgrade/oneguide"
	"weiss/engine/quench"
)

// builders holds every method, by the name that run files store.
var builders = map[string]method.Builder{
	string(quench.EstimatorPairs):  independent.New,
	string(quench.EstimatorBlocks): independent.New,
	string(quench.EstimatorState):  independent.New,
	paired.Name:                    paired.New,
	oneguide.Name:                  oneguide.New,
	guided.Name:                    guided.New,
}

// Run is settings with the methods that carry them out, which are not yet prepared.
type Run struct {
	*method.Set
	Notices     []string
	Hamiltonian string
	Families    []quench.Family
	// An Open run only stands in for the one that [Run.Choose] finds for the Wanted settings.
	Open   bool
	Wanted quench.Settings
	steps  *stepRule
	target float64 // the error that the default step allows for, or 0
}

// New compiles a new run, at once. Its errors are of type *quench.Error.
func New(s quench.Settings) (*Run, error) { return NewForTarget(s, 0) }

// NewForTarget is [New] with a default step whose bias allows errors as small as a target, unless that is 0.
func NewForTarget(s quench.Settings, target float64) (*Run, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	return compileNew(s.Clone(), nil, target)
}

// compileNew takes valid settings, and the setup of an earlier run of the same quench or nil.
func compileNew(s quench.Settings, earlier *method.Setup, target float64) (*Run, error) {
	d, err := newDraft(s, earlier, target)
	if err != nil {
		return nil, err
	}
	r, err := d.compile(d.newLayout())
	if err != nil {
		return nil, err
	}
	r.Open, r.Wanted, r.Layout.Chosen = d.open, s, leftOpen(s)
	return r, r.checkMemory()
}

// Reopen compiles a saved run, as its layout describes it.
func Reopen(s quench.Settings, layout sums.Layout) (*Run, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if s.Weiss == quench.WeissAuto || s.Dt == 0 || s.Delay == nil || s.Block == 0 || s.Batches == 0 || s.Scheme == "" || s.Noise == "" ||
		s.Estimator == "" || s.Estimator == quench.EstimatorAuto || s.Weiss == quench.WeissPaired && len(s.Gauge) == 0 {
		return nil, errors.New("the run's settings leave defaults open")
	}
	d, err := newDraft(s.Clone(), nil, 0)
	if err != nil {
		return nil, err
	}
	var kept []string
	for _, part := range layout.Parts {
		kept = append(kept, part.Observe...)
	}
	d.Columns = cmp.Or(model.SavedColumns(d.Model, d.Settings, kept), d.Columns)
	return d.compile(layout)
}

// Shown returns the settings, without the values that stand in for an open run's Weiss field and gauge.
func (r *Run) Shown() quench.Settings {
	s := r.Settings.Clone()
	if r.Open {
		s.Weiss, s.Gauge = r.Wanted.Weiss, slices.Clone(r.Wanted.Gauge)
	}
	return s
}

// A draft is a setup whose defaults are being filled in.
type draft struct {
	method.Setup
	notices []string
	open    bool
	steps   *stepRule
	target  float64
}

func newDraft(s quench.Settings, earlier *method.Setup, target float64) (d *draft, err error) {
	d = &draft{Setup: method.Setup{Settings: s}, target: target}
	if earlier != nil {
		d.Model, d.Channels, d.Tier = earlier.Model, earlier.Channels, earlier.Tier
	} else {
		d.Model, err = model.Build(s)
		if err != nil {
			return nil, err
		}
		d.Channels = noise.Split(d.Model, mostChannelSites/d.Model.Sites)
	}
	d.Columns, err = model.NewColumns(d.Model, s)
	if err != nil {
		return nil, err
	}
	d.open, err = d.fillField()
	if err != nil {
		return nil, err
	}
	d.fillMethod()
	if err := d.fillSteps(); err != nil {
		return nil, err
	}
	if d.Settings.Estimator == quench.EstimatorAuto {
		d.Settings.Estimator = independent.ChooseEstimator(&d.Setup)
	}
	if d.Settings.Block == 0 && d.Settings.Weiss == quench.WeissPaired {
		d.Settings.Block = paired.ChooseBlock(d.Model.Sites)
	} else if d.Settings.Block == 0 {
		d.Settings.Block = independent.ChooseBlock(&d.Setup)
	}
	return d, d.checkSizes()
}

func (d *draft) compile(layout sums.Layout) (*Run, error) {
	set, err := method.NewSet(&d.Setup, layout, builders)
	return &Run{Set: set, Notices: d.notices, Hamiltonian: model.Describe(d.Settings), Families: d.Settings.Families(), steps: d.steps, target: d.target}, err
}

// DefaultDt returns the step that the run would have if none were given.
func (r *Run) DefaultDt() float64 { return r.steps.defaultStep() }

// LikelyBias returns the envelope of the step's bias at each row, or +Inf where the steps are at
// fault in a way that halving them does not show.
func (r *Run) LikelyBias() []float64 { return r.steps.likelyBias(r.Settings.Dt, r.Times()) }

// LikelyRateBias is the likely size of the step's bias in λ, which starts as (h·g·t·Δ)²/24.
func (r *Run) LikelyRateBias() []float64 {
	bias, at := r.LikelyBias(), r.steps.ordinary
	for row, t := range r.Times() {
		x := at.noncommuting * at.coupling * t * r.Settings.Dt
		bias[row] = min(bias[row]/2, x*x/24)
	}
	return bias
}

// WeissFieldLength returns the number of values in the averaged Weiss field, or 0 if the run has none.
func (r *Run) WeissFieldLength() int64 { return independent.WeissFieldLength(r.Setup) }

func refuse(s quench.Settings, key, problem string) error {
	return &quench.Error{Key: key, Value: s.Get(key), Problem: problem}
}
