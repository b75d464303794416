// Package plan compiles settings into a [Run]: it fills in their defaults, chooses the Weiss field and the step,
// lays out the sums, and checks the limits that depend on those. That takes milliseconds.
//
// Start at [New]. draft.go goes through the defaults in order. field.go has the interface through which each value
// of the setting weiss says what it can do; the files field_*.go implement it, and they alone know the methods.
// auto.go chooses among the fields, with pilot runs if need be.
package plan

import (
	"cmp"
	"errors"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/average"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/upgrade"
	"weiss/engine/quench"
)

// Run is settings with the methods that carry them out, which are not yet prepared.
type Run struct {
	*method.Set
	// Layout is that of the run's sums, which only for an average is not the Set's.
	Layout      sums.Layout
	Steps       *step.Rule
	Notices     []string
	Hamiltonian string
	Families    []quench.Family

	// Wanted are the settings as they were given.
	Wanted quench.Settings
	// A run that NeedsPilots only stands in for the one that [Run.Choose] finds.
	NeedsPilots bool

	average    *average.Sums // nil for one draw
	contenders []field       // for the pilots to choose from
	target     float64       // the error that the default step allows for, or 0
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
	typical, err := typicalDraw(s)
	if err != nil {
		return nil, err
	}
	d, err := newDraft(typical, earlier, target)
	if err != nil {
		return nil, err
	}
	r, err := d.compile(d.newLayout())
	if err != nil {
		return nil, err
	}
	r.Wanted = s
	r.NeedsPilots = d.needsPilots
	r.Layout.Chosen = leftOpen(s)
	if s.IsAverage() {
		r.becomeAverage()
	}
	return r, r.checkMemory()
}

// Reopen compiles a saved run, as its layout describes it.
func Reopen(s quench.Settings, layout sums.Layout) (*Run, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if !isResolved(s) {
		return nil, errors.New("the run's settings leave defaults open")
	}
	if s.IsAverage() {
		return reopenAverage(s, layout)
	}
	d, err := newDraft(s.Clone(), nil, 0)
	if err != nil {
		return nil, err
	}
	var kept []string
	for _, part := range layout.Parts {
		kept = append(kept, part.Observe...)
	}
	d.Columns = cmp.Or(upgrade.Columns(d.Model, d.Settings, kept), d.Columns)
	return d.compile(layout)
}

// isResolved reports whether every default is filled in.
func isResolved(s quench.Settings) bool {
	if s.Weiss == quench.WeissAuto || len(leftOpen(s)) > 0 {
		return false
	}
	lacksGauge := fields[s.Weiss].abilities().takesGauge && len(s.Gauge) == 0
	return s.Delay != nil && s.Scheme != "" && s.Noise != "" && !lacksGauge
}

func (d *draft) compile(layout sums.Layout) (*Run, error) {
	set, err := method.NewSet(&d.Setup, layout, builders)
	if err != nil {
		return nil, err
	}
	set.Amend = upgrade.Amend(layout)
	return &Run{
		Set:         set,
		Layout:      layout,
		Steps:       d.steps,
		Notices:     d.notices,
		Hamiltonian: model.Describe(d.Settings),
		Families:    d.Settings.Families(),
		contenders:  d.contenders,
		target:      d.target,
	}, nil
}

// Shown returns the settings, without the Weiss field and the gauge that only stand in until the pilots have run.
func (r *Run) Shown() quench.Settings {
	s := r.Settings.Clone()
	if r.NeedsPilots {
		s.Weiss = r.Wanted.Weiss
		s.Gauge = slices.Clone(r.Wanted.Gauge)
		s.Tile = r.Wanted.Tile
	}
	return s
}

func refuse(s quench.Settings, key, problem string) error {
	return &quench.Error{Key: key, Value: s.Get(key), Problem: problem}
}
