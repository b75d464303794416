package timegrid

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

// Limit is the longest step that will do from a time on, until the next limit.
type Limit struct{ From, Longest float64 }

const (
	// Knots are passed over, as those of a finely tabulated curve are, if a straight line misses them
	// by less than this angle over the step. The step still takes the schedule's exact integral.
	negligibleAngle = 3e-5
	// A knot this close to the end of a cell, in cells, is on it.
	sameTime = 1e-9
)

// A knot is a point of a schedule. A field that differs from site to site has millions.
type knot struct {
	Time            float64
	schedule, point int32
}

type builder struct {
	*Grid
	schedules []quench.Schedule
	limits    []Limit
	// imbalance is Σ ±length², by the order of the channels. The error of first order follows it.
	imbalance float64
}

// Fit returns steps that end at the knots of the schedules and keep to the limits, which start at
// t = 0 and change only at knots.
func Fit(dt float64, cells int, schedules []quench.Schedule, limits []Limit) *Grid {
	count := 0
	for _, schedule := range schedules {
		count += len(schedule)
	}
	knots := make([]knot, 0, count)
	for s, schedule := range schedules {
		for i, point := range schedule {
			knots = append(knots, knot{point.Time, int32(s), int32(i)})
		}
	}
	slices.SortFunc(knots, func(a, b knot) int {
		if a.Time != b.Time {
			return cmp.Compare(a.Time, b.Time)
		}
		return int(cmp.Or(a.schedule-b.schedule, a.point-b.point))
	})
	b := builder{Grid: &Grid{Dt: dt}, schedules: schedules, limits: limits}
	for cell := 0; cell < cells; {
		from, next := float64(cell)*dt, cells
		knots = knots[firstAfter(knots, from+sameTime*dt):]
		if len(knots) > 0 {
			next = int(min(float64(cells), knots[0].Time/dt+sameTime))
		}
		if next > cell {
			each := b.stepsFor(from, from+dt)
			b.add(from, dt/float64(each), each*(next-cell))
			cell = next
			continue
		}
		cell++
		b.cut(from, float64(cell)*dt, knots)
	}
	return b.Grid
}

func firstAfter(knots []knot, t float64) int {
	return sort.Search(len(knots), func(i int) bool { return knots[i].Time > t })
}

// cut adds the steps of a part of a cell.
func (b *builder) cut(from, to float64, knots []knot) {
	knots = knots[firstAfter(knots, from+sameTime*b.Dt):]
	knots = knots[:firstAfter(knots, to-sameTime*b.Dt)]
	worst, largest := 0, 0.0
	for i, k := range knots {
		schedule := b.schedules[k.schedule]
		first, last := schedule.At(from), model.Before(schedule, to)
		if miss := math.Abs(schedule[k.point].Value - first - (last-first)*(k.Time-from)/(to-from)); miss > largest {
			worst, largest = i, miss
		}
	}
	if largest*(to-from) <= negligibleAngle {
		count := b.stepsFor(from, to)
		b.add(from, (to-from)/float64(count), count)
		return
	}
	if len(knots) > 16 { // halving bounds the work
		worst = len(knots) / 2
	}
	b.cut(from, knots[worst].Time, knots)
	b.cut(knots[worst].Time, to, knots)
}

// stepsFor returns how many steps the limits ask for, less a little rather than one more.
func (b *builder) stepsFor(from, to float64) int {
	const slack = 1.2
	steps := 0.0
	for i := sort.Search(len(b.limits), func(i int) bool { return b.limits[i].From > from }) - 1; i < len(b.limits) && b.limits[i].From < to; i++ {
		end := to
		if i+1 < len(b.limits) {
			end = min(to, b.limits[i+1].From)
		}
		steps += (end - max(from, b.limits[i].From)) / b.limits[i].Longest
	}
	return int(max(1, math.Ceil(steps/slack)))
}

func (b *builder) add(start, length float64, count int) {
	s := stretch{count: count, start: start, length: length, reversed: b.imbalance > 0}
	if len(b.stretches) > 0 {
		s.first = b.Steps()
	}
	if count%2 == 1 && s.reversed {
		b.imbalance -= length * length
	} else if count%2 == 1 {
		b.imbalance += length * length
	}
	b.stretches = append(b.stretches, s)
}
