package sde

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// systemOf takes changes to two coupled spins without a field, which go to t = 1 in so many steps.
func systemOf(t *testing.T, changes string, scheme quench.Scheme, steps int) System {
	t.Helper()
	s := quench.Default()
	for change := range strings.FieldsSeq("lattice=2 gamma=0 t-max=1 " + changes) {
		key, value, _ := strings.Cut(change, "=")
		if err := s.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	tier, err := kernel.Choose()
	if err != nil {
		t.Fatal(err)
	}
	m := model.New(s)
	channels := noise.Split(m, 3)
	for _, channel := range channels {
		if err := channel.Factor(quench.NoiseSpectral); err != nil {
			t.Fatal(err)
		}
	}
	return System{
		Model:    m,
		Start:    m.Start,
		Channels: channels,
		Tier:     tier,
		Scheme:   scheme,
		Grid:     timegrid.Uniform(1/float64(steps), steps),
		Weiss:    quench.WeissResolved,
	}
}

// statesAtEnd returns each trajectory's amplitudes of ↓↓, ↓↑, ↑↓ and ↑↑.
func statesAtEnd(system System, groups int) (states [][4]complex128) {
	e := NewEnsemble(system)
	e.Reset(noise.Key{Seed: 1}, groups)
	e.Advance(system.Grid.Steps(), func() bool { return true })
	var sample Sample
	e.NewView(Plain).Take(&sample, groups)
	for g := range groups {
		for lane := range kernel.Lanes {
			weight := &sample.Weights[g]
			w := weight.Mantissa.At(lane) * complex(math.Exp2(float64(weight.Exponent[lane])), 0)
			a, b := sample.Spinor(g, 0, lane), sample.Spinor(g, 1, lane)
			state := [4]complex128{w * a.Down * b.Down, w * a.Down * b.Up, w * a.Up * b.Down, w * a.Up * b.Up}
			states = append(states, state)
		}
	}
	return states
}

// wantMean holds the mean of the trajectories against a state, with errors under 0.01.
func wantMean(t *testing.T, states [][4]complex128, want [4]complex128, bias float64) {
	t.Helper()
	count := float64(len(states))
	for i := range want {
		var mean complex128
		var squares float64
		for _, state := range states {
			mean += state[i] / complex(count, 0)
			squares += math.Pow(cmplx.Abs(state[i]-want[i]), 2)
		}
		if err := math.Sqrt(squares) / count; !(cmplx.Abs(mean-want[i]) < 3*err+bias && err < 0.01) {
			t.Errorf("amplitude %d is %.4f ± %.4f, not %.4f", i, mean, err, want[i])
		}
	}
}

// H = −J SᶻSᶻ turns the phase of parallel spins by Jt/4, and that of opposite ones back.
func TestTheMeanTrajectoryIsTheQuantumState(t *testing.T) {
	const theta = 1.1
	up, down := math.Cos(theta/2), math.Sin(theta/2)
	for name, c := range map[string]struct {
		scheme   quench.Scheme
		steps    int
		weiss    quench.Weiss
		delay    int
		backward bool
		bias     float64
	}{
		"one exact step": {scheme: quench.SchemeSplit, steps: 1, weiss: quench.WeissResolved},
		"no field":       {scheme: quench.SchemeSplit, steps: 4, weiss: quench.WeissNone},
		"backward":       {scheme: quench.SchemeSplit, steps: 4, weiss: quench.WeissResolved, backward: true},
		"delayed Heun":   {scheme: quench.SchemeHeun, steps: 100, weiss: quench.WeissResolved, delay: 1, bias: 2e-3},
		"Heun":           {scheme: quench.SchemeHeun, steps: 100, weiss: quench.WeissResolved, bias: 2e-3},
		"Euler":          {scheme: quench.SchemeEuler, steps: 200, weiss: quench.WeissResolved, bias: 2e-3},
	} {
		t.Run(name, func(t *testing.T) {
			system := systemOf(t, "j=1.6", c.scheme, c.steps)
			tilted := spin.Spinor{Down: complex(down, 0), Up: complex(up, 0)}
			system.Start = []model.Branch{{Amplitude: 1, Spins: []spin.Spinor{tilted, tilted}}}
			system.Weiss = c.weiss
			system.Delay = c.delay
			system.Backward = c.backward

			phase := system.signed(1.6 / 4)
			opposite := cmplx.Rect(up*down, -phase)
			want := [4]complex128{cmplx.Rect(down*down, phase), opposite, opposite, cmplx.Rect(up*up, phase)}
			wantMean(t, statesAtEnd(system, 1024), want, c.bias)
		})
	}
}

func TestTheResolvedFieldLeavesAnEigenstateNoNoise(t *testing.T) {
	for _, state := range statesAtEnd(systemOf(t, "initial=up", quench.SchemeSplit, 10), 2) {
		if !(cmplx.Abs(state[3]-cmplx.Rect(1, 0.25)) < 1e-5) {
			t.Fatalf("a trajectory is %.6f", state)
		}
	}
}

func TestEachBranchGetsItsShareOfAGroup(t *testing.T) {
	system := systemOf(t, "j=0", quench.SchemeSplit, 1)
	down, up := spin.Spinor{Down: 1}, spin.Spinor{Up: 1}
	system.Start = []model.Branch{
		{Amplitude: 0.3, Spins: []spin.Spinor{down, down}},
		{Amplitude: 0.9i, Spins: []spin.Spinor{up, up}},
	}
	var downs, ups complex128
	for _, state := range statesAtEnd(system, 1) {
		downs += state[0] / kernel.Lanes
		ups += state[3] / kernel.Lanes
	}
	if !(cmplx.Abs(downs-0.3) < 1e-6 && cmplx.Abs(ups-0.9i) < 1e-6) {
		t.Errorf("one group gives %g and %g", downs, ups)
	}
}

func TestCoarseAndFineStepsFollowOneNoisePath(t *testing.T) {
	for _, scheme := range []quench.Scheme{quench.SchemeSplit, quench.SchemeHeun} {
		system := systemOf(t, "gamma=0.8 initial=plus", scheme, 50)
		system.Steps = sums.Coarse
		coarse := statesAtEnd(system, 1)
		system.Steps = sums.Fine
		var apart, scatter float64
		for lane, fine := range statesAtEnd(system, 1) {
			apart += cmplx.Abs(fine[0] - coarse[lane][0])
			scatter += cmplx.Abs(fine[0] - coarse[(lane+1)%kernel.Lanes][0])
		}
		if !(0 < apart && apart < scatter/20) {
			t.Errorf("%s: the two steps are %g apart, and two trajectories %g", scheme, apart, scatter)
		}
	}
}
