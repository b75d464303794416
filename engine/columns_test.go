package engine_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

func TestEveryMethodGivesTheColumnsOfTheTables(t *testing.T) {
	paths, err := filepath.Glob("testdata/exact/observe-*.toml")
	if err != nil || len(paths) == 0 {
		t.Fatal("no tables", err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".toml")
		for _, changes := range []string{
			"",
			"weiss=paired",
			"estimator=blocks",
			"estimator=state batches=16 every=0.25 t-max=0.25",
			"method=paper dt=0.005 t-max=0.25",
		} {
			if name == "observe-cat" && changes == "weiss=paired" {
				continue
			}
			t.Run(name+" "+changes, func(t *testing.T) {
				s, want := reference(t, name, "samples=4e4 t-max=0.5 "+changes)
				snapshot := simulate(t, s)
				agree(t, snapshot, want, s.TMax, 2*stepBias)
				if !slices.EqualFunc(
					snapshot.Observables,
					s.Columns(),
					func(series engine.Series, name string) bool { return series.Name == name },
				) {
					t.Errorf("the series are not %v", s.Columns())
				}
			})
		}
	}
}

// On these lattices the paired field takes its correlators through transforms.
func TestCorrelatorsMatchTheClosedForm(t *testing.T) {
	for _, changes := range []string{
		"lattice=9x8",
		"lattice=7x6 boundary=open initial=neel theta=1 units=pauli j=0.2",
		"lattice=4x3 geometry=kagome boundary=periodic,open power=3",
		"lattice=40 power=1 every=0.02", // more rows than a window of steps has
	} {
		t.Run(changes, func(t *testing.T) {
			s := settings(t, "initial=plus t-max=0.6 every=0.3 samples=2e4 weiss=paired "+
				"observe=corr_yy,corr_yz,variance_y,each_x "+changes)
			agree(t, simulate(t, s), solved(t, s), 0.6, 1e-5)
		})
	}
}

// The sites' errors are correlated, so that adding them in quadrature fails the same test.
func TestErrorsOfFunctionsAreCalibrated(t *testing.T) {
	skipIfShort(t)
	const seeds = 48
	s := settings(t, "lattice=6 jx=1 jy=1 j=0.5 gamma=0.4 initial=neel theta=0.5 t-max=0.6 every=0.6 samples=2048 "+
		"observe=each_z,corr_zz_1,variance_x "+
		"derived=imbalance=<sz0>-<sz1>+<sz2>-<sz3>+<sz4>-<sz5>;ratio=<sz0>/<zz>")
	tilted := with(t, s, "initial=up jy=0 observe=squeezing,variance_z derived=")
	for _, method := range []string{
		"weiss=paired gauge=1 dt=0.03", "estimator=pairs", "estimator=blocks", "estimator=state",
	} {
		squares := map[string]float64{}
		for _, s := range []quench.Settings{with(t, s, method), with(t, tilted, method)} {
			want := solved(t, s)
			for s.Seed = range uint64(seeds) {
				quadrature := 0.0
				for _, series := range simulate(t, s).Observables {
					miss := series.Value[1] - want(series.Name, 0.6)
					if strings.HasPrefix(series.Name, "sz") {
						quadrature = math.Hypot(quadrature, series.Err[1])
						continue
					}
					squares[series.Name] += miss * miss / (series.Err[1] * series.Err[1] * seeds)
					if series.Name == "imbalance" {
						squares["quadrature"] += miss * miss / (quadrature * quadrature * seeds)
					}
				}
			}
		}
		t.Log(method, squares)
		for name, square := range squares {
			// The root mean square of 48 misses is 1 ± 0.1 errors.
			calibrated := math.Abs(math.Sqrt(square)-1) < 0.33
			if !calibrated && name != "quadrature" || calibrated && name == "quadrature" &&
				method == "estimator=pairs" {
				t.Errorf("%s: %s misses by %.2f errors", method, name, math.Sqrt(square))
			}
		}
	}
}

func TestSqueezingIsUnknownWithoutADirection(t *testing.T) {
	squeezing := simulate(t, settings(t, "lattice=6 initial=neel jx=1 jy=1 t-max=0.5 observe=squeezing "+
		"samples=4096")).Observables[0]
	if slices.ContainsFunc(squeezing.Value, func(x float64) bool { return !math.IsNaN(x) }) {
		t.Errorf("a total spin of zero is squeezed by %g", squeezing.Value)
	}
}

