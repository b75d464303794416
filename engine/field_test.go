package engine_test

import (
	"math"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

// Any Weiss field leaves the means exact, so these tests look at the field and the weights themselves.

func survey(t *testing.T, s quench.Settings) *engine.Ensemble {
	t.Helper()
	ensemble, err := engine.Survey(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return ensemble
}

func TestResolvedFieldIsTheSpinOneDelayAgo(t *testing.T) {
	// The split step reads the spins after half a rotation, Γ·Δ/2, of length ½.
	for scheme, tolerance := range map[string]float64{"heun": 1e-5, "euler": 1e-5, "split": 2 * 0.01 / 4} {
		for delay, rows := range map[string]int{"0": 0, "0.1": 1, "0.5": 5} {
			e := survey(t, settings(t, "lattice=5 gamma=2 t-max=1.5 every=0.1 dt=0.01 samples=64 "+
				"weiss=resolved scheme="+scheme+" delay="+delay))
			for row, field := range e.MeanWeiss {
				if want := e.MeanSpin[max(0, row-rows)]; !(math.Abs(field-want) <= tolerance) {
					t.Errorf("%s with delay %s: the field at t = %g is %g, not %g",
						scheme, delay, e.Times[row], field, want)
					break
				}
			}
			if moved := e.MeanSpin[10] - e.MeanSpin[0]; !(moved > 0.5) {
				t.Errorf("the spins moved by only %g", moved)
			}
		}
	}
}

func TestLongerDelaysSpreadTheWeightsOfARun(t *testing.T) {
	before := 0.0
	for _, delay := range []string{"0.02", "0.4", "1"} {
		variance := simulate(t, settings(t, "lattice=5 gamma=2 t-max=2 every=1 dt=0.02 samples=2000 "+
			"weiss=resolved delay="+delay)).LogWVar[2]
		if !(variance > 2*before) {
			t.Errorf("var(γ) is %g with delay %s, and %g with a shorter one", variance, delay, before)
		}
		before = variance
	}
}

func TestAveragedFieldIsTheMeanSpinThatItProduces(t *testing.T) {
	e := survey(t, settings(t, "lattice=3x3 gamma=0.7 t-max=4 every=0.5 samples=4096 weiss=averaged"))
	// A trajectory's mean spin scatters by under 0.2, and the field averages 1024 of them.
	tolerance := 4 * 0.2 * math.Sqrt(1.0/1024+1.0/4096)
	for row, field := range e.MeanWeiss {
		if !(math.Abs(field-e.MeanSpin[row]) <= tolerance) {
			t.Errorf("at t = %g the field is %g and the mean spin %g", e.Times[row], field, e.MeanSpin[row])
		}
	}
}

// From down with no field of either kind, γ is a random walk whose variance grows as N·z·J/8.
func TestWeightsOfClassicalSpinsSpreadAsARandomWalk(t *testing.T) {
	const samples, rate = 8192, 6 * 2 * 0.5 / 8
	s := settings(t, "lattice=6 j=0.5 gamma=0 t-max=1 every=0.25 samples=8192 weiss=none")
	run, surveyed := simulate(t, s), survey(t, s)
	for row, time := range run.Times {
		for _, got := range [][2]float64{
			{run.LogWMean[row], run.LogWVar[row]}, {surveyed.LogWMean[row], surveyed.LogWVar[row]},
		} {
			want := rate * time
			if !(math.Abs(got[0]) <= 4*math.Sqrt(want/samples)+1e-6 &&
				math.Abs(got[1]-want) <= 4*want*math.Sqrt(2.0/samples)+1e-6) {
				t.Errorf("at t = %g, γ has mean %g and variance %g, not 0 and %g", time, got[0], got[1], want)
			}
		}
	}
	// The difference of the variances at t and t/2 has the relative error √(6/𝒩).
	if !(math.Abs(run.LogWVarSlope/rate-1) <= 4*math.Sqrt(6.0/samples)) {
		t.Errorf("var(γ) grows by %g per unit time, not %g", run.LogWVarSlope, rate)
	}
}

func TestSlopeOfTheWeightsIsThatOfTheLaterHalf(t *testing.T) {
	run := simulate(t, settings(t, "lattice=6 j=[[0,1],[0.4,0]] gamma=0 t-max=1 every=0.25 samples=1024 weiss=none"))
	if !(run.LogWVar[4] > 0.2 && math.Abs(run.LogWVarSlope) < 1e-4) {
		t.Errorf("var(γ) = %v has stopped growing, but its slope is %g", run.LogWVar, run.LogWVarSlope)
	}
}

func TestSpinDensityHasTheMeanSpin(t *testing.T) {
	e := survey(t, settings(t, "lattice=5 gamma=1 t-max=2 every=0.5 samples=256 weiss=resolved"))
	for row, density := range e.SpinDensity {
		width := 1 / float64(len(density))
		var total, mean float64
		for bin, value := range density {
			total, mean = total+value*width, mean+value*width*((float64(bin)+0.5)*width-0.5)
		}
		if !(math.Abs(total-1) < 1e-9 && math.Abs(mean-e.MeanSpin[row]) <= width/2+1e-6) {
			t.Errorf("at t = %g the density sums to %g with mean %g, not %g",
				e.Times[row], total, mean, e.MeanSpin[row])
		}
	}
}
