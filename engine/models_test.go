package engine_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/exact"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

func TestEveryModelMatchesItsTable(t *testing.T) {
	skipIfShort(t)
	paths, err := filepath.Glob("testdata/exact/model-*.toml")
	if err != nil || len(paths) == 0 {
		t.Fatal("no tables", err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".toml")
		for _, changes := range []string{
			"", "estimator=blocks", "method=paper noise=bond dt=0.002 t-max=0.5 samples=2e4",
		} {
			t.Run(name+" "+changes, func(t *testing.T) {
				s, want := reference(t, name, "samples=1e4 "+changes)
				agree(t, simulate(t, s), want, s.TMax*3/4, 4*stepBias)
			})
		}
		t.Run(name+" paired and guided", func(t *testing.T) {
			s, want := reference(t, name, "samples=1e4")
			s.TMax = max(s.Every, s.TMax/2)
			if slices.Contains(s.Observe, "loschmidt") {
				wantRate(t, simulate(t, with(t, s, "weiss=guided observe=loschmidt")), want, 0.02)
			}
			if s.Initial != "cat" && len(s.States) == 0 {
				agree(t, simulate(t, with(t, s, "weiss=paired")), want, s.TMax*3/4, 4*stepBias)
			}
		})
	}
}

// On these lattices the noise, the Weiss field and the energy all go through transforms.
func TestLongRangeMatchesTheClosedForm(t *testing.T) {
	for _, changes := range []string{
		"lattice=8x7 power=3 theta=0.5 j=1-t",
		"lattice=4x4 geometry=kagome boundary=periodic,open power=1 kac=true jn=3 j=0 hn=-1 phi=1",
		"lattice=8x7 power=3 theta=0.5 j=1-t weiss=resolved",
		"lattice=40 boundary=open power=1 units=pauli j=-0.08 theta=-0.4 estimator=pairs",
	} {
		t.Run(changes, func(t *testing.T) {
			s := settings(t, "initial=plus t-max=0.4 every=0.2 samples=8e3 observe=mx,my,energy,sy0*sz9 "+changes)
			table, err := exact.Solve(t.Context(), s, nil)
			if err != nil {
				t.Fatal(err)
			}
			values := map[string][]float64{}
			for i, name := range table.Names {
				values[name] = table.Values[i]
			}
			agree(
				t,
				simulate(t, s),
				func(name string, time float64) float64 { return values[name][int(math.Round(time/s.Every))] },
				0.4,
				stepBias,
			)
		})
	}
}

func TestLongRangeEnergyIsConserved(t *testing.T) {
	s := settings(t, "lattice=6x6 power=1 kac=true j=0.7 jx=2 jy=-1 gamma=0.5 theta=1 phi=0.5 t-max=0.6 every=0.3 "+
		"observe=energy samples=4e3")
	for _, tier := range kernel.Tiers()[:max(1, len(kernel.Tiers())-1)] {
		t.Setenv("WEISS_KERNEL", tier.Name)
		for _, changes := range []string{"estimator=blocks", "weiss=paired gauge=1.2 dt=0.05"} {
			snapshot := simulate(t, with(t, s, changes))
			agree(t, snapshot, func(string, float64) float64 { return snapshot.Observables[0].Value[0] }, 0.6, stepBias)
		}
	}
}

// Row 0 is sampled too from so many branches, of which some pairs are orthogonal on one site.
func TestLongRangeEnergyOfOrthogonalBranches(t *testing.T) {
	s := settings(t, "lattice=6x6 power=1 t-max=0.01 every=0.01 observe=energy samples=2e3")
	for branch := range 18 {
		s.States = append(s.States, quench.Branch{Spins: "+-"[branch%2:][:1] + strings.Repeat("+", 35), Amplitude: 1})
	}
	if got := simulate(t, s).Observables[0].Value[0]; !(math.Abs(got) < 1e-6) {
		t.Errorf("the energy is %g, where all spins but one have no part along z", got)
	}
}

func TestTheStepFollowsAFormula(t *testing.T) {
	steps := func(gamma string) int {
		plan, err := engine.Resolve(settings(t, "lattice=4 gamma="+gamma))
		if err != nil {
			t.Fatal(err)
		}
		return plan.Steps
	}
	slow, fast := steps("cos(t)"), steps("cos(200*t)")
	if slow > 100 || fast < 600 {
		t.Errorf("%d steps for a slow drive, and %d for 64 periods", slow, fast)
	}
}

// BenchmarkLongRangeStart takes a run to its first samples.
func BenchmarkLongRangeStart(b *testing.B) {
	for _, changes := range []string{
		"",
		"j=0 jx=1 jy=1 observe=energy",
		"boundary=open",
		"geometry=triangular",
		"gamma=cos(x+0.3*y-3*t)",
	} {
		b.Run(changes, func(b *testing.B) {
			s := settings(b, "lattice=32x32 power=3 initial=plus t-max=0.1 every=0.1 samples=32 "+changes)
			b.ReportAllocs()
			for b.Loop() {
				simulate(b, s)
			}
		})
	}
}
