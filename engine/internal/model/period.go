package model

import (
	"fmt"
	"math"

	"weiss/engine/quench"
)

// repeat writes out a schedule's value at t mod period, to past the last time.
func (b *builder) repeat(schedule quench.Schedule) quench.Schedule {
	period := b.settings.Period
	cycle := oneCycle(schedule, period)
	cycles := startsUpTo(b.lastTime(), period)
	if cycles*float64(len(cycle)) > float64(b.pointsAllowed()) {
		const problem = "repeats %.0f times up to t-max, and a list may come to at most %d points, or %d for all terms"
		b.refuseSetting("period", fmt.Sprintf(problem, cycles, mostPointsEach, mostPoints))
		return nil
	}

	var repeated quench.Schedule
	time := 0.0
	for n := range int(cycles) {
		for _, point := range cycle {
			time = max(time, timeInCycle(n, point.Time, period)) // rounding must not turn the time back
			repeated = extended(repeated, time, point.Value)
		}
	}
	b.pointsLeft -= len(repeated)
	return repeated
}

// oneCycle cuts a schedule to the times from 0 to the period, with a point at each end.
func oneCycle(schedule quench.Schedule, period float64) quench.Schedule {
	cycle := quench.Schedule{{Value: schedule.At(0)}}
	for _, point := range schedule {
		if point.Time > 0 && point.Time < period {
			cycle = append(cycle, point)
		}
	}
	return append(cycle, quench.Point{Time: period, Value: Before(schedule, period)})
}

// timeInCycle returns n·period + within. It is rounded so that one cycle ends exactly where the next starts, and so
// that a jump meets the row at its time.
func timeInCycle(n int, within, period float64) float64 {
	const rounding = 1e-15 // a few roundings of a float64

	time := float64(n)*period + within
	if within == period {
		time = float64(n+1) * period
	}
	if tidy := Tidy(time); math.Abs(tidy-time) <= rounding*time {
		return tidy
	}
	return time
}
