package independent

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/quench"
)

// Method is a [method.Method], named after its estimator. It is read-only once prepared.
type Method struct {
	*method.Setup
	estimator quench.Estimator
	observe   []string
	operators []string     // the observables other than the Loschmidt rate
	listed    *model.Model // whose terms are measured one by one
	hasEcho   bool         // the Loschmidt rate is observed
	hasNorm   bool         // false if another method gives it, and this one only λ
	fewBras   bool         // to meet in the middle
	firstRow  int          // that is sampled; 1 if the start has few enough branches to be summed exactly

	// start is what trajectories start from. If flipSymmetric, the true start is (1 + P)·start/√2,
	// where the spin flip P commutes with H, and the flipped half is never evolved.
	start         []model.Branch
	flipSymmetric bool
	startValues   func() []estimate.Estimate

	// Only the state estimator has these.
	basis           *sector.Basis
	sectorOperators func() []*sector.Operator

	// The part's arrays.
	logWeights, pairs, norm, elements, amplitudes, echo sums.Rows

	// These are ready when samplers are made.
	brasPerKet  brasPerKet
	skippedRows []bool // of λ, which another method gives; or nil
}

// New is a [method.Builder].
func New(setup *method.Setup, part sums.Part) (method.Method, error) {
	m := &Method{
		Setup:         setup,
		estimator:     quench.Estimator(part.Method),
		observe:       part.Observe,
		operators:     model.Operators(part.Observe),
		listed:        listedModel(setup.Model),
		fewBras:       part.Fact(fewBrasFact) == 1,
		firstRow:      part.Fact(firstRowFact) & 1, // whatever a damaged file says
		start:         setup.Model.Start,
		flipSymmetric: part.Fact(flipSymmetricFact) == 1,
		startValues:   setup.StartValues(part.Observe),
	}
	m.hasEcho = len(m.operators) < len(m.observe)
	if m.flipSymmetric {
		first := m.start[0]
		m.start = []model.Branch{{Amplitude: first.Amplitude * math.Sqrt2, Spins: first.Spins}}
	}
	if m.estimator == quench.EstimatorState {
		if err := m.setSector(part.Facts[symmetriesFact]); err != nil {
			return nil, err
		}
	}
	if err := m.locate(part); err != nil {
		return nil, err
	}
	return m, nil
}

// setSector readies the state estimator, from the table of the symmetries that its sums are projected on.
func (m *Method) setSector(symmetries []int) error {
	if m.Model.Sites > MostStateSites {
		return errors.New("the run has too many sites to hold the whole state")
	}
	basis, err := sector.NewFromTable(context.Background(), m.Model, symmetries)
	if err != nil {
		return err
	}
	m.basis = basis
	m.sectorOperators = sync.OnceValue(m.projectOperators)
	return nil
}

// locate checks that a part has the arrays that the method needs, and finds them.
func (m *Method) locate(part sums.Part) error {
	dim := 0
	if m.basis != nil {
		dim = m.basis.Dim()
	}
	mayLackNorm := m.hasEcho && len(m.operators) == 0 && dim == 0
	m.hasNorm = !mayLackNorm || part.Has(method.LogWeights)

	want := echoArrays(m.Setup)
	if m.hasNorm {
		want = arrays(m.Setup, m.observe, dim)
	}
	if err := part.Expect(want); err != nil {
		return err
	}

	m.logWeights = part.Rows(method.LogWeights)
	m.pairs = part.Rows(pairsArray)
	m.norm = part.Rows(normArray)
	m.elements = part.Rows(operatorsArray)
	m.amplitudes = part.Rows(amplitudesArray)
	m.echo = part.Rows(echoArray)
	return nil
}

// isOwnField reports whether this method has a Weiss field. If the run's is another, that field's method leads the
// run, and this one goes beside it with the resolved field.
func isOwnField(field quench.Weiss) bool {
	return field == quench.WeissResolved || field == quench.WeissAveraged || field == quench.WeissNone
}

// systemOf returns what a run's trajectories share, less their start.
func systemOf(setup *method.Setup) sde.System {
	s := &setup.Settings
	field := s.Weiss
	if !isOwnField(field) {
		field = quench.WeissResolved
	}
	return sde.System{
		Model:    setup.Model,
		Channels: setup.Channels,
		Tier:     setup.Tier,
		Scheme:   s.Scheme,
		Grid:     setup.Grid,
		Weiss:    field,
		Delay:    int(math.Round(*s.Delay / s.Dt)),
		Averaged: setup.WeissField,
	}
}

func (m *Method) system() sde.System {
	system := systemOf(m.Setup)
	system.Start = m.start
	return system
}

// Memory counts a chunk's groups and their samples, and for each channel its noise, fields and tables.
func (m *Method) Memory() (sampler, shared int64) {
	// Generous sizes, for each site:
	const (
		samplesBytes = 6 * kernel.VecBytes // a group's frame in two samples
		channelBytes = 12*kernel.VecBytes + 1024
		viewBytes    = 128
	)
	const (
		usualViews      = 4
		observableBytes = 4 * kernel.VecBytes // its sums
		termBytes       = 16                  // in a kernel's table
		float32Bytes    = 4
	)
	system := m.system()
	sites := int64(m.Model.Sites)
	groups := int64(2 * m.Settings.Block / kernel.Lanes)

	sampler = groups * (system.GroupBytes() + sites*samplesBytes)
	sampler += int64(len(m.Channels)) * sites * channelBytes
	sampler += usualViews * sites * viewBytes
	for _, name := range m.observe {
		terms := int64(m.Model.TermCount(name))
		sampler += observableBytes + terms*termBytes
		if hasLongTerms := strings.Count(name, "*") > 1; hasLongTerms {
			sampler += terms * sites * viewBytes
		}
	}
	if m.hasEcho { // its bras are an ensemble of their own
		sampler *= 2
	}

	const fieldCopies = averagingParts + 2 // their sums, and room for two whole fields
	return sampler, fieldCopies * float32Bytes * WeissFieldLength(m.Setup)
}

// Prepare finds the averaged field, unless it is known, and how many bras each ket should meet.
func (m *Method) Prepare(ctx context.Context, control method.Control) error {
	if WeissFieldLength(m.Setup) > 0 && m.WeissField == nil {
		if err := m.findAveragedField(ctx, control); err != nil {
			return err
		}
	}
	if !m.chooseBrasPerKet(control.Proceed) {
		return context.Canceled
	}
	return nil
}

// terms returns an operator at time t, less the terms that a flip-symmetric start makes zero.
func (m *Method) terms(operator string, t float64) []spin.Term {
	terms := m.listed.Observable(operator, t)
	if m.flipSymmetric {
		return slices.DeleteFunc(terms, func(term spin.Term) bool { return !term.IsFlipEven() })
	}
	return terms
}

// variesInTime reports whether an operator's terms do.
func (m *Method) variesInTime(operator string) bool {
	return operator == model.Energy && !m.Model.IsConstant()
}
