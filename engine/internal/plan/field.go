package plan

import (
	"context"

	"weiss/engine/internal/model"
	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/internal/sample/method/independent"
	"weiss/engine/internal/sample/method/paired"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/upgrade"
	"weiss/engine/quench"
)

// A field is one value of the setting weiss. It may use several methods: the paired field has others give λ.
// The rest of the package asks a field what it can do, and never which one it is.
type field interface {
	abilities() abilities
	// fill refuses a quench that the field cannot take, and fills in the defaults that are its own.
	fill(d *draft) error
	// sampling tells the rule for the step how the field samples.
	sampling(s quench.Settings) step.Sampling
	// fillEffort fills in the estimator and the block, once the rows are known.
	fillEffort(setup *method.Setup)
	// terms returns how many products of spins each sample takes one by one, to give some operators.
	terms(m *model.Model, operators []string) int
	// parts shares the moments among methods. The first gives the norm.
	parts(setup *method.Setup) []sums.Part

	// suitsAuto reports whether auto should consider the field.
	suitsAuto(setup *method.Setup) bool
	// ask changes settings to ask for the field, as auto takes it.
	ask(s *quench.Settings)
	// offer runs pilots for the quench of a run, and returns the field's best candidate. The leader is the best
	// of the fields before it, or nil. A field that finds that it cannot match the leader returns nil.
	offer(ctx context.Context, r *Run, leader *candidate, control method.Control) (*candidate, error)
}

type abilities struct {
	takesGauge     bool // and tiles
	takesDelay     bool
	needsSplitStep bool
	// estimatorPicksParts marks a field that uses other methods with another estimator.
	estimatorPicksParts bool
}

var (
	resolved = independentField{weiss: quench.WeissResolved}

	fields = map[quench.Weiss]field{
		quench.WeissResolved: resolved,
		quench.WeissAveraged: independentField{weiss: quench.WeissAveraged},
		quench.WeissNone:     independentField{weiss: quench.WeissNone},
		quench.WeissPaired:   pairedField{},
		quench.WeissGuided:   guidedField{},
	}

	// autoFields are those that auto chooses among, in the order of their pilots.
	autoFields = []field{pairedField{}, guidedField{}, resolved}
)

// builders holds every method, by the name that run files store.
var builders = upgrade.Builders(map[string]method.Builder{
	string(quench.EstimatorPairs):  independent.New,
	string(quench.EstimatorBlocks): independent.New,
	string(quench.EstimatorState):  independent.New,
	paired.Name:                    paired.New,
	guided.Name:                    guided.New,
})
