package engine_test

import (
	"fmt"
	"math"
	"testing"

	"weiss/engine"
	"weiss/engine/exact"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

func TestFastMethodMatchesEveryTable(t *testing.T) {
	skipIfShort(t)
	for name, c := range map[string]struct {
		changes string
		until   float64
	}{
		"ising-ring3-plus":   {"samples=3e4", 6},
		"ising-3x3-plus":     {"t-max=4 samples=3e4", 3},
		"ising-3x3-down":     {"t-max=4 samples=2e4", 3},
		"ising-3x3-cat":      {"t-max=2.4 samples=2e4", 2},
		"ising-2x2x3-tilted": {"t-max=2 samples=1e4", 1.5},
		"ramp-3x3":           {"samples=3e4", 2.5},
		"xyz-open6-neel":     {"samples=2e4", 2},
		"graph4-entangled":   {"samples=3e4", 3},
		"ising-5x5-cat":      {"t-max=3 every=0.1 samples=2e4", 1},
	} {
		for _, estimator := range []string{"auto", "blocks"} {
			t.Run(name+"/"+estimator, func(t *testing.T) {
				s, want := reference(t, name, c.changes+" estimator="+estimator)
				until := c.until
				if estimator == "blocks" {
					s.Samples, s.TMax, until = s.Samples/2, c.until, c.until/2
				}
				snapshot := simulate(t, s)
				// λ is a logarithm, so its bias is larger at its peaks.
				agree(t, snapshot, want, until, 2*stepBias)
				if reach := snapshot.LoschmidtForecast.TrustedTo; reach < until {
					t.Errorf("λ is trusted only to %g", reach)
				}
			})
		}
	}
}

func TestPaperMethodMatchesEveryTable(t *testing.T) {
	for _, name := range []string{
		"ising-ring3-plus", "ising-3x3-plus", "ising-3x3-down", "ising-3x3-cat", "ising-2x2x3-tilted",
		"ramp-3x3", "xyz-open6-neel", "graph4-entangled", "ising-5x5-cat"} {
		t.Run(name, func(t *testing.T) {
			s, want := reference(t, name, "method=paper dt=0.002 t-max=0.8 samples=8e3")
			agree(t, simulate(t, s), want, 0.4, 2*stepBias)
		})
	}
}

func TestEveryCombinationMatchesExact(t *testing.T) {
	skipIfShort(t)
	for _, name := range []string{"ising-ring3-plus", "graph4-entangled"} {
		for _, scheme := range []string{"scheme=split", "scheme=heun dt=0.004", "scheme=euler dt=0.004"} {
			for _, weiss := range []string{"weiss=none", "weiss=averaged", "delay=0", "delay=0.2"} {
				for _, noise := range []string{"spectral", "bond"} {
					for _, estimator := range []string{"pairs", "blocks", "state"} {
						changes := fmt.Sprintf("%s %s noise=%s estimator=%s", scheme, weiss, noise, estimator)
						t.Run(name+" "+changes, func(t *testing.T) {
							s, want := reference(t, name, changes+" t-max=0.8 every=0.4 samples=4e3")
							agree(t, simulate(t, s), want, 0.8, 2*stepBias)
						})
					}
				}
			}
		}
	}
}

func TestEveryKernelTierMatchesExact(t *testing.T) {
	for _, tier := range kernel.Tiers() {
		t.Setenv("WEISS_KERNEL", tier.Name)
		for _, changes := range []string{"estimator=state", "estimator=blocks", "method=paper"} {
			s, want := reference(t, "xyz-open6-neel", changes+" t-max=0.6 every=0.3 samples=2e3")
			agree(t, simulate(t, s), want, 0.3, 2*stepBias)
		}
	}
}

func TestClosedFormWithoutField(t *testing.T) {
	for _, c := range []struct {
		changes    string
		neighbours float64
	}{
		{"lattice=7x7 t-max=0.7 every=0.1 samples=3e4", 4},
		{"lattice=7x7 t-max=0.3 every=0.1 samples=2e4 method=paper dt=0.002", 4},
		{"lattice=5x5x5 t-max=0.25 every=0.05 samples=2e4", 6},
		{"lattice=20x20 t-max=0.12 every=0.03 samples=1e4", 4},
		{"lattice=10x10x10 t-max=0.03 every=0.01 samples=4e3", 6},
	} {
		t.Run(c.changes, func(t *testing.T) {
			s := settings(t, c.changes+" initial=plus observe=mx")
			snapshot := simulate(t, s)
			agree(
				t,
				snapshot,
				func(_ string, time float64) float64 { return math.Pow(math.Cos(time/2), c.neighbours) / 2 },
				s.TMax,
				1e-6,
			)
			last := len(snapshot.Times) - 1
			if mx := snapshot.Observables[0]; s.Method == quench.MethodFast && 0.5-mx.Value[last] < 10*mx.Err[last] {
				t.Errorf("%g ± %g cannot be told from the start", mx.Value[last], mx.Err[last])
			}
		})
	}
}

func TestWeightsBeyondFloat64StayFinite(t *testing.T) {
	snapshot := simulate(t, settings(t, "lattice=10x10x10 initial=plus observe=mx weiss=resolved t-max=8 every=4 "+
		"dt=0.1 samples=64"))
	if gamma := snapshot.LogWMean[2]; !(gamma > 710) || snapshot.NonFinite[2] != 0 || snapshot.Norm.Trusted[1] {
		t.Errorf("γ = %g with %d not finite", gamma, snapshot.NonFinite[2])
	}
}

func TestFreeSpinsPrecessWithoutNoise(t *testing.T) {
	for _, changes := range []string{"lattice=1", "lattice=3x3", "lattice=11x11", "lattice=11x11 dt=1e-3"} {
		snapshot := simulate(t, settings(t, changes+" j=0 gamma=1.3 observe=my,mz,loschmidt samples=1024"))
		// With no noise all sites round alike, so float32's errors add up in the norm: in bra and
		// ket, a random walk over the steps and five roundings in the measurement.
		rounding := 2 * 6e-8 * float64(snapshot.Settings.SiteCount()) * (math.Sqrt(2/snapshot.Settings.Dt) + 5)
		rounding /= math.Cos(1.3) // λ takes them relative to an amplitude that falls to this
		agree(t, snapshot, func(name string, time float64) float64 {
			sin, cos := math.Sincos(1.3 * time)
			return map[string]float64{"my": -sin / 2, "mz": -cos / 2, "loschmidt": -math.Log((1 + cos) / 2)}[name]
		}, 2, rounding)
		if err := snapshot.Observables[0].SamplingErr[20]; err > 1e-6 {
			t.Errorf("%s: error %g", changes, err)
		}
	}
}

func solved(t testing.TB, s quench.Settings) answer {
	t.Helper()
	table, err := exact.Solve(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]float64{}
	for i, name := range table.Names {
		columns[name] = table.Values[i]
	}
	return func(name string, time float64) float64 { return columns[name][int(math.Round(time/s.Every))] }
}

func TestUnusualQuenchesMatchTheExactSolver(t *testing.T) {
	const timed = `
lattice = "2x3"
initial = "u+d-+u"
j = [[0.0, 1.0], [1.0, -1.0]]
jx = [[0.2, 0.0], [0.6, 0.8]]
hy = [[0.0, -1.0], [2.0, 2.0]]
observe = ["mx", "my", "zz", "energy", "loschmidt", "sx0*sy1*sz5"]`
	for name, text := range map[string]string{
		"long products between the cat's branches": `
lattice = "5"
initial = "cat"
gamma = 0.8
observe = ["sx0*sx1*sx2*sx3*sx4", "sy0*sy1*sx2*sx3*sx4", "sz0*sx1*sx2", "sz0*sz2", "mz"]`,
		"a cat that the field pulls apart": `
lattice = "2x2"
initial = "cat"
gamma = 0.8
hz = 0.7
observe = ["mx", "my", "mz", "loschmidt"]`,
		"a start that is odd under the flip": `
lattice = "5"
initial = "minus"
gamma = 0.6
observe = ["mx", "sy0*sz1", "loschmidt"]`,
		"couplings that change sign": timed,
	} {
		for _, changes := range []string{
			"estimator=blocks", "estimator=state", "estimator=pairs", "method=paper dt=0.002",
		} {
			t.Run(name+" "+changes, func(t *testing.T) {
				s, err := quench.Parse(name, []byte(text))
				if err != nil {
					t.Fatal(err)
				}
				s = with(t, s, changes+" t-max=1.2 every=0.3 samples=8e3")
				agree(t, simulate(t, s), solved(t, s), 0.9, 2*stepBias)
			})
		}
	}
}

func TestOneTrajectoryFollowsTheNormFormula(t *testing.T) {
	for _, changes := range []string{"method=paper", "dt=0.001", "method=paper jx=0.5"} {
		trajectory, err := engine.Trace(t.Context(), preset(t, "fig6", changes+" t-max=3"))
		if err != nil {
			t.Fatal(err)
		}
		// Each step's χ² noise leaves a random walk of about √(Δ·t·N)·ν/4 = 0.07.
		got, want := trajectory.LogNorm[30], trajectory.LogFormula[30]
		if want < 5 || !(math.Abs(got-want) < 0.25) {
			t.Errorf("%s: ln|ψ|² = %g, the formula gives %g", changes, got, want)
		}
	}
}

func TestSchemesAgreeOnOneNoisePath(t *testing.T) {
	var first *engine.Trajectory
	for _, changes := range []string{"", "delay=0", "scheme=euler delay=0"} {
		trajectory, err := engine.Trace(t.Context(), preset(t, "fig8b", "method=paper t-max=0.5 "+changes))
		if err != nil {
			t.Fatal(err)
		}
		if first == nil {
			first = trajectory
		}
		// The schemes part as √(Δ·t) = 0.002, while the path moves by about 1.
		if math.Hypot(trajectory.XiPlus[25]-first.XiPlus[25], trajectory.XiZ[25]-first.XiZ[25]) > 0.02 ||
			!(math.Abs(first.XiZ[25]-first.XiZ[0]) > 0.1) {
			t.Errorf("%s: ξ⁺ = %g and ξᶻ = %g, against %g and %g",
				changes, trajectory.XiPlus[25], trajectory.XiZ[25], first.XiPlus[25], first.XiZ[25])
		}
	}
}

func TestResolvedFieldKeepsTheWeightsTogether(t *testing.T) {
	variance := map[string]float64{}
	for _, weiss := range []string{"none", "averaged", "resolved"} {
		s := preset(t, "fig7", "method=paper samples=1024 weiss="+weiss)
		survey, err := engine.Survey(t.Context(), s)
		if err != nil {
			t.Fatal(err)
		}
		last, run := len(survey.Times)-1, simulate(t, s)
		variance[weiss] = survey.LogWVar[last]
		if math.Abs(survey.LogWMean[last]-run.LogWMean[last]) > 4.5*math.Sqrt(2*variance[weiss]/1024) {
			t.Errorf("%s: ⟨γ⟩ is %g in the survey and %g in the run", weiss, survey.LogWMean[last], run.LogWMean[last])
		}
		want := map[bool]float64{true: 0, false: -0.5}[weiss == "none"]
		if survey.MeanSpin[0] != -0.5 || math.Abs(survey.MeanWeiss[0]-want) > 1e-6 {
			t.Errorf("%s: the spins start at %g and the field at %g", weiss, survey.MeanSpin[0], survey.MeanWeiss[0])
		}
	}
	if !(5*variance["resolved"] < variance["averaged"] && variance["averaged"] < variance["none"]) {
		t.Errorf("var(γ) at t = 20: %v", variance)
	}
}
