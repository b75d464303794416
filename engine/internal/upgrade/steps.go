package upgrade

import (
	"fmt"
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/trust"
	"weiss/engine/quench"
)

// OldSteps is the cause of a [StepDefect].
const OldSteps trust.Cause = "old steps"

// StepDefect is nil unless a run holds trajectories of format 1. Their steps were all of length dt, whatever a
// schedule did. The check of the step cannot tell, since it takes today's steps.
func StepDefect(run *method.Set, today *step.Rule) *trust.Defect {
	if !run.Layout.UniformSteps {
		return nil
	}
	scheme, dt := run.Settings.Scheme, run.Settings.Dt
	return &trust.Defect{
		After:  min(missedFrom(run.Model, scheme, dt), shortenedFrom(today, scheme, dt)),
		Cause:  OldSteps,
		Reason: "an earlier weiss took some of the samples",
		Warning: func(first float64) string {
			return fmt.Sprintf("Samples in this run come from an earlier weiss, "+
				"whose steps could skip or double a fast part of a schedule. "+
				"They may be wrong from t = %g on, and continuing or merging does not cure that. "+
				"Start the run again in a new file.", first)
		},
	}
}

// missedFrom returns the start of the step by which the steps have missed too much of any schedule, or +Inf.
func missedFrom(m *model.Model, scheme quench.Scheme, dt float64) float64 {
	// A step read a schedule at its middle, but a split step read its fields at its quarters.
	atMiddle := map[model.ScheduleKey]bool{}
	for _, term := range m.Interactions() {
		if scheme != quench.SchemeSplit || len(term.Factors) == 2 {
			atMiddle[term.Key()] = true
		}
	}
	from := math.Inf(1)
	for _, schedule := range m.Varying() {
		from = min(from, scheduleMissedFrom(schedule, dt, atMiddle[&schedule[0]]))
	}
	return from
}

// scheduleMissedFrom looks at each step that holds a knot.
func scheduleMissedFrom(schedule quench.Schedule, dt float64, atMiddle bool) float64 {
	const mostAngleMissed = 1e-3 // which moves a spin by half as much
	missed := 0.0
	lastStart := math.Inf(-1)
	for _, point := range schedule {
		start := math.Floor(point.Time/dt) * dt
		if point.Time <= 0 || start <= lastStart {
			continue
		}
		lastStart = start
		missed += angleMissed(schedule, start, dt, atMiddle)
		if missed > mostAngleMissed {
			return start
		}
	}
	return math.Inf(1)
}

// angleMissed takes the halves of a step apart, since a pulse that goes up and then down has no integral to miss.
func angleMissed(schedule quench.Schedule, from, dt float64, atMiddle bool) float64 {
	first := model.Integral(schedule, from, dt/2)
	second := model.Integral(schedule, from+dt/2, dt/2)
	missed := math.Abs(schedule.At(from+dt/4)*dt/2-first) + math.Abs(schedule.At(from+dt*3/4)*dt/2-second)
	if atMiddle {
		return max(missed, math.Abs(schedule.At(from+dt/2)*dt-first-second))
	}
	return missed
}

// shortenedFrom returns the start of the first period that today gets shorter steps than dt, and needs them.
func shortenedFrom(today *step.Rule, scheme quench.Scheme, dt float64) float64 {
	const mostBias = 2e-3 // the envelope is about twice the bias
	for _, p := range today.Periods {
		length := p.To - p.From
		first, second := p.BiasTerms(scheme, length, 1)
		bias := first*dt + second*dt*min(dt, length)
		if today.Limit(p, dt) < dt && bias > mostBias {
			return math.Floor(p.From/dt+1e-9) * dt
		}
	}
	return math.Inf(1)
}
