package plan

import (
	"context"
	"fmt"

	"weiss/engine/internal/model"
	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/independent"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/method/paired"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// pairedField gives the norm and the operators from pairs of a bra and a ket. Other methods give λ beside it.
type pairedField struct{}

func (pairedField) abilities() abilities { return abilities{takesGauge: true, needsSplitStep: true} }

func (pairedField) fill(d *draft) error {
	s := &d.Settings
	advice := "use weiss = auto or "
	if asksForPaired(*s) {
		advice = "leave out gauge and tile, which ask for this field, and " + advice
	}
	if branches := len(d.Model.Start); branches > 1 {
		return refuse(*s, "weiss", fmt.Sprintf(
			"needs a product state to start from, and this start is a sum of %d; %sresolved", branches, advice))
	}
	if len(d.Columns.Typical) == 0 {
		return refuse(*s, "weiss", "gives no Loschmidt rate, and nothing else is observed; "+advice+"guided")
	}

	// Pairs need no estimator, so the setting is that of λ, if it is observed.
	estimator := quench.EstimatorPairs
	if observesRate(*s) {
		estimator = quench.EstimatorBlocks
	}
	if s.Estimator != "" && s.Estimator != quench.EstimatorAuto && s.Estimator != estimator {
		d.noticeNoEffect("estimator")
	}
	s.Estimator = estimator

	d.needsPilots = len(s.Gauge) == 0 || s.Dt == 0
	if len(s.Gauge) == 0 {
		s.Gauge = quench.Constant(1) // stands in until the pilots have run
	}
	return nil
}

func (pairedField) sampling(quench.Settings) step.Sampling {
	const longestKick = 0.2 // twice that of the other fields, since the pilots shorten the step for the weights' sake
	return step.Sampling{LongestKick: longestKick}
}

func (pairedField) fillEffort(setup *method.Setup) {
	if setup.Settings.Block == 0 {
		setup.Settings.Block = paired.ChooseBlock(setup.Model.Sites, setup.Settings.Tile)
	}
}

func (pairedField) terms(m *model.Model, operators []string) int {
	return measure.NewPlan(m, operators).Terms()
}

func (pairedField) parts(setup *method.Setup) []sums.Part {
	operators := model.Operators(setup.Columns.Moments)
	parts := []sums.Part{paired.Describe(setup, operators)}
	switch {
	case guideHelps(setup):
		return append(parts, withGuides(setup, independent.DescribeEcho(setup))...)
	case len(operators) < len(setup.Columns.Moments):
		return append(parts, independent.DescribeEcho(setup))
	}
	return parts
}

// asksForPaired reports whether the settings give something that only the paired field has.
func asksForPaired(s quench.Settings) bool { return len(s.Gauge) > 0 || s.Tile > 1 }

// suitsAuto holds where the settings ask for the field, even if it must then refuse the quench.
func (pairedField) suitsAuto(setup *method.Setup) bool {
	if asksForResolved(setup.Settings) {
		return false
	}
	isProduct := len(setup.Model.Start) == 1
	hasOperators := len(setup.Columns.Typical) > 0
	hasCouplings := !setup.Channels[0].Strength.IsZero()
	return asksForPaired(setup.Settings) || isProduct && hasOperators && hasCouplings
}

func (pairedField) ask(s *quench.Settings) { s.Weiss = quench.WeissPaired }

// offer searches for the best tiles, gauge and step, whatever the leader.
func (f pairedField) offer(ctx context.Context, r *Run, _ *candidate, control method.Control) (*candidate, error) {
	setup := *r.Setup
	setup.Settings = r.pilotSettings(f)
	steps := r.stepRuleOf(f)
	tuner := paired.Tuner{
		Setup:       &setup,
		Operators:   r.Columns.Typical,
		LongestStep: steps.Longest(),
		PilotStep:   steps.ForPilots(),
		GridFor:     steps.Grid,
		Control:     control,
	}
	tuning, err := tuner.Tune(ctx)
	if err != nil {
		return nil, err
	}
	return &candidate{
		field:    f,
		gauge:    tuning.Gauge,
		tile:     tuning.Tile,
		dt:       model.StepDividing(r.Wanted.Every, tuning.LongestStep),
		reach:    tuning.Reach,
		variance: tuning.Variance,
	}, nil
}

// pairedAdvice tells of the paired field, if it would bring some operators within the limit on terms.
func pairedAdvice(m *model.Model, operators []string) string {
	if measure.NewPlan(m, operators).Terms() > mostTerms {
		return ""
	}
	return "; weiss = paired, which needs a product start, has no such cost"
}
