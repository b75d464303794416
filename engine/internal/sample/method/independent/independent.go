// Package independent samples bras and kets that evolve apart, around the resolved or averaged
// Weiss field or none. This is the paper's method and the fast method's three estimators.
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

// The arrays and facts of a part. docs/run-files.md says what each holds.
const (
	pairsArray      = "pairs"
	normArray       = "norm"
	operatorsArray  = "operators"
	amplitudesArray = "amplitudes"
	echoArray       = "echo"

	firstRowFact      = "first row"
	flipSymmetricFact = "flip symmetric"
	symmetriesFact    = "symmetries"
	fewBrasFact       = "few bras"
)

// Method is a [method.Method], named after its estimator. It is read-only once prepared.
type Method struct {
	*method.Setup
	estimator quench.Estimator
	observe   []string
	operators []string     // the observables other than the Loschmidt rate
	listed    *model.Model // whose terms are measured one by one
	loschmidt bool
	hasNorm   bool // false if another method gives it, and this one only λ
	firstRow  int  // that is sampled; 1 if the start has few enough branches to be summed exactly

	// start is what trajectories start from. If flipSymmetric, the true start is (1 + P)·start/√2,
	// where the spin flip P commutes with H, and the flipped half is never evolved.
	start         []model.Branch
	flipSymmetric bool
	startValues   func() []estimate.Estimate

	basis           *sector.Basis // of the state estimator
	sectorOperators func() []*sector.Operator
	brasPerKet      brasPerKet
	fewBras         bool   // to meet in the middle
	skippedRows     []bool // of λ, which another method gives; or nil

	logWeights, pairs, norm, elements, amplitudes, echo sums.Rows
}

// Describe returns the sums that a new run keeps for these observables.
func Describe(setup *method.Setup, estimator quench.Estimator, observe []string) sums.Part {
	const mostBranchesSummed = 16
	part := sums.Part{Method: string(estimator), Observe: observe, Facts: map[string][]int{}}
	if len(setup.Model.Start) <= mostBranchesSummed {
		part.Facts[firstRowFact] = []int{1}
	}
	if setup.Model.IsFlipPair() {
		part.Facts[flipSymmetricFact] = []int{1}
	}
	dim := 0
	if estimator == quench.EstimatorState {
		group := sector.Symmetries(setup.Model)
		part.Facts[symmetriesFact], dim = group.Table(), group.Dim()
	}
	part.Sums = arrays(setup, observe, dim)
	return part
}

// DescribeEcho returns the sums of λ alone, for a run whose norm another method gives.
func DescribeEcho(setup *method.Setup) sums.Part {
	part := Describe(setup, quench.EstimatorBlocks, []string{model.Loschmidt})
	part.Sums = echoArrays(setup)
	return part
}

// BesideGuide returns a part as it is kept where the guided field gives λ too. On a large lattice that field
// is far the better, and meeting in the middle is its check. It then takes few bras for each ket, since a whole
// block would take three quarters of the run's time.
func BesideGuide(setup *method.Setup, part sums.Part) sums.Part {
	const mostSitesToCompete = 64 // it reaches further than the guided field on 7×7, and less far on 5×5×5
	if setup.Model.Sites > mostSitesToCompete {
		part.Facts[fewBrasFact] = []int{1}
	}
	return part
}

func echoArrays(setup *method.Setup) []sums.Array {
	return []sums.Array{sums.Trajectories, setup.ByRow(echoArray, 3)}
}

// arrays takes the dimension of the state estimator's sector, or 0 for the other estimators.
func arrays(setup *method.Setup, observe []string, dim int) []sums.Array {
	list := []sums.Array{sums.Trajectories, setup.ByRow(method.LogWeights, 3)}
	operators := len(model.Operators(observe))
	if dim > 0 {
		list = append(list, setup.ByRow(amplitudesArray, dim, 2))
	} else {
		list = append(list, setup.ByRow(pairsArray), setup.ByRow(normArray), setup.ByRow(operatorsArray, operators))
	}
	if operators < len(observe) {
		list = append(list, setup.ByRow(echoArray, 3))
	}
	return list
}

