package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// docs/reference.md lists these limits with the others.
const (
	largestStrength = 1e15
	mostPoints      = 4_000_000 // that formulas and periods are written out to, in all
	mostPointsEach  = 400_000
)

// given is a coupling or field as the settings have it: a schedule, or else a formula or a list of values.
type given struct {
	key      string // names it in errors
	schedule quench.Schedule
	formula  string
	values   []float64 // of each site, or of each pair row by row
}

// A strength is a coupling or field as the model has it, written out as a schedule.
type strength struct {
	schedule quench.Schedule  // nil for zero, and one point for another constant
	formula  *formula.Formula // if the schedule follows one
}

func constant(value float64) strength {
	if value == 0 {
		return strength{}
	}
	return strength{schedule: quench.Constant(value)}
}

func (s strength) isZero() bool { return s.schedule == nil }

// isConstant is false for zero.
func (s strength) isConstant() bool { return len(s.schedule) == 1 }

// times returns the interaction −weight·strength·factors.
func (s strength) times(weight float64, factors ...spin.Factor) Interaction {
	return Interaction{Factors: factors, Weight: weight, Strength: s.schedule, formula: s.formula}
}

// uniformStrength writes out a coupling or field that is the same on all sites. It shares no memory with the settings.
func (b *builder) uniformStrength(g given, largest float64) strength {
	if g.formula != "" {
		return b.tabulate(g, parse(g.formula, formula.TimeAndPair), "", largest)
	}

	// Validate has held schedules to largestStrength, and the closest pair of a power law may be stronger.
	isTooStrong := func(p quench.Point) bool { return math.Abs(p.Value) > largest }
	if slices.ContainsFunc(g.schedule, isTooStrong) {
		b.refuseSetting(g.key, fmt.Sprintf("couples the closest pair by more than the limit of %g", largestStrength))
	}

	if b.settings.Period > 0 && !g.schedule.IsConstant() {
		return b.register(b.repeat(g.schedule))
	}
	return b.register(slices.Clone(g.schedule))
}

// register returns a schedule as a strength, and lists it among the model's if it varies.
func (b *builder) register(schedule quench.Schedule) strength {
	if schedule.IsConstant() {
		return constant(schedule.At(0))
	}
	b.varying = append(b.varying, schedule)
	return strength{schedule: schedule}
}

// pointsAllowed returns how many the next schedule may have.
func (b *builder) pointsAllowed() int { return min(mostPointsEach, b.pointsLeft) }

func (b *builder) lastTime() float64 { return b.times[len(b.times)-1] }

// parse takes a formula that Validate has read.
func parse(text string, variables []string) *formula.Formula {
	f, err := formula.Parse(text, variables...)
	if err != nil {
		panic(err)
	}
	return f
}

// tabulate writes out f, which is the given formula or what that comes to on a site. An error ends with where.
func (b *builder) tabulate(g given, f *formula.Formula, where string, largest float64) strength {
	if b.err != nil {
		return strength{}
	}
	times := b.times
	if !f.Uses(0) {
		times = times[:1] // which only checks its range
	}

	pieces, err := f.Tabulate(times, largest, b.pointsAllowed()/2) // a piece takes two points
	switch {
	case errors.Is(err, formula.ErrTooFast):
		const problem = "%v up to t = %g within %d points, and %d for all sites and terms; lower t-max"
		b.refuse(g.key, g.formula, fmt.Sprintf(problem, err, b.settings.TMax, mostPointsEach, mostPoints))
	case err != nil:
		b.refuse(g.key, g.formula, err.Error()+where)
	}
	if err != nil || len(pieces) == 0 {
		return constant(f.At(0))
	}

	schedule := withJumpsAtEnds(joined(pieces), f, b.lastTime())
	b.pointsLeft -= len(schedule)
	s := b.register(schedule)
	s.formula = f
	return s
}

func joined(pieces []formula.Piece) quench.Schedule {
	schedule := make(quench.Schedule, 0, 2*len(pieces)+1)
	for _, piece := range pieces {
		schedule = extended(schedule, piece.From, piece.First)
		schedule = extended(schedule, piece.To, piece.Last)
	}
	return schedule
}

// withJumpsAtEnds keeps a formula such as "t > 0" from passing for a constant. A jump at either end changes no state,
// but it does change the energy there.
func withJumpsAtEnds(schedule quench.Schedule, f *formula.Formula, lastTime float64) quench.Schedule {
	first, last := f.At(0), f.At(lastTime)
	if !schedule.IsConstant() || first == schedule[0].Value && last == first {
		return schedule
	}
	schedule = slices.Insert(schedule, 0, quench.Point{Value: first})
	return extended(schedule, lastTime, last)
}

// extended adds a point, unless it repeats the last. Of three at one time, or with one value, it keeps the outer two.
func extended(schedule quench.Schedule, time, value float64) quench.Schedule {
	point := quench.Point{Time: time, Value: value}
	n := len(schedule)
	if n > 0 && schedule[n-1] == point {
		return schedule
	}
	if n > 1 {
		isThirdAtTime := schedule[n-2].Time == time
		isThirdAtValue := schedule[n-2].Value == value && schedule[n-1].Value == value
		if isThirdAtTime || isThirdAtValue {
			schedule = schedule[:n-1]
		}
	}
	return append(schedule, point)
}
