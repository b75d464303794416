package words

import (
	"math"
	"slices"
	"strings"
	"testing"

	"weiss/engine"
)

// withBias has rows at t = 0, 1 and 2, and a sampling error of 0.001.
func withBias(bias, err [2]float64) *engine.Snapshot {
	return &engine.Snapshot{
		Times: []float64{0, 1, 2}, Progress: engine.Progress{Samples: 1000},
		Observables: []engine.Series{{
			Name: "mz", SamplingErr: []float64{0, 0.001, 0.001}, Trusted: []bool{true, true, true},
			StepBias: []float64{0, bias[0], bias[1]}, StepBiasErr: []float64{0, err[0], err[1]},
		}},
	}
}

func TestStepBiasIsAMeasurementOrABound(t *testing.T) {
	nan := math.NaN()
	const measured = "0.012 ± 0.001 in Mz at t = 1, where the sampling error is 0.001"
	for _, c := range []struct {
		bias, err [2]float64
		want      string
	}{
		{bias: [2]float64{-0.012, 0.05}, err: [2]float64{0.001, 0.03}, want: measured + "; elsewhere at most 0.1"},
		{bias: [2]float64{0.012, nan}, err: [2]float64{0.001, nan}, want: measured + "; not measured past t = 1"},
		{bias: [2]float64{nan, nan}, err: [2]float64{nan, nan}, want: "not measured"},
		{bias: [2]float64{8e-8, 0}, want: "none above 1e-6"},
		{
			bias: [2]float64{0.002, 0.001},
			err:  [2]float64{0.001, 0.003},
			want: "none seen; at most 0.007, in Mz at t = 2, where the sampling error is 0.001",
		},
	} {
		if got := StepBias(withBias(c.bias, c.err)); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestStepBiasAllowsForTheNumberOfValues(t *testing.T) {
	s := withBias([2]float64{0.006, 0}, [2]float64{0.001, 0.001})
	if got := StepBias(s); !strings.HasPrefix(got, "0.006") {
		t.Errorf("one observable gives %q", got)
	}
	s.Observables = slices.Repeat(s.Observables, 400)
	if !strings.HasPrefix(StepBias(s), "none seen; at most 0.008") {
		t.Errorf("400 give %q", StepBias(s))
	}
}

func TestVerdictNamesTheCause(t *testing.T) {
	step := engine.TrustEnd{Cause: engine.StepBias, Time: 2, Observable: "mz", SuggestedDt: 0.05}
	notFinite := engine.TrustEnd{Cause: engine.NotFinite}
	fewBatches := engine.TrustEnd{Cause: engine.FewBatches}
	for want, c := range map[string]struct {
		end     engine.TrustEnd
		biasErr float64
	}{
		"Trusted to t = 1. The step is the cause, and --dt 0.05 would do.":        {end: step, biasErr: 0.001},
		"Trusted to t = 1. The step may be the cause; --dt 0.05 would do.":        {end: step, biasErr: 0.01},
		"Trusted to t = 1. Then trajectories are not finite; try a smaller --dt.": {end: notFinite},
		"Nothing is trusted yet: too few samples to know their errors.":           {end: fewBatches},
	} {
		s := withBias([2]float64{0, 0.02}, [2]float64{0, c.biasErr})
		s.Norm.TrustEnd = c.end
		s.Forecast.TrustedTo = 1
		if Verdict(s) != want {
			t.Errorf("got %q, want %q", Verdict(s), want)
		}
	}
}
