package dtwa

import (
	"context"
	"fmt"
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/trust"
	"weiss/engine/quench"
)

// newStepRule gives the first step to try, and shorter steps to pulses.
func newStepRule(m *model.Model, s quench.Settings) *step.Rule {
	const longestKick = 1 // radians, a round figure; the pilots shorten the step if that is too long
	s.Method = quench.MethodFast
	s.Scheme = quench.SchemeSplit
	return step.NewRule(m, s, step.Sampling{LongestKick: longestKick})
}

// pilotSamples fill the eight batches that trust.ClearBiasMargin allows for.
const pilotSamples = 256

// withCheckedStep halves dt until a pilot shows no bias above half of any error that the whole of the samples will
// have. It evolves the same starts at a step and at its half, and so sees the bias at early times very sharply. Later
// on, chaos parts the two and hides it, but the errors have grown by then. A dt that was given is kept.
func (p *problem) withCheckedStep(ctx context.Context) (*problem, error) {
	const mostHalvings = 6 // which lower the bias 10⁷ times
	coarse, err := p.pilot(ctx)
	for halvings := 0; err == nil; halvings++ {
		halved := *p
		setup := *p.Setup
		setup.Grid = p.Grid.Halved()
		halved.Setup = &setup

		var fine []method.Series
		fine, err = halved.pilot(ctx)
		if err != nil {
			break
		}
		fault := p.worstBias(coarse, fine)
		if fault.excess <= 1 {
			p.noticeLongStep()
			return p, nil
		}
		if p.isDtGiven || halvings == mostHalvings {
			const format = "dt = %g biases %s by %.2g at t = %g, which its error does not hold; use a smaller step."
			p.notice(fmt.Sprintf(format, p.Settings.Dt, fault.name, fault.size, fault.time))
			return p, nil
		}

		p, err = p.withStep(model.Tidy(p.Settings.Dt / 2))
		if err == nil {
			coarse, err = p.pilot(ctx)
		}
	}
	return nil, err
}

// noticeLongStep speaks of a given dt that is so long that chaos may hide its bias from the pilot.
func (p *problem) noticeLongStep() {
	if longest := p.rule.LongestSmooth(); p.Settings.Dt > 2*longest {
		const format = "dt = %g may bias the values by more than their errors; the default is at most %.2g."
		p.notice(fmt.Sprintf(format, p.Settings.Dt, longest))
	}
}

// pilot draws from streams that no seed has, so the step does not depend on the seed.
func (p *problem) pilot(ctx context.Context) ([]method.Series, error) {
	t := p.newTally()
	t.key = noise.Key{Check: true}
	if err := t.fill(ctx, pilotSamples, func() {}); err != nil {
		return nil, err
	}
	return t.columns(), nil
}

// A bias is that of one column at one time.
type bias struct {
	name       string
	time, size float64
	excess     float64 // of the part that is clear of the pilot's noise, over what is allowed
}

func (p *problem) worstBias(coarse, fine []method.Series) (worst bias) {
	const shareOfErr = 0.5
	margin := trust.ClearBiasMargin(len(coarse) * p.Rows)
	toFinalErr := math.Sqrt(pilotSamples / float64(p.draws*p.goal()))

	for i, column := range coarse {
		for row := 1; row < p.Rows; row++ {
			change := column.Values[row].Minus(fine[i].Values[row])
			size := math.Abs(change.Value)
			// The halved steps round twice as often, and the change holds the rounding of both.
			allowed := shareOfErr*toFinalErr*column.Err(row) + 3*p.roundingErr(column, row)
			if excess := (size - margin*change.NoiseErr()) / allowed; excess > worst.excess {
				worst = bias{name: column.Name, time: p.Time(row), size: size, excess: excess}
			}
		}
	}
	return worst
}
