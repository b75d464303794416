package step

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// Rates are the largest that any one spin feels.
type Rates struct {
	coupling     float64 // g = Σ_k |J_jk|/2
	field        float64 // |h|
	noncommuting float64 // the fields and couplings that do not commute with the strongest couplings
	change       float64 // how far they would change over the run at their present slopes, or do if that is less
}

// A Period is a time between two knots of the schedules, with the largest rates in it.
type Period struct {
	From, To float64
	Rates
}

// siteRates are one spin's couplings along each axis, its fields along each axis, and their change. They are one
// array, since all add up alike.
type siteRates [7]float64

const (
	firstCouplingSlot = 0
	firstFieldSlot    = 3
	changeSlot        = 6
)

func (s siteRates) rates() Rates {
	couplings := s[firstCouplingSlot:firstFieldSlot]
	fields := s[firstFieldSlot:changeSlot]
	strongest := spin.Axis(slices.Index(couplings, slices.Max(couplings)))
	coupling := couplings[0] + couplings[1] + couplings[2]
	across := math.Hypot(fields[(strongest+1)%3], fields[(strongest+2)%3])
	field := math.Hypot(across, fields[strongest])
	if coupling > couplings[strongest] { // no part of the field then commutes with all couplings
		across = field
	}
	return Rates{
		coupling:     coupling,
		field:        field,
		noncommuting: across + coupling - couplings[strongest],
		change:       s[changeSlot],
	}
}

func (s *siteRates) raiseTo(other siteRates) {
	for slot := range s {
		s[slot] = max(s[slot], other[slot])
	}
}

// largestOf returns the largest value of each slot.
func largestOf(sites []siteRates) (largest siteRates) {
	for _, s := range sites {
		largest.raiseTo(s)
	}
	return largest
}

// A drive is one schedule that varies in time.
type drive struct {
	segments []segment
	size     float64 // its largest
	change   float64 // the sum of its rises and falls
	// bySite is what it is multiplied by on each site, and weights the largest of those.
	bySite  map[int]siteRates
	weights siteRates
}

// A census is the terms of a Hamiltonian, added up by site.
type census struct {
	constant []siteRates // from the terms that do not vary
	peak     []siteRates // from the others, each at its largest
	drives   map[model.ScheduleKey]*drive
}

// periodsOf cuts the time to tMax at the knots of all schedules. Its work grows with the number of
// terms plus that of knots.
func periodsOf(m *model.Model, tMax float64) []Period {
	c := takeCensus(m, tMax)
	if !m.IsConstant() {
		return c.varyingPeriods(m, tMax)
	}
	var largest Rates
	for _, site := range c.constant {
		r := site.rates()
		largest.coupling = max(largest.coupling, r.coupling)
		largest.field = max(largest.field, r.field)
		largest.noncommuting = max(largest.noncommuting, r.noncommuting)
	}
	return []Period{{To: tMax, Rates: largest}}
}

func takeCensus(m *model.Model, tMax float64) *census {
	c := &census{
		constant: make([]siteRates, m.Sites),
		peak:     make([]siteRates, m.Sites),
		drives:   map[model.ScheduleKey]*drive{},
	}
	for _, schedule := range m.Varying() {
		d := &drive{segments: segmentsOf(schedule, tMax), bySite: map[int]siteRates{}}
		for _, s := range d.segments {
			d.size = max(d.size, s.size)
			d.change += s.change
		}
		c.drives[&schedule[0]] = d
	}

	for _, term := range m.WithoutLongRange().Interactions() {
		firstSlot := firstCouplingSlot
		if len(term.Factors) == 1 {
			firstSlot = firstFieldSlot
		}
		for _, factor := range term.Factors {
			c.add(term, factor.Site, firstSlot+int(factor.Axis), term.Weight/float64(len(term.Factors)))
		}
	}
	for _, coupling := range m.LongRange {
		for site, sum := range coupling.Pairs.Sums {
			c.add(coupling.Interaction, site, firstCouplingSlot+int(coupling.Axis), coupling.Weight*sum/2)
		}
	}
	return c
}

// add counts a share of a term's strength on one site.
func (c *census) add(term model.Interaction, site, slot int, share float64) {
	d := c.drives[term.Key()]
	if d == nil {
		c.constant[site][slot] += share * math.Abs(term.Strength[0].Value)
		return
	}
	c.peak[site][slot] += share * d.size
	c.peak[site][changeSlot] += share * d.change

	weights := d.bySite[site]
	weights[slot] += share
	weights[changeSlot] += share
	d.bySite[site] = weights
	d.weights.raiseTo(weights)
}

// varyingPeriods adds the drives up as if all acted on one site, but to no more than any site ever feels.
func (c *census) varyingPeriods(m *model.Model, tMax float64) []Period {
	knots := []float64{0, tMax}
	for _, d := range c.drives {
		for _, s := range d.segments {
			knots = append(knots, s.to)
		}
	}
	slices.Sort(knots)
	knots = slices.Compact(knots)

	rises := make([]siteRates, len(knots)) // of the sum over the drives, at each knot
	for _, schedule := range m.Varying() {
		c.drives[&schedule[0]].addRises(rises, knots, tMax)
	}

	constant := largestOf(c.constant)
	peak := largestOf(c.peak)
	periods := make([]Period, len(knots)-1)
	var driven siteRates
	for i := range periods {
		now := constant
		for slot := range driven {
			driven[slot] += rises[i][slot]
			now[slot] += max(0, min(driven[slot], peak[slot]))
		}
		periods[i] = Period{From: knots[i], To: knots[i+1], Rates: now.rates()}
	}
	return periods
}

// addRises adds each segment's rates at the knot where it starts, and takes them off where it ends.
func (d *drive) addRises(rises []siteRates, knots []float64, tMax float64) {
	for _, s := range d.segments {
		first, _ := slices.BinarySearch(knots, s.from)
		last, _ := slices.BinarySearch(knots, s.to)
		for slot, weight := range d.weights {
			amount := weight * s.size
			if slot == changeSlot {
				slope := s.change / (s.to - s.from)
				amount = weight * min(d.change, slope*tMax)
			}
			rises[first][slot] += amount
			rises[last][slot] -= amount
		}
	}
}

// A segment is a straight piece of a schedule. Jumps are none: steps end at them, and they cost nothing.
type segment struct{ from, to, size, change float64 }

func segmentsOf(schedule quench.Schedule, tMax float64) []segment {
	var segments []segment
	from := 0.0
	for _, point := range append(slices.Clip(schedule), quench.Point{Time: tMax}) {
		to := min(point.Time, tMax)
		if to <= from {
			continue
		}
		first, last := schedule.At(from), model.Before(schedule, to)
		size := max(math.Abs(first), math.Abs(last))
		segments = append(segments, segment{from: from, to: to, size: size, change: math.Abs(last - first)})
		from = to
	}
	return segments
}
