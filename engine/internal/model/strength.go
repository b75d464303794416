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

// docs/settings.md lists these limits with the others.
const (
	largestStrength = 1e6
	mostPoints      = 4_000_000 // that formulas and periods are written out to, in all
	mostPointsEach  = 400_000
)

// given is a coupling or field as the settings have it: a schedule, or else a formula.
type given struct {
	key      string
	schedule quench.Schedule
	formula  string
}

// The strengths below are Interactions without factors or weight. A nil Strength adds nothing.

func constant(value float64) Interaction {
	if value == 0 {
		return Interaction{}
	}
	return Interaction{Strength: quench.Constant(value)}
}

// adopt returns the model's own copy of a strength that is the same on all sites.
func (b *builder) adopt(g given, largest float64) Interaction {
	if g.formula != "" {
		return b.tabulate(g, parse(g.formula), "", largest)
	}
	schedule := slices.Clone(g.schedule)
	if slices.ContainsFunc(schedule, func(p quench.Point) bool { return math.Abs(p.Value) > largest }) {
		b.refuse(g.key, b.settings.Get(g.key), fmt.Sprintf("couples the closest pair by more than the limit of %g", largestStrength))
	}
	if b.settings.Period > 0 && !schedule.IsConstant() {
		schedule = b.repeat(schedule)
	}
	return b.keep(schedule)
}

func (b *builder) keep(schedule quench.Schedule) Interaction {
	if schedule.IsConstant() {
		return constant(schedule.At(0))
	}
	b.varying = append(b.varying, schedule)
	return Interaction{Strength: schedule}
}

// parse takes a formula that Validate has read.
func parse(text string) *formula.Formula {
	f, err := formula.Parse(text, formula.TimeAndPlace...)
	if err != nil {
		panic(err)
	}
	return f
}

// UsesPlace reports whether the formula of a valid field, which may be empty, has i, x, y or z.
func UsesPlace(text string) bool {
	return text != "" && usesAny(parse(text), "i", "x", "y", "z")
}

func usesAny(f *formula.Formula, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return f.Uses(slices.Index(formula.TimeAndPlace, name)) })
}

// addField lets the sites on which a formula comes to the same share one schedule.
func (b *builder) addField(g given, axis spin.Axis, sites []int) {
	if !UsesPlace(g.formula) {
		strength := b.adopt(g, largestStrength)
		for _, site := range sites {
			b.add(strength, spin.Factor{Site: site, Axis: axis})
		}
		return
	}
	f, known := parse(g.formula), map[string]Interaction{}
	if !b.HasPlaces() && usesAny(f, "x", "y", "z") {
		b.refuse(g.key, g.formula, "uses a site's place, which needs a lattice or positions; with sites, use its number i")
		return
	}
	var order []string
	sharing := map[string][]int{}
	for _, site := range sites {
		at := b.Position(site)
		here := f.Fix(float64(site), at[0], at[1], at[2])
		key := here.Key()
		sharing[key] = append(sharing[key], site)
		if len(sharing[key]) == 1 {
			order, known[key] = append(order, key), b.tabulate(g, here, fmt.Sprintf(" on site %d", site), largestStrength)
		}
	}
	for _, key := range order { // terms that share a schedule follow each other
		for _, site := range sharing[key] {
			b.add(known[key], spin.Factor{Site: site, Axis: axis})
		}
	}
}

func (b *builder) tabulate(g given, f *formula.Formula, where string, largest float64) Interaction {
	if b.err != nil {
		return Interaction{}
	}
	times := b.times
	if !f.Uses(0) {
		times = times[:1]
	}
	pieces, err := f.Tabulate(times, largest, min(mostPointsEach, b.pointsLeft)/2)
	if errors.Is(err, formula.ErrTooFast) {
		b.refuse(g.key, g.formula, fmt.Sprintf("%v up to t = %g within %d points, and %d for all sites and terms; lower t-max", err, b.settings.TMax, mostPointsEach, mostPoints))
	} else if err != nil {
		b.refuse(g.key, g.formula, err.Error()+where)
	}
	if err != nil || len(pieces) == 0 {
		return constant(f.At(0))
	}
	schedule := make(quench.Schedule, 0, 2*len(pieces)+1)
	for _, piece := range pieces {
		schedule = extended(extended(schedule, piece.From, piece.First), piece.To, piece.Last)
	}
	// A jump at either end changes no state, but it does change the energy there.
	if start, end := f.At(0), f.At(times[len(times)-1]); schedule.IsConstant() && (start != schedule[0].Value || end != start) {
		schedule = extended(slices.Insert(schedule, 0, quench.Point{Value: start}), times[len(times)-1], end)
	}
	b.pointsLeft -= len(schedule)
	strength := b.keep(schedule)
	strength.formula = f
	return strength
}

// extended adds a point, unless it repeats the last. Of three at one time it keeps the outer two.
func extended(schedule quench.Schedule, time, value float64) quench.Schedule {
	n, point := len(schedule), quench.Point{Time: time, Value: value}
	switch {
	case n > 0 && schedule[n-1] == point:
		return schedule
	case n > 1 && (schedule[n-2].Time == time || schedule[n-2].Value == value && schedule[n-1].Value == value):
		schedule = schedule[:n-1]
	}
	return append(schedule, point)
}

// repeat writes out a schedule's value at t mod period, to past the last time.
func (b *builder) repeat(schedule quench.Schedule) quench.Schedule {
	period := b.settings.Period
	cycle := quench.Schedule{{Value: schedule.At(0)}}
	for _, point := range schedule {
		if point.Time > 0 && point.Time < period {
			cycle = append(cycle, point)
		}
	}
	cycle = append(cycle, quench.Point{Time: period, Value: Before(schedule, period)})
	cycles := math.Floor(b.times[len(b.times)-1]/period*(1+1e-9)) + 1
	if cycles*float64(len(cycle)) > float64(min(mostPointsEach, b.pointsLeft)) {
		b.refuse("period", b.settings.Get("period"), fmt.Sprintf("repeats %.0f times up to t-max, and a list may come to at most %d points, or %d for all terms", cycles, mostPointsEach, mostPoints))
		return nil
	}
	var repeated quench.Schedule
	last := 0.0
	for n := range int(cycles) {
		for _, point := range cycle {
			time := float64(n)*period + point.Time
			if point.Time == period {
				time = float64(n+1) * period
			}
			if tidy := Tidy(time); math.Abs(tidy-time) <= 1e-15*time { // so that a jump meets the row at its time
				time = tidy
			}
			last = max(last, time)
			repeated = extended(repeated, last, point.Value)
		}
	}
	b.pointsLeft -= len(repeated)
	return repeated
}
