package plan

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

// OldStepsFailAt returns the time after which the trajectories that a run has from format 1 are wrong,
// or +Inf. Their steps were all of length dt, whatever a schedule did. The check of the step cannot
// tell, since it takes today's steps.
func (r *Run) OldStepsFailAt() float64 {
	if !r.Layout.UniformSteps {
		return math.Inf(1)
	}
	return min(missedFrom(r.Model, r.Settings.Scheme, r.Settings.Dt), r.steps.shortenedFrom(r.Settings.Dt))
}

// missedFrom returns the start of the step by which the steps have missed too much of the schedules.
func missedFrom(m *model.Model, scheme quench.Scheme, dt float64) float64 {
	const mostAngleMissed = 1e-3 // which moves a spin by half as much
	// A step read a schedule at its middle, but a split step read its fields at its quarters.
	atMiddle := map[model.ScheduleKey]bool{}
	for _, term := range m.Interactions() {
		if scheme != quench.SchemeSplit || len(term.Factors) == 2 {
			atMiddle[term.Key()] = true
		}
	}
	until := math.Inf(1)
	for _, schedule := range m.Varying() {
		missed, last := 0.0, -1.0
		for _, point := range schedule {
			if from := math.Floor(point.Time/dt) * dt; point.Time > 0 && from > last {
				missed, last = missed+angleMissed(schedule, from, dt, atMiddle[&schedule[0]]), from
				if missed > mostAngleMissed {
					until = min(until, from)
					break
				}
			}
		}
	}
	return until
}

// angleMissed takes the halves of a step apart, since a pulse that goes up and then down has no integral to miss.
func angleMissed(schedule quench.Schedule, from, dt float64, atMiddle bool) float64 {
	first, second := model.Integral(schedule, from, dt/2), model.Integral(schedule, from+dt/2, dt/2)
	missed := math.Abs(schedule.At(from+dt/4)*dt/2-first) + math.Abs(schedule.At(from+dt*3/4)*dt/2-second)
	if atMiddle {
		return max(missed, math.Abs(schedule.At(from+dt/2)*dt-first-second))
	}
	return missed
}

// shortenedFrom returns the start of the first period that today gets shorter steps than dt, and needs them.
func (r *stepRule) shortenedFrom(dt float64) float64 {
	const mostBias = 2e-3 // the envelope is about twice the bias
	for _, p := range r.periods {
		length := min(dt, p.to-p.from)
		first, second := p.biasTerms(r.settings.Scheme, p.to-p.from, 1)
		if r.limit(p, dt) < dt && first*dt+second*dt*length > mostBias {
			return math.Floor(p.from/dt+1e-9) * dt
		}
	}
	return math.Inf(1)
}
