package noise

import (
	"fmt"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// Above this many sites, extra bonds get a channel of their own, so that the lattice's noise still factors by axis.
// Below it, joining them gives a little less noise, at a cost for each site that grows with the sites. The value is
// a round guess: 12×12.
const mostSitesJoined = 144

// Split sorts a model's couplings into channels, at least one. It stops once it has more than most.
// Each coupling joins the first channel that has the shape of its schedule and agrees with its axes.
func Split(m *model.Model, most int) []*Channel {
	channels := longRangeChannels(m)
	var nearest *rule
	if !m.IsSquare() {
		nearest = newRule(m.Pairs(geometry.NearestNeighbours))
	}

	shapes := shapeIndex{}
	var schedule shapedSchedule
	for _, coupling := range m.Couplings {
		if coupling.Key() != schedule.key { // couplings with one schedule come together, and it may be long
			schedule = shapes.find(coupling.Key(), coupling.Strength)
		}
		channel := schedule.channelFor(coupling.Factors)
		if channel == nil {
			channel = newChannel(m.Sites, schedule.unit)
			*schedule.channels = append(*schedule.channels, channel)
			channels = append(channels, channel)
			if len(channels) > most {
				break
			}
		}
		j := schedule.size * coupling.Weight
		channel.add(coupling.Factors, j)
		channel.recognizeLattice(m, nearest, j)
	}

	if m.HasRules {
		for _, c := range channels {
			c.recognizeRule(m)
		}
	}
	if len(channels) == 0 {
		return []*Channel{newChannel(m.Sites, quench.Constant(0))}
	}
	return channels
}

// longRangeChannels gives each long-range coupling a channel, which takes no other bonds.
func longRangeChannels(m *model.Model) []*Channel {
	rules := map[*geometry.Pairs]*rule{}
	var channels []*Channel
	for _, coupling := range m.LongRange {
		if rules[coupling.Pairs] == nil {
			rules[coupling.Pairs] = newRule(coupling.Pairs)
		}
		shared := rules[coupling.Pairs]
		unit, size := shape(coupling.Strength)
		c := &Channel{
			Axes:     slices.Repeat([]spin.Axis{coupling.Axis}, m.Sites),
			Strength: unit,
			rule:     shared,
			ruleSize: size * coupling.Weight,
		}
		if shared.isSparse() {
			c.listBonds()
		}
		channels = append(channels, c)
	}
	return channels
}

// A shapedSchedule is a schedule as size times a unit one.
type shapedSchedule struct {
	key      model.ScheduleKey
	unit     quench.Schedule
	size     float64
	channels *[]*Channel // all that follow this unit schedule
}

// A shapeIndex holds the channels that follow each unit schedule, by its printed form.
type shapeIndex map[string]*[]*Channel

func (index shapeIndex) find(key model.ScheduleKey, schedule quench.Schedule) shapedSchedule {
	unit, size := shape(schedule)
	name := fmt.Sprint(unit)
	if index[name] == nil {
		index[name] = new([]*Channel)
	}
	return shapedSchedule{key: key, unit: unit, size: size, channels: index[name]}
}

// channelFor returns the first channel that accepts a coupling, or nil.
func (s *shapedSchedule) channelFor(factors []spin.Factor) *Channel {
	for _, c := range *s.channels {
		if c.accepts(factors) {
			return c
		}
	}
	return nil
}

// shape writes a schedule as size times one whose largest value is 1.
func shape(schedule quench.Schedule) (unit quench.Schedule, size float64) {
	if schedule.IsConstant() {
		return quench.Constant(1), schedule.At(0)
	}
	for _, point := range schedule {
		if math.Abs(point.Value) > math.Abs(size) {
			size = point.Value
		}
	}
	for _, point := range schedule {
		// Adding 0 turns −0 into 0, so that equal shapes print alike.
		unit = append(unit, quench.Point{Time: point.Time, Value: point.Value/size + 0})
	}
	return unit, size
}

func newChannel(sites int, strength quench.Schedule) *Channel {
	return &Channel{
		Axes:      slices.Repeat([]spin.Axis{spin.Z}, sites),
		Strength:  strength,
		bondIndex: map[[2]int]int{},
		isCoupled: make([]bool, sites),
	}
}

func (c *Channel) accepts(factors []spin.Factor) bool {
	isWholeLattice := c.lattice != nil || c.rule != nil
	if isWholeLattice && len(c.Axes) > mostSitesJoined {
		return false
	}
	clashes := func(f spin.Factor) bool { return c.isCoupled[f.Site] && c.Axes[f.Site] != f.Axis }
	return !slices.ContainsFunc(factors, clashes)
}

// add adds j to the bond between the two factors' sites.
func (c *Channel) add(factors []spin.Factor, j float64) {
	for _, f := range factors {
		c.Axes[f.Site] = f.Axis
		c.isCoupled[f.Site] = true
	}
	sites := ordered([2]int{factors[0].Site, factors[1].Site})
	at, known := c.bondIndex[sites]
	if !known {
		at = len(c.bonds)
		c.bondIndex[sites] = at
		c.bonds = append(c.bonds, bond{sites: sites})
	}
	c.bonds[at].j += j
}

// recognizeLattice notes whether the bonds are now the neighbours of the model's lattice, each with strength j.
// nearest is the rule for those, unless the lattice is square.
func (c *Channel) recognizeLattice(m *model.Model, nearest *rule, j float64) {
	c.lattice, c.rule = nil, nil
	joins := func(b bond, pair [2]int) bool { return b.sites == ordered(pair) && b.j == j }
	if len(m.Sides) == 0 || !slices.EqualFunc(c.bonds, m.Neighbours, joins) {
		return
	}
	if m.IsSquare() {
		c.lattice = &m.Lattice
	} else {
		c.rule = nearest
		c.ruleSize = j
	}
}

// recognizeRule notes whether bonds that join many sites are the same in every cell, so that waves can factor them.
func (c *Channel) recognizeRule(m *model.Model) {
	if c.lattice != nil || c.rule != nil || c.largestCluster() <= largestCheapCluster {
		return
	}
	if pairs := m.Repeating(c.All()); pairs != nil {
		c.rule = newRule(pairs)
		c.ruleSize = 1
	}
}

func ordered(sites [2]int) [2]int { return [2]int{min(sites[0], sites[1]), max(sites[0], sites[1])} }
