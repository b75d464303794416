package plan

import (
	"context"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/internal/sample/method/independent"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// guidedField gives λ from guided trajectories. Resolved ones run beside them, for the norm and the operators. With
// any estimator but pairs, those also meet in the middle, and so give a second estimate of λ.
type guidedField struct{ independentField }

func (guidedField) abilities() abilities {
	return abilities{needsSplitStep: true, estimatorPicksParts: true}
}

func (guidedField) fill(d *draft) error {
	s := &d.Settings
	if !observesRate(*s) {
		return refuse(*s, "weiss", "gives only the Loschmidt rate; observe loschmidt, or use weiss = auto")
	}
	if err := guided.Takes(d.Model); err != nil {
		return refuse(*s, "weiss", err.Error()+"; use weiss = auto or resolved")
	}
	if s.Estimator == "" && len(d.Columns.Moments) == 1 { // λ alone is then left to the guides
		s.Estimator = quench.EstimatorPairs
	}
	return nil
}

func (guidedField) parts(setup *method.Setup) []sums.Part {
	estimator, moments := setup.Settings.Estimator, setup.Columns.Moments
	if estimator == quench.EstimatorPairs {
		return []sums.Part{independent.Describe(setup, estimator, model.Operators(moments)), guided.Describe(setup)}
	}
	return withGuides(setup, independent.Describe(setup, estimator, moments))
}

// withGuides adds guides to a part that gives λ by meeting in the middle.
func withGuides(setup *method.Setup, part sums.Part) []sums.Part {
	return []sums.Part{independent.BesideGuide(setup, part), guided.Describe(setup)}
}

func (guidedField) suitsAuto(setup *method.Setup) bool {
	s := setup.Settings
	return !asksForResolved(s) && !asksForPaired(s) && guideHelps(setup)
}

// guideHelps reports whether λ is observed and gains from guides. On a few sites, meeting in the middle does better
// at every time, unless H varies.
func guideHelps(setup *method.Setup) bool {
	const fewSites = 12
	m := setup.Model
	isHard := m.Sites > fewSites || !m.IsConstant()
	return observesRate(setup.Settings) && isHard && guided.Takes(m) == nil
}

func observesRate(s quench.Settings) bool { return s.Needs(model.Loschmidt) }

// ask keeps the second estimate of λ, which checks the guides.
func (guidedField) ask(s *quench.Settings) {
	s.Weiss = quench.WeissGuided
	s.Estimator = quench.EstimatorAuto
}

// offer is that of the resolved field, since pilots look at the operators alone.
func (f guidedField) offer(
	ctx context.Context, r *Run, leader *candidate, control method.Control,
) (*candidate, error) {
	offered, err := resolved.offer(ctx, r, leader, control)
	if offered != nil {
		offered.field = f
	}
	return offered, err
}
