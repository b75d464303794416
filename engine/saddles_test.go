package engine_test

import (
	"math"
	"slices"
	"testing"

	"weiss/engine"
)

// allToAll spins are solved as one large spin. Two saddle points exchange the lead at t = 7.9.
const allToAll = "power=0 kac=true gamma=0.5 initial=up observe=loschmidt "

// The guide from zero field gives about 1.5 from t = 6.4 on, where λ is 0.8.
func TestTheAmplitudesOfAllSaddlesAdd(t *testing.T) {
	s := settings(t, allToAll+"lattice=30 t-max=9 every=0.3 weiss=guided samples=1e4")
	wantRate(t, simulate(t, s), solved(t, s), 5e-3)
}

func TestOneRowAloneFindsItsSaddle(t *testing.T) {
	s := settings(t, allToAll+"lattice=80 t-max=6.8 every=6.8 weiss=guided samples=1024")
	wantRate(t, simulate(t, s), solved(t, s), 1e-3)
}

// The values are those of the whole state, which takes too long here.
func TestNeighboursHaveSeveralSaddlesToo(t *testing.T) {
	skipIfShort(t)
	s := settings(t, "lattice=3x3x3 gamma=3.2 initial=up observe=loschmidt t-max=1.25 every=0.05 weiss=guided "+
		"samples=3e4")
	rate := simulate(t, s).Observables[0]
	for row, want := range map[int]float64{22: 0.8473, 25: 0.8152} {
		if !rate.Trusted[row] || !(math.Abs(rate.Value[row]-want) < 4*rate.Err[row] && rate.Err[row] < 0.005) {
			t.Errorf("row %d is %g ± %g, not %g; trusted is %t",
				row, rate.Value[row], rate.Err[row], want, rate.Trusted[row])
		}
	}
}

// At t = 6.6 the leading saddle repels the iteration, and the only one that attracts it gives 0.35 for 0.24.
func TestASaddleThatCannotBeSampledEndsTheTrust(t *testing.T) {
	s := settings(t, allToAll+"lattice=93 j=-1 gamma=0.26 initial=down theta=0.94 phi=0.57 every=1.1 t-max=11 "+
		"weiss=guided samples=2048")
	snapshot, want := simulate(t, s), solved(t, s)
	rate := snapshot.Observables[0]
	for row, time := range snapshot.Times {
		if rate.Trusted[row] && !(math.Abs(rate.Value[row]-want("loschmidt", time)) <= 4*rate.Err[row]+1e-12) {
			t.Errorf("λ(%g) = %g ± %g is trusted, for %g",
				time, rate.Value[row], rate.Err[row], want("loschmidt", time))
		}
	}
	if rate.TrustEnd.Cause != engine.Saddles || rate.TrustEnd.Time != 6.6 || !rate.Trusted[10] {
		t.Errorf("trusted: %v, %+v", rate.Trusted, rate.TrustEnd)
	}
}

// From plus, the leading saddle is no field at all. It repels the iteration, which rounding alone would let go.
func TestTheSymmetricSaddleIsKept(t *testing.T) {
	s := settings(t, allToAll+"lattice=48 gamma=0.11 initial=plus every=2.4 t-max=12 weiss=guided samples=8192")
	wantRate(t, simulate(t, s), solved(t, s), 5e-3)
}

func TestSaddlesDoNotDependOnTheWorkers(t *testing.T) {
	s := settings(t, allToAll+"lattice=20 t-max=9 every=0.5 weiss=guided samples=1024")
	_, one := finish(t, s, engine.Options{Workers: 1})
	_, three := finish(t, s, engine.Options{Workers: 3})
	if !slices.Equal(one.Sums, three.Sums) {
		t.Error("the sums differ")
	}
}

// Two clusters that do not touch have the λ of one. Near its peak, each can sit on a saddle of its own.
func TestAlikeClustersHaveMixedSaddles(t *testing.T) {
	skipIfShort(t)
	const cluster = 16
	const quench = "j=0.066 gamma=0.7 initial=up observe=loschmidt t-max=5.75 every=0.25 "
	s := settings(t, quench+"sites=32 weiss=guided samples=4096")
	for j := range s.Sites {
		for k := j + 1; k < (j/cluster+1)*cluster; k++ {
			s.Edges = append(s.Edges, [2]int{j, k})
		}
	}
	wantRate(t, simulate(t, s), solved(t, settings(t, quench+"lattice=16 power=0")), 0.01)
}
