package plan

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// rates are the largest that any one spin feels.
type rates struct {
	coupling     float64 // g = Σ_k |J_jk|/2
	field        float64 // |h|
	noncommuting float64 // the fields and couplings that do not commute with the strongest couplings
	change       float64 // how far they would change over the run at their present slopes, or do if that is less
}

// siteRates are one spin's couplings along each axis, its fields along each axis, and their change.
type siteRates [7]float64

const (
	fieldSlots = 3
	changeSlot = 6
)

func (s siteRates) rates() rates {
	couplings, fields := s[:fieldSlots], s[fieldSlots:changeSlot]
	strongest := spin.Axis(slices.Index(couplings, slices.Max(couplings)))
	coupling := couplings[0] + couplings[1] + couplings[2]
	across := math.Hypot(fields[(strongest+1)%3], fields[(strongest+2)%3])
	field := math.Hypot(across, fields[strongest])
	if coupling > couplings[strongest] {
		across = field
	}
	return rates{coupling, field, across + coupling - couplings[strongest], s[changeSlot]}
}

func (s *siteRates) raiseTo(other siteRates) {
	for slot := range s {
		s[slot] = max(s[slot], other[slot])
	}
}

// A period is a time between two knots, with the largest rates in it.
type period struct {
	from, to float64
	rates
}

// periodsOf cuts the time to tMax at the knots of all schedules. Its work grows with the number of
// terms plus that of knots.
func periodsOf(m *model.Model, tMax float64) []period {
	type scheduleOnSite struct {
		key  model.ScheduleKey
		site int
	}
	type varying struct {
		segments     []segment
		size, change float64
		weights      siteRates // on the site where it weighs most
	}
	schedules := map[model.ScheduleKey]*varying{}
	times := []float64{0, tMax}
	for _, schedule := range m.Varying() {
		v := &varying{segments: segmentsOf(schedule, tMax)}
		for _, s := range v.segments {
			v.size, v.change, times = max(v.size, s.size), v.change+s.change, append(times, s.to)
		}
		schedules[&schedule[0]] = v
	}
	constant, peak, weights := make([]siteRates, m.Sites), make([]siteRates, m.Sites), map[scheduleOnSite]siteRates{}
	feel := func(term model.Interaction, site, slot int, share float64) {
		v := schedules[term.Key()]
		if v == nil {
			constant[site][slot] += share * math.Abs(term.Strength[0].Value)
			return
		}
		peak[site][slot] += share * v.size
		peak[site][changeSlot] += share * v.change
		w := weights[scheduleOnSite{term.Key(), site}]
		w[slot], w[changeSlot] = w[slot]+share, w[changeSlot]+share
		weights[scheduleOnSite{term.Key(), site}] = w
		v.weights.raiseTo(w)
	}
	for _, term := range m.WithoutLongRange().Interactions() {
		for _, factor := range term.Factors {
			feel(term, factor.Site, int(factor.Axis)+fieldSlots*(2-len(term.Factors)), term.Weight/float64(len(term.Factors)))
		}
	}
	for _, coupling := range m.LongRange {
		for site, sum := range m.Pairs.Sums {
			feel(coupling.Interaction, site, int(coupling.Axis), coupling.Weight*sum/2)
		}
	}
	var all rates
	var mostConstant, mostVarying siteRates
	for site, s := range constant {
		r := s.rates()
		all = rates{max(all.coupling, r.coupling), max(all.field, r.field), max(all.noncommuting, r.noncommuting), 0}
		mostConstant.raiseTo(s)
		mostVarying.raiseTo(peak[site])
	}
	if m.IsConstant() {
		return []period{{0, tMax, all}}
	}

	// The schedules add up as if all acted on one site, but to no more than any site ever feels.
	slices.Sort(times)
	times = slices.Compact(times)
	rises := make([]siteRates, len(times))
	for _, schedule := range m.Varying() {
		v := schedules[&schedule[0]]
		for _, s := range v.segments {
			first, _ := slices.BinarySearch(times, s.from)
			last, _ := slices.BinarySearch(times, s.to)
			for slot, weight := range v.weights {
				amount := weight * s.size
				if slot == changeSlot {
					amount = weight * min(v.change, s.change/(s.to-s.from)*tMax)
				}
				rises[first][slot] += amount
				rises[last][slot] -= amount
			}
		}
	}
	periods := make([]period, len(times)-1)
	var sum siteRates
	for i := range periods {
		now := mostConstant
		for slot := range sum {
			sum[slot] += rises[i][slot]
			now[slot] += max(0, min(sum[slot], mostVarying[slot]))
		}
		periods[i] = period{times[i], times[i+1], now.rates()}
	}
	return periods
}

// A segment is a straight piece of a schedule. Jumps are none: steps end at them, and they cost nothing.
type segment struct{ from, to, size, change float64 }

func segmentsOf(schedule quench.Schedule, tMax float64) []segment {
	var segments []segment
	from := 0.0
	for _, point := range append(slices.Clip(schedule), quench.Point{Time: tMax}) {
		if to := min(point.Time, tMax); to > from {
			first, last := schedule.At(from), model.Before(schedule, to)
			segments, from = append(segments, segment{from, to, max(math.Abs(first), math.Abs(last)), math.Abs(last - first)}), to
		}
	}
	return segments
}
