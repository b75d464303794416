package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"weiss/engine"
	"weiss/tui/internal/report/words"
)

// claim is a statement of the paper, and the number that decides it.
type claim struct {
	panel    string
	paper    string
	quantity string // what value is
	value    estimate
	accepted interval
	detail   string // the numbers behind value; may be empty
}

// estimate is a number with one standard error, which is zero if there is none. NaN is unknown.
type estimate struct{ value, err float64 }

func (e estimate) String() string {
	switch {
	case math.IsNaN(e.value):
		return "unknown"
	case e.err > 0:
		return words.Measured(e.value, e.err)
	}
	return words.Rounded(e.value, 3)
}

// over returns the ratio r = a/b of independent estimates, whose error is √(σa² + r²σb²)/|b|.
func (e estimate) over(other estimate) estimate {
	ratio := e.value / other.value
	return estimate{value: ratio, err: math.Hypot(e.err, ratio*other.err) / math.Abs(other.value)}
}

// interval is the values that bear a claim out.
type interval struct{ low, high float64 }

// about is what the paper's "approximately" and "similar" are taken to mean.
func about(value float64) interval { return interval{low: 0.75 * value, high: 1.25 * value} }

func above(value float64) interval { return interval{low: value, high: math.Inf(1)} }

func below(value float64) interval { return interval{low: math.Inf(-1), high: value} }

func (i interval) String() string {
	switch {
	case math.IsInf(i.high, 1):
		return "above " + words.Rounded(i.low, 3)
	case math.IsInf(i.low, -1):
		return "below " + words.Rounded(i.high, 3)
	}
	return words.Rounded(i.low, 3) + " to " + words.Rounded(i.high, 3)
}

type verdict string

const (
	agrees    verdict = "agrees"
	disagrees verdict = "disagrees"
	unclear   verdict = "unclear"
)

// verdict is unclear if the value is unknown, or its error bar crosses an end of the interval.
func (c claim) verdict() verdict {
	err := c.value.err
	if math.IsNaN(err) {
		err = 0
	}
	low, high := c.value.value-err, c.value.value+err
	switch {
	case low > c.accepted.low && high < c.accepted.high:
		return agrees
	case high <= c.accepted.low || low >= c.accepted.high:
		return disagrees
	}
	return unclear
}

func (c claim) measured() string {
	text := c.quantity + ": " + c.value.String()
	if c.detail != "" {
		text += " (" + c.detail + ")"
	}
	return text
}

// breakdown returns a run's t_b, unknown if the norm held to the end, and the same in words.
func breakdown(s *engine.Snapshot) (estimate, string) {
	if !s.Breakdown.Found {
		return estimate{value: math.NaN()}, fmt.Sprintf("over %g", s.Settings.TMax)
	}
	time := estimate{value: s.Breakdown.Time, err: s.Breakdown.Err}
	return time, time.String()
}

// breakdownRatioClaim compares the breakdown times of two Weiss fields.
func breakdownRatioClaim(paper string, accepted interval, first, second *engine.Snapshot) claim {
	firstTime, firstText := breakdown(first)
	secondTime, secondText := breakdown(second)
	return claim{
		paper:    paper,
		quantity: fmt.Sprintf("t_b, %s over %s", first.Settings.Weiss, second.Settings.Weiss),
		value:    firstTime.over(secondTime),
		accepted: accepted,
		detail:   firstText + " against " + secondText,
	}
}

// matchClaim compares two curves after t = 0, in the rows that both trust. A reference has no Err.
func matchClaim(paper string, a, b engine.Series) claim {
	const leastShare = 0.8 // far below the 99.7% of independent rows, since these are correlated and stray together
	sampled := b.Err != nil
	var rows, near, largest float64
	for i := 1; i < len(a.Value); i++ {
		if !a.Trusted[i] || sampled && !b.Trusted[i] {
			continue
		}
		difference := math.Abs(a.Value[i] - b.Value[i])
		err := a.Err[i]
		if sampled {
			err = math.Hypot(err, b.Err[i])
		}
		rows++
		if difference <= 3*err {
			near++
		}
		largest = max(largest, difference)
	}
	return claim{
		paper:    paper,
		quantity: "share of trusted rows within 3 standard errors",
		value:    estimate{value: near / rows},
		accepted: above(leastShare),
		detail:   fmt.Sprintf("%g rows, largest difference %s", rows, words.Rounded(largest, 2)),
	}
}

// line is a least-squares fit y = intercept + slope·x.
type line struct{ intercept, slope, rSquared float64 }

// straightEnough is the R² above which points count as lying on a line.
const straightEnough = 0.95

// fitLine gives NaN for fewer than three points, which would always fit.
func fitLine(x, y []float64) line {
	if len(x) < 3 {
		return line{intercept: math.NaN(), slope: math.NaN(), rSquared: math.NaN()}
	}
	intercept, slope := stat.LinearRegression(x, y, nil, false)
	return line{intercept: intercept, slope: slope, rSquared: stat.RSquared(x, y, nil, intercept, slope)}
}
