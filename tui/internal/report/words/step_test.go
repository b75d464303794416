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
	for want, s := range map[string]*engine.Snapshot{
		"0.012 ± 0.001 in Mz at t = 1, where the sampling error is 0.001; elsewhere at most 0.1":   withBias([2]float64{-0.012, 0.05}, [2]float64{0.001, 0.03}),
		"none seen; at most 0.007, in Mz at t = 2, where the sampling error is 0.001":              withBias([2]float64{0.002, 0.001}, [2]float64{0.001, 0.003}),
		"0.012 ± 0.001 in Mz at t = 1, where the sampling error is 0.001; not measured past t = 1": withBias([2]float64{0.012, nan}, [2]float64{0.001, nan}),
		"not measured":    withBias([2]float64{nan, nan}, [2]float64{nan, nan}),
		"none above 1e-6": withBias([2]float64{8e-8, 0}, [2]float64{}),
	} {
		if got := StepBias(s); got != want {
			t.Errorf("got %q, want %q", got, want)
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
	for want, c := range map[string]struct {
		end     engine.TrustEnd
		biasErr float64
	}{
		"Trusted to t = 1. The step is the cause, and --dt 0.05 would do.":        {step, 0.001},
		"Trusted to t = 1. The step may be the cause; --dt 0.05 would do.":        {step, 0.01},
		"Trusted to t = 1. Then trajectories are not finite; try a smaller --dt.": {engine.TrustEnd{Cause: engine.NotFinite}, 0},
		"Nothing is trusted yet: too few samples to know their errors.":           {engine.TrustEnd{Cause: engine.FewBatches}, 0},
	} {
		s := withBias([2]float64{0, 0.02}, [2]float64{0, c.biasErr})
		s.Norm.TrustEnd, s.Forecast.TrustedTo = c.end, 1
		if Verdict(s) != want {
			t.Errorf("got %q, want %q", Verdict(s), want)
		}
	}
}
