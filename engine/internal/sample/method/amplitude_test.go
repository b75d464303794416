package method

import (
	"math"
	"testing"

	"weiss/engine/internal/sums/estimate"
)

const testSites = 20

// rateOf makes one row of λ from the size of its amplitude.
func rateOf(size float64, a Amplitude) Series {
	return Series{Values: []estimate.Estimate{{Value: -2 * math.Log(size) / testSites}}, Amplitudes: []Amplitude{a}}
}

func TestTwoEstimatesOfTheRate(t *testing.T) {
	for name, c := range map[string]struct {
		first, second Series
		best          int
		contradicted  bool
	}{
		"the smaller error": {
			rateOf(0.01, Amplitude{Err: 0.1}), rateOf(0.011, Amplitude{Err: 0.01}), 1, false,
		},
		"just within their errors": {
			rateOf(0.01, Amplitude{Err: 0.1}), rateOf(0.0072, Amplitude{Err: 0.001}), 1, false,
		},
		"just beyond their errors": {
			rateOf(0.01, Amplitude{Err: 0.1}), rateOf(0.0068, Amplitude{Err: 0.001}), 1, true,
		},
		"a minor saddle": {
			rateOf(0.01, Amplitude{Err: 0.1}), rateOf(1e-9, Amplitude{Err: 0.001}), 1, true,
		},
		"a minor saddle, known to be": {
			rateOf(0.01, Amplitude{Err: 0.1}), rateOf(1e-9, Amplitude{Err: 0.001, Unsure: true}), 0, false,
		},
		"a doubt counts as an error": {
			rateOf(0.01, Amplitude{Err: 0.02}), rateOf(0.009, Amplitude{Err: 0.001, Doubt: 0.04}), 0, false,
		},
		"noise has no say": {
			rateOf(1e-9, Amplitude{Err: 0.9}), rateOf(0.01, Amplitude{Err: 0.1}), 1, false,
		},
		"sharp, and apart by their step": {
			rateOf(0.5, Amplitude{Err: 1e-5}), rateOf(0.5005, Amplitude{Err: 2e-5}), 0, false,
		},
		"one is unknown": {
			rateOf(math.NaN(), Amplitude{Err: math.NaN()}), rateOf(0.01, Amplitude{Err: 0.5}), 1, false,
		},
	} {
		estimates := []Series{c.first, c.second}
		rates := []float64{c.first.Values[0].Value, c.second.Values[0].Value}
		best := bestOf(estimates, testSites)
		picked := pick(estimates, best, testSites)
		got := picked.Amplitudes[0]
		if best[0] != c.best || picked.Values[0].Value != rates[c.best] || got.Contradicted != c.contradicted {
			t.Errorf("%s: estimate %d is picked, as %+v", name, best[0], got)
		}
		if c.contradicted && got.OtherRate != rates[1-c.best] {
			t.Errorf("%s: the other rate is given as %g", name, got.OtherRate)
		}
	}
}
