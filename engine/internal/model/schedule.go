package model

import (
	"sort"

	"weiss/engine/quench"
)

// ScheduleKey is equal for the terms that share one schedule, as those of a lattice do, so that work
// on a schedule is done once.
type ScheduleKey *quench.Point

// Key identifies the interaction's schedule.
func (i Interaction) Key() ScheduleKey { return &i.Strength[0] }

// Before returns the value just before time t, which differs from At only at a jump.
func Before(s quench.Schedule, t float64) float64 {
	next := sort.Search(len(s), func(i int) bool { return s[i].Time >= t })
	if next < len(s) && s[next].Time == t {
		return s[next].Value
	}
	return s.At(t)
}

// Integral returns ∫ s(t) dt over the given length of time from a start. The trapezoid rule between the schedule's
// points is exact.
func Integral(s quench.Schedule, from, length float64) float64 {
	if len(s) == 1 {
		return s[0].Value * length
	}
	to := from + length

	// A field that differs from site to site is integrated on each at every step, so search only once.
	next := sort.Search(len(s), func(i int) bool { return s[i].Time > from })
	last := quench.Point{Time: from, Value: segmentBefore(s, next).At(from)}

	sum := 0.0
	for ; next < len(s) && s[next].Time < to; next++ {
		sum += (s[next].Time - last.Time) * (last.Value + s[next].Value) / 2
		last = s[next]
	}
	endValue := Before(segmentBefore(s, next), to)
	return sum + (to-last.Time)*(last.Value+endValue)/2
}

// segmentBefore returns the point with an index and the one before it, as far as the schedule has them.
func segmentBefore(s quench.Schedule, index int) quench.Schedule {
	return s[max(0, index-1):min(index+1, len(s))]
}

// Varying returns each schedule that changes in time, once.
func (m *Model) Varying() []quench.Schedule { return m.varying }

// IsConstant reports whether H is the same at all times.
func (m *Model) IsConstant() bool { return len(m.varying) == 0 }

// FieldAngles sets each site's angles to the integral of its applied field over a length of time.
func (m *Model) FieldAngles(angles [][3]float64, from, length float64) {
	clear(angles)
	var key ScheduleKey
	var integral float64 // of the schedule with that key
	for _, field := range m.Fields {
		if field.Key() != key {
			key = field.Key()
			integral = Integral(field.Strength, from, length)
		}
		factor := field.Factors[0]
		angles[factor.Site][factor.Axis] += field.Weight * integral
	}
}
