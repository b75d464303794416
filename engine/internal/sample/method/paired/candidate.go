package paired

import (
	"math"
	"strconv"

	"weiss/engine/quench"
)

// A candidate is a size of tile, a step and a gauge. The gauge falls in a straight line until a time near the
// breakdown, since early noise in θ has long to turn into z and reach the weight, while late noise has not.
type candidate struct {
	option  int     // the place in Tuner.options
	level   int     // the gauge's first value is levelRatio to this power
	fall    int     // the place in fallRatios of its first value over its last
	fallEnd float64 // the time
	dt      float64
}

// Neighbouring gauges must differ by enough for a pilot to tell them apart, and by little enough not to miss the
// best. One level changes the variance of η by a quarter.
const (
	levelRatio = 1.12
	mostLevels = 12 // either way, which is a gauge from ¼ to 4
)

// fallRatios are each about 1.5 times the one before.
var fallRatios = []float64{1, 1.5, 2.2, 3.2, 4.7}

// gauge returns the schedule of a candidate, in numbers short enough to read in a run's settings.
func (t *Tuner) gauge(c candidate) quench.Schedule {
	if given := t.Setup.Settings.Gauge; len(given) > 0 {
		return given
	}
	first := math.Pow(levelRatio, float64(c.level))
	if c.fall == 0 {
		return quench.Constant(threeDigits(first))
	}
	return quench.Schedule{
		{Time: 0, Value: threeDigits(first)},
		{Time: threeDigits(c.fallEnd), Value: threeDigits(first / fallRatios[c.fall])},
	}
}

func threeDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return rounded
}

// A move returns the neighbour of a pilot's candidate in a direction, if it has one that is worth trying.
type move func(o outcome, direction int) (next candidate, ok bool)

// moveTile tries smaller tiles only where they may reach t-max.
func (t *Tuner) moveTile(o outcome, direction int) (candidate, bool) {
	c := o.candidate
	c.option += direction
	if c.option < 0 || c.option >= len(t.options) {
		return c, false
	}
	if direction < 0 {
		return c, t.reachesEnd(o)
	}
	c.fallEnd = min(t.Setup.Settings.TMax, t.likelyGain(o.candidate, c)*c.fallEnd)
	return c, o.pilot.lastRow().logWVariance() > nearBreakdown || !t.reachesEnd(o)
}

// likelyGain is the factor by which the tiles of one candidate should reach further than those of another.
func (t *Tuner) likelyGain(from, to candidate) float64 {
	return t.options[to.option].likelyReach() / t.options[from.option].likelyReach()
}

// Before var(γ) is this large, larger tiles lower the variance by less than they raise the cost.
const nearBreakdown = 0.1

func moveLevel(o outcome, direction int) (candidate, bool) {
	c := o.candidate
	c.level += direction
	return c, -mostLevels <= c.level && c.level <= mostLevels
}

func moveFall(o outcome, direction int) (candidate, bool) {
	c := o.candidate
	c.fall += direction
	return c, 0 <= c.fall && c.fall < len(fallRatios)
}

// flatten leaps to the nearly flat gauge that weak fields want, from 0.89 down to 0.6. They reach a fifth further with
// it, but the gauges on the way there do no better than the first guess.
func flatten(o outcome, direction int) (candidate, bool) {
	const level, fall = -1, 1
	c := o.candidate
	c.level, c.fall = level, fall
	return c, direction < 0 && o.fall > fall
}