// Here mx and the total spin are zero, but for noise, and sz0 is not.
func TestFormulasAreUnknownNearTheirPoles(t *testing.T) {
	for formula, known := range map[string]bool{
		"<zz>+log(<squeezing>)": false,
		"<squeezing>":           false,
		"1/<mx>":                false,
		"<mx>^-2":               false,
		"log(abs(<mx>))":        false,
		"<mx>>0?1:2":            false, "sign(<mx>)": false, "t>0?1/<mx>:0": false, "t<0?0:1/<mx>": false,
		"<mx>/<sz0>": true, "<mx>^2": true, "<sz0>>0?log(<sz0>):1/<mx>": true, "t<0?1/<mx>:<mx>/t": true,
		"floor(<mx>)": false, "mod(<mx>,1)": false, "tan(pi/2+<mx>)": false, "tanh(1e6*<mx>)": false, "<mx>?1:2": false,
		"sqrt(<mx>^2+<my>^2)": false, "sqrt(abs(<mx>))": false, "abs(<mx>)": false,
		"floor(<mx>+0.5)": true, "mod(t,0.5)+<mx>": true, "abs(<sz0>)": true,
		"abs(<mx>)<0.2": true, "abs(<mx>)^2": true,
	} {
		s := settings(t, "lattice=6 initial=neel jx=1 jy=1 t-max=0.5 every=0.5 observe=mx samples=1024 "+
			"weiss=paired gauge=1 dt=0.05 derived=f="+formula)
		snapshot := simulate(t, s)
		if warned := strings.Contains(strings.Join(snapshot.Warnings, " "), "f is nan"); !known && !warned {
			t.Errorf("%s gives no warning", formula)
		}
		if f := snapshot.Observables[1]; math.IsNaN(f.Value[1]) == known || math.IsNaN(f.Err[1]) == known {
			t.Errorf("%s is %g ± %g", formula, f.Value[1], f.Err[1])
		}
	}
}

// The start is known exactly, so a jump or a corner there has a value. A pole has none.
func TestFormulasAtTheStart(t *testing.T) {
	const formulas = "a=floor(<mz>);b=abs(<mz>);c=acos(2*<mx>);pole=tan(pi/2+<mz>)"
	snapshot := simulate(t, settings(t, "lattice=4 initial=plus t-max=0.1 observe=mz samples=512 derived="+formulas))
	for _, series := range snapshot.Observables {
		if math.IsNaN(series.Value[0]) != (series.Name == "pole") {
			t.Errorf("%s starts at %g", series.Name, series.Value[0])
		}
	}
}

// The total spin of these states is zero, and what float32 leaves of it is the same in every batch.
func TestRoundingIsNoDivisor(t *testing.T) {
	for _, start := range []string{
		"initial=cat",
		"initial=cat dt=0.001",
		"initial=cat lattice=100 power=0 kac=true",
		"initial=neel theta=1 j=0",
	} {
		snapshot := simulate(t, settings(t, "lattice=6 hz=0.3 t-max=1 every=1 samples=2048 observe=squeezing "+
			"derived=a=1/<mz>;b=1/(<sz0>+<sz1>) "+start))
		for _, series := range snapshot.Observables {
			if !math.IsNaN(series.Value[1]) || !series.Trusted[1] {
				t.Errorf("%s: %s is %g ± %g, and trust ends by %q",
					start, series.Name, series.Value[1], series.Err[1], series.TrustEnd.Cause)
			}
		}
	}
}

// BenchmarkColumns measures at every step, which is the worst case for the cost of many columns.
func BenchmarkColumns(b *testing.B) {
	for _, lattice := range []string{
		"lattice=20x20",
		"lattice=20x20 boundary=open",
		"lattice=20x20 geometry=triangular",
		"lattice=40x40",
	} {
		for _, observe := range []string{"mx", "corr_zz,each_z", "squeezing"} {
			b.Run(lattice+" "+observe, func(b *testing.B) {
				s := settings(b, lattice+" gamma=1 initial=plus t-max=0.5 every=0.025 dt=0.025 weiss=paired "+
					"gauge=1 samples=5e4 observe="+observe)
				var seconds float64
				for b.Loop() {
					snapshot, _ := finish(b, s, engine.Options{Workers: 1})
					seconds += snapshot.Progress.CPU.Seconds()
				}
				b.ReportMetric(seconds/float64(b.N), "sampling-s/op")
			})
		}
	}
}