// New is a [method.Builder].
func New(setup *method.Setup, part sums.Part) (method.Method, error) {
	m := &Method{
		Setup: setup, estimator: quench.Estimator(part.Method), observe: part.Observe, operators: model.Operators(part.Observe),
		firstRow: part.Fact(firstRowFact) & 1, start: setup.Model.Start, flipSymmetric: part.Fact(flipSymmetricFact) == 1,
		startValues: setup.StartValues(part.Observe), listed: listedModel(setup.Model), fewBras: part.Fact(fewBrasFact) == 1,
	}
	m.loschmidt = len(m.operators) < len(m.observe)
	if m.flipSymmetric {
		m.start = []model.Branch{{Amplitude: m.start[0].Amplitude * math.Sqrt2, Spins: m.start[0].Spins}}
	}
	dim := 0
	if m.estimator == quench.EstimatorState {
		if m.Model.Sites > MostStateSites {
			return nil, errors.New("the run has too many sites to hold the whole state")
		}
		var err error
		m.basis, err = sector.NewFromTable(context.Background(), m.Model, part.Facts[symmetriesFact])
		if err != nil {
			return nil, err
		}
		dim, m.sectorOperators = m.basis.Dim(), sync.OnceValue(m.projectOperators)
	}
	want := arrays(setup, m.observe, dim)
	m.hasNorm = part.Has(method.LogWeights) || len(m.operators) > 0 || dim > 0 || !m.loschmidt
	if !m.hasNorm {
		want = echoArrays(setup)
	}
	if err := part.Expect(want); err != nil {
		return nil, err
	}
	m.logWeights, m.pairs, m.norm = part.Rows(method.LogWeights), part.Rows(pairsArray), part.Rows(normArray)
	m.elements, m.amplitudes, m.echo = part.Rows(operatorsArray), part.Rows(amplitudesArray), part.Rows(echoArray)
	return m, nil
}

// systemOf returns what a run's trajectories share, less their start.
func systemOf(setup *method.Setup) sde.System {
	s := setup.Settings
	if s.Weiss != quench.WeissAveraged && s.Weiss != quench.WeissNone { // as beside the paired and guided fields
		s.Weiss = quench.WeissResolved
	}
	return sde.System{
		Model: setup.Model, Channels: setup.Channels, Tier: setup.Tier, Scheme: s.Scheme, Grid: setup.Grid,
		Weiss: s.Weiss, Delay: int(math.Round(*s.Delay / s.Dt)), Averaged: setup.WeissField,
	}
}

func (m *Method) system() sde.System {
	system := systemOf(m.Setup)
	system.Start = m.start
	return system
}

// Memory counts a chunk's groups and their samples, and for each channel its noise, fields and tables.
func (m *Method) Memory() (sampler, shared int64) {
	system, sites, groups := m.system(), int64(m.Model.Sites), int64(2*m.Settings.Block/kernel.Lanes)
	sampler = groups*(system.GroupBytes()+6*sites*kernel.VecBytes) + int64(len(m.Channels))*sites*(12*kernel.VecBytes+32*32)
	for _, name := range m.observe {
		sampler += 4*kernel.VecBytes + 16*int64(m.Model.TermCount(name))
		if strings.Count(name, "*") > 1 {
			sampler += sites * 128 * int64(m.Model.TermCount(name)) // a view for each long term
		}
	}
	sampler += 4 * sites * 128 // the views of the other passes
	if m.loschmidt {
		sampler *= 2
	}
	return sampler, (2 + averagingParts) * 4 * WeissFieldLength(m.Setup)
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

// meetsInTheMiddle reports whether the Loschmidt amplitude is ⟨U(t/2)†ψ₀|U(t/2)ψ₀⟩ over pairs.
// If H varied, each row would need bras of its own.
func (m *Method) meetsInTheMiddle() bool {
	return m.loschmidt && m.estimator != quench.EstimatorPairs && m.Model.IsConstant()
}
