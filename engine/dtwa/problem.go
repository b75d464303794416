package dtwa

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// The limits are those of a run.
const (
	mostSteps        = 1e8
	mostChannelSites = 2 << 20
	mostTerms        = 1 << 21
	mostSums         = 32 << 20 // which take 256 MB
)

// problem is a quench with its steps laid out. It is read-only.
type problem struct {
	*method.Setup
	plan      *measure.Plan
	rule      *step.Rule
	isDtGiven bool
	draws     int64 // that the quench stands for
	notices   []string
}

func newProblem(s quench.Settings) (*problem, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	draws := max(1, s.Realizations)
	if s.IsAverage() {
		const leastInDraw = 128 // several chunks, between which the jackknife takes the bias out of a draw's columns
		s.Samples = max(s.Samples, leastInDraw)
		var err error
		s, err = step.HardestDraw(s)
		if err != nil {
			return nil, err
		}
	}
	m, err := model.Build(s)
	if err != nil {
		return nil, err
	}
	columns, err := model.NewColumns(m, s)
	if err != nil {
		return nil, err
	}
	tier, err := kernel.Choose()
	if err != nil {
		return nil, err
	}

	p := &problem{
		Setup: &method.Setup{
			Settings: s.Clone(),
			Model:    m,
			Columns:  columns,
			Channels: noise.Split(m, mostChannelSites/m.Sites),
			Tier:     tier,
		},
		plan:      measure.NewPlan(m, columns.Moments),
		rule:      newStepRule(m, s),
		isDtGiven: s.Dt > 0,
		draws:     draws,
	}
	p.plan.IsClassical = true
	if err := p.checkQuench(); err != nil {
		return nil, err
	}
	return p.withStep(cmp.Or(s.Dt, model.StepDividing(s.Every, p.rule.LongestSmooth())))
}

func (p *problem) checkQuench() error {
	const notProduct = "is a sum of states, and the approximation needs one product state, such as down, plus or neel"
	switch {
	case len(p.Model.Start) > 1 && len(p.Settings.States) > 0:
		return &quench.Error{Key: "[[state]]", Problem: notProduct}
	case len(p.Model.Start) > 1:
		return p.refuse("initial", notProduct)
	case slices.Contains(p.Columns.Moments, model.Loschmidt):
		const problem = "is an overlap of quantum states, which classical spins do not have"
		return &quench.Error{Key: "observe", Value: model.Loschmidt, Problem: problem}
	case p.plan.Terms() > mostTerms:
		const format = "takes %d products of spins in each sample and row; the limit is %d"
		return p.refuse("observe", fmt.Sprintf(format, p.plan.Terms(), mostTerms))
	case len(p.Channels) > mostChannelSites/p.Model.Sites:
		const format = "the couplings fall into more than %d sets that differ in their axes or schedule"
		return &quench.Error{Key: "bond", Problem: fmt.Sprintf(format, mostChannelSites/p.Model.Sites)}
	}
	for _, channel := range p.Channels {
		if err := channel.CheckField(); err != nil {
			return p.refuse("power", err.Error())
		}
	}
	return nil
}

func (p *problem) refuse(key, problem string) error {
	return &quench.Error{Key: key, Value: p.Settings.Get(key), Problem: problem}
}

// withStep returns the problem at another dt. As in a run, the rows move to whole steps.
func (p problem) withStep(dt float64) (*problem, error) {
	setup := *p.Setup
	p.Setup = &setup
	s := &setup.Settings

	s.Dt = dt
	stride := max(1, math.Round(s.Every/dt))
	if every := model.Tidy(stride * dt); math.Abs(every-s.Every) > 1e-9*every {
		const format = "every = %g is rounded to %g, a whole number of steps of dt = %g."
		p.notice(fmt.Sprintf(format, s.Every, every, dt))
		s.Every = every
	}
	setup.Rows = model.RowCount(s.TMax, s.Every)

	switch steps := float64(setup.Rows-1) * stride; {
	case setup.Rows < 2:
		return nil, p.refuse("dt", fmt.Sprintf("leaves no whole row before t-max = %g; use a smaller step", s.TMax))
	case steps > mostSteps:
		return nil, p.refuse("dt", fmt.Sprintf("takes %.0f steps to t-max; the limit is %.0f", steps, mostSteps))
	case batches*p.width() > mostSums:
		return nil, p.refuse("every", fmt.Sprintf("gives %d rows of %d sums, and the limit is %d in all",
			setup.Rows, len(p.Columns.Moments), mostSums/batches))
	}
	setup.Stride = int(stride)
	setup.Grid = p.rule.Grid(dt, setup.Cells())
	return &p, nil
}

func (p *problem) notice(sentence string) { p.notices = append(slices.Clip(p.notices), sentence) }

// width is the number of sums in a batch.
func (p *problem) width() int { return p.Rows * len(p.Columns.Moments) }

// chunks are at most 256 trajectories, which share the work on the tables of each step.
var chunks = sums.Chunks{Block: 128}

// goal is the samples, rounded up to whole chunks.
func (p *problem) goal() int64 {
	return chunks.In(sums.Range{Stride: 1, Count: chunks.Count(p.Settings.Samples)})
}
