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
	// by less than this angle over the step. The step still takes the schedule's exact integral, so only the order
	// of operators within it suffers. The value is a round guess: a smaller one makes more steps.
	negligibleAngle = 3e-5
	// A knot this close to the end of a cell, in cells, is on it. That allows for the rounding of a time over dt.
	sameTime = 1e-9
	// Among more knots than this, a cut goes at the middle one and not at the worst. That bounds the work, which could
	// otherwise grow as the square of their number.
	mostKnotsToChoose = 16
	// A step may pass its limit by this factor, so that a small excess does not cost a whole further step. It is a
	// round guess, which lets the bias of order Δ² grow by up to 44%.
	slack = 1.2
)

// A knot is a point of a schedule. A field that differs from site to site has millions.
type knot struct {
	time            float64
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
	b := builder{Grid: &Grid{Dt: dt}, schedules: schedules, limits: limits}
	knots := sortedKnots(schedules)

	for cell := 0; cell < cells; {
		from := float64(cell) * dt
		knots = knots[firstAfter(knots, from+sameTime*dt):]
		nextWithKnot := cells
		if len(knots) > 0 {
			nextWithKnot = int(min(float64(cells), knots[0].time/dt+sameTime))
		}

		if nextWithKnot > cell { // the cells before that one are all alike
			stepsEach := b.stepsFor(from, from+dt)
			b.add(from, dt/float64(stepsEach), stepsEach*(nextWithKnot-cell))
			cell = nextWithKnot
		} else {
			b.cut(from, float64(cell+1)*dt, knots)
			cell++
		}
	}
	return b.Grid
}

func sortedKnots(schedules []quench.Schedule) []knot {
	count := 0
	for _, schedule := range schedules {
		count += len(schedule)
	}
	knots := make([]knot, 0, count)
	for s, schedule := range schedules {
		for i, point := range schedule {
			knots = append(knots, knot{time: point.Time, schedule: int32(s), point: int32(i)})
		}
	}

	slices.SortFunc(knots, func(a, b knot) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		return int(cmp.Or(a.schedule-b.schedule, a.point-b.point))
	})
	return knots
}

func firstAfter(knots []knot, t float64) int {
	return sort.Search(len(knots), func(i int) bool { return knots[i].time > t })
}

// cut adds the steps of a part of a cell. It cuts that in two at a knot until straight lines fit the schedules.
func (b *builder) cut(from, to float64, knots []knot) {
	knots = knots[firstAfter(knots, from+sameTime*b.Dt):]
	knots = knots[:firstAfter(knots, to-sameTime*b.Dt)]

	at, miss := b.worstKnot(from, to, knots)
	if miss*(to-from) <= negligibleAngle {
		count := b.stepsFor(from, to)
		b.add(from, (to-from)/float64(count), count)
		return
	}

	if len(knots) > mostKnotsToChoose {
		at = len(knots) / 2
	}
	b.cut(from, knots[at].time, knots)
	b.cut(knots[at].time, to, knots)
}

// worstKnot returns the knot that lies furthest from the straight line between its schedule's values at two times.
func (b *builder) worstKnot(from, to float64, knots []knot) (worst int, largestMiss float64) {
	for i, k := range knots {
		schedule := b.schedules[k.schedule]
		first, last := schedule.At(from), model.Before(schedule, to)
		rise := (last - first) * (k.time - from) / (to - from)
		if miss := math.Abs(schedule[k.point].Value - first - rise); miss > largestMiss {
			worst, largestMiss = i, miss
		}
	}
	return worst, largestMiss
}

// stepsFor returns how many steps the limits ask for between two times: ∫ dt/Longest over slack, rounded up.
func (b *builder) stepsFor(from, to float64) int {
	later := sort.Search(len(b.limits), func(i int) bool { return b.limits[i].From > from })
	limits := b.limits[later-1:]

	steps := 0.0
	for i, limit := range limits {
		if limit.From >= to {
			break
		}
		end := to
		if i+1 < len(limits) {
			end = min(to, limits[i+1].From)
		}
		steps += (end - max(from, limit.From)) / limit.Longest
	}
	return int(max(1, math.Ceil(steps/slack)))
}

// add appends equal steps. They start in the order of channels that brings the imbalance towards zero.
func (b *builder) add(start, length float64, count int) {
	s := stretch{count: count, start: start, length: length, reversed: b.imbalance > 0}
	if len(b.stretches) > 0 {
		s.first = b.Steps()
	}
	b.stretches = append(b.stretches, s)

	if count%2 == 0 { // steps cancel in pairs
		return
	}
	if s.reversed {
		b.imbalance -= length * length
	} else {
		b.imbalance += length * length
	}
}
