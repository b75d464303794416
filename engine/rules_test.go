package engine_test

import (
	"fmt"
	"math"
	"testing"

	"weiss/engine/quench"
)

// listed writes the couplings of a rule out as [[bond]] tables, by a loop of the test's own.
func listed(s quench.Settings, axes string, j func(i, k int) quench.Schedule) quench.Settings {
	for k := range s.SiteCount() {
		for i := range k {
			if strength := j(i, k); !strength.IsZero() {
				s.Bonds = append(s.Bonds, quench.Bond{Sites: [2]int{i, k}, Axes: axes, J: strength})
			}
		}
	}
	return s
}

// shortest returns the step round a ring, and at half way the one that crosses no boundary.
func shortest(from, to, side int) float64 {
	return float64(to-from) - float64(side)*math.RoundToEven(float64(to-from)/float64(side))
}

func wantSame(t *testing.T, rule, bonds quench.Settings) {
	t.Helper()
	got, want := solved(t, rule), solved(t, bonds)
	for _, name := range rule.Columns() {
		a, b := got(name, rule.TMax), want(name, rule.TMax)
		if !(math.Abs(a-b) < 2e-6) {
			t.Errorf("%s is %.9f by the rule, and %.9f by its bonds", name, a, b)
		}
	}
}

func TestRulesGiveTheirBonds(t *testing.T) {
	const common = " j=0 gamma=0.7 initial=u+d theta=0.3*i observe=mx,sz1,sy2*sz3,energy,corr_zz_1 t-max=1"
	constant := quench.Constant

	t.Run("dipolar", func(t *testing.T) {
		base := settings(t, "lattice=1x3x4"+common)
		wantSame(t, with(t, base, "power=3 j=1-3*(dz/r)^2+dy*dz"), listed(base, "zz", func(i, k int) quench.Schedule {
			dy, dz := shortest(i/4, k/4, 3), shortest(i%4, k%4, 4)
			r := math.Hypot(dy, dz)
			return constant((1 - 3*dz*dz/r/r + dy*dz) / (r * r * r))
		}))
	})
	t.Run("Kitaev", func(t *testing.T) {
		// Site 0 of a cell meets site 1 of its own cell along a₁ + a₂, of the cell before it in a₂ along y, and of the
		// cell before it in a₁ along the third direction.
		base := settings(t, "lattice=2x3 geometry=honeycomb boundary=open"+common)
		bonds := base
		for axes, cells := range map[string][2]int{"xx": {0, 0}, "zz": {0, 1}, "yy": {1, 0}} {
			bonds = listed(bonds, axes, func(i, k int) quench.Schedule {
				a, b := k, i
				if i%2 == 0 {
					a, b = i, k
				}
				if a%2 == 0 && b%2 == 1 && [2]int{a/6 - b/6, a/2%3 - b/2%3} == cells {
					return constant(1)
				}
				return nil
			})
		}
		wantSame(t, with(t, base, "jx=dx*dy>0 jy=dx*dy<0 j=dx==0"), bonds)
	})
	t.Run("gates in turn", func(t *testing.T) {
		base := settings(t, "lattice=6 boundary=open"+common)
		wantSame(
			t,
			with(t, base, "jn=mod(i+floor(2*t+0.2),2)==0?i-2.5:0 j=0"),
			listed(base, "nn", func(i, k int) quench.Schedule {
				if k != i+1 {
					return nil
				}
				first, second := float64(1-i%2)*(float64(i)-2.5), float64(i%2)*(float64(i)-2.5)
				return quench.Schedule{
					{
						Time:  0.4,
						Value: first,
					},
					{Time: 0.4, Value: second},
					{Time: 0.9, Value: second},
					{Time: 0.9, Value: first},
				}
			}),
		)
	})
}

// Large spans of signed couplings take the products with J, which the listed bonds of a closed form do not.
func TestRulesOnManyPairsAreSampledRightly(t *testing.T) {
	for _, changes := range []string{
		"lattice=3x3x4 power=3 j=(1-3*(dz/r)^2)*cos(t)",
		"lattice=6x6 boundary=open,periodic power=2 jn=dx*dy-0.3 j=0",
		"lattice=30 power=0 j=0.2*sign(normal(0,1)) jn=0.1*cos(i+k)",
		"lattice=3x4 geometry=kagome power=3 kac=true j=2*dx^2-r",
		"lattice=10x10 power=0 cutoff=1.5 j=r<1.1?0.5:-0.3",
		"lattice=9x9 filling=0.6 power=3 j=1-2*(dx/r)^2",
	} {
		for _, field := range []string{"weiss=paired tile=1", "weiss=paired tile=4", "weiss=resolved"} {
			t.Run(changes+" "+field, func(t *testing.T) {
				s := settings(
					t,
					changes+" initial=plus theta=0.5 observe=mx,my,energy,xx t-max=0.3 samples=8000 "+field,
				)
				agree(t, simulate(t, s), solved(t, s), 0.2, 1e-5)
			})
		}
	}
}

func TestRadiansPerSecondOnlyScaleTheTime(t *testing.T) {
	const quench = "lattice=4 j=%[1]g gamma=%[1]g*(1+cos(%[1]g*t)) hz=[[0,0],[pi/4/%[1]g,%[1]g]] " +
		"t-max=1/%[1]g every=0.25/%[1]g"
	slow := simulate(t, settings(t, fmt.Sprintf(quench, 1.0)+" observe=mx,loschmidt samples=4000"))
	fast := simulate(t, settings(t, fmt.Sprintf(quench, 1e10)+" observe=mx,loschmidt samples=4000"))
	for i, series := range slow.Observables {
		for row, value := range series.Value {
			if other := fast.Observables[i]; !(math.Abs(other.Value[row]-value) <= 1e-5) || !other.Trusted[row] {
				t.Errorf("%s in row %d is %g, and in slow units %g", series.Name, row, other.Value[row], value)
			}
		}
	}
}

func TestFormulasTakeTheLoschmidtRate(t *testing.T) {
	for _, changes := range []string{
		"lattice=6", "lattice=4x4 weiss=guided", "lattice=4x4 weiss=paired", "lattice=6 estimator=pairs",
	} {
		s := settings(t, changes+" gamma=1.5 initial=up observe=mx t-max=0.6 samples=2e4 "+
			"derived=echo=exp(-6*<loschmidt>);mixed=<loschmidt>*<mz>")
		snapshot := simulate(t, s)
		agree(t, snapshot, solved(t, s), 0.6, 0)
		if echo := snapshot.Observables[1]; !echo.OwnTrust {
			t.Errorf("%s: a formula of λ has the trust of the norm", changes)
		}
	}
}
