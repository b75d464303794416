package engine_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

func TestTilesMatchTheTables(t *testing.T) {
	for name, until := range map[string]float64{
		"ising-3x3-plus":     2,
		"ising-3x3-down":     2,
		"ising-2x2x3-tilted": 1,
		"ramp-3x3":           1.2,
		"xyz-open6-neel":     0.8,
	} {
		for _, changes := range []string{"tile=2", "tile=4", "tile=3 noise=bond t-max=0.6"} {
			t.Run(name+" "+changes, func(t *testing.T) {
				s, want := reference(t, name, "weiss=paired gauge=0.9 samples=1e4")
				s.TMax = until
				s = with(t, s, changes)
				agree(t, simulate(t, s), want, s.TMax, stepBias)
			})
		}
	}
}

// A tile that holds every site has no noise, so each kind of term shows to the step's bias.
func TestOneTileGivesEveryKindOfObservable(t *testing.T) {
	s := settings(t, "lattice=7 power=1.5 jx=0.5 jy=-0.3 hy=0.3 hz=0.2 gamma=cos(2*t) initial=neel theta=0.5 "+
		"t-max=0.6 every=0.3 dt=0.01 tile=7 gauge=1 samples=512 "+
		"observe=each_y,energy,variance_x,corr_xy,corr_zz,sy0*sz1*sx5,sy1*sy2*sy3,sy0*sy6,n0*n3")
	for _, tier := range kernel.Tiers()[:max(1, len(kernel.Tiers())-1)] {
		t.Setenv("WEISS_KERNEL", tier.Name)
		snapshot := simulate(t, s)
		agree(t, snapshot, solved(t, s), s.TMax, exactRounding)
		if last := snapshot.Observables[0].Err[2]; last > 1e-4 {
			t.Errorf("%s leaves an error of %g", tier.Name, last)
		}
	}
}

// Rotations about x leave out their cosines, which a product inside a tile must not show.
func TestAStrongFieldLeavesProductsInATileRight(t *testing.T) {
	s := settings(
		t,
		"lattice=4 j=0.1 gamma=5 initial=up observe=zz t-max=0.6 every=0.3 dt=0.1 tile=4 gauge=1 samples=512",
	)
	agree(t, simulate(t, s), solved(t, s), s.TMax, exactRounding)
}

func TestTilesAskForThePairedField(t *testing.T) {
	for _, changes := range []string{"noise=bond", "block=64", "scheme=split"} {
		plan, err := engine.Resolve(settings(t, "lattice=4x4 tile=4 "+changes))
		if err != nil || plan.Settings.Weiss != quench.WeissPaired || plan.Settings.Tile != 4 {
			t.Errorf("%s: %s with tiles of %d, %v", changes, plan.Settings.Weiss, plan.Settings.Tile, err)
		}
	}
	for changes, want := range map[string]string{
		"lattice=4x4 tile=4 observe=loschmidt": "leave out gauge and tile",
		"lattice=64x64 tile=12":                "tile = 12: needs about",
		"lattice=35x35 power=3 tile=4":         "or tile = 1",
	} {
		if _, err := engine.Resolve(settings(t, changes)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", changes, err)
		}
	}
}

func TestCentredPairsDoNotContinueARunWithoutCentring(t *testing.T) {
	s := settings(t, "lattice=4x4 gamma=1 t-max=0.2 gauge=1 dt=0.1 samples=64")
	_, state := finish(t, s, engine.Options{})
	if state.Continues(s, engine.Shard{}) != nil || state.Continues(with(t, s, "tile=1"), engine.Shard{}) == nil {
		t.Error("tile = 1 passes for no tile")
	}
}

func TestTilesTakeCouplingsThatChangeSignOnEveryTier(t *testing.T) {
	s, err := quench.Parse("timed", []byte(`
lattice = "2x3"
initial = "u+d-+u"
j = [[0.0, 1.0], [0.43, 0.2], [0.43, -1.0]]
jx = [[0.2, 0.0], [0.6, 0.8]]
hy = [[0.0, -1.0], [2.0, 2.0]]
observe = ["mx", "my", "zz", "energy", "sx0*sy1*sz5", "sz2"]
bond = [{sites = [0, 5], axes = "xy", j = 0.5}, {sites = [0, 1], axes = "yz", j = -0.7}]`))
	if err != nil {
		t.Fatal(err)
	}
	s = with(t, s, "tile=3 gauge=[[0,1.2],[1,0.7]] t-max=0.9 every=0.3 dt=0.03 samples=2048")
	for _, tier := range kernel.Tiers() {
		t.Setenv("WEISS_KERNEL", tier.Name)
		agree(t, simulate(t, s), solved(t, s), 0.9, stepBias)
	}
}

// Without a transverse field there is a closed form. These lattices take their noise from a torus, and their
// correlators from transforms, to which the pairs inside the tiles must be added.
func TestTilesOnLargeLattices(t *testing.T) {
	skipIfShort(t)
	for _, changes := range []string{
		"lattice=12x12 power=3", "lattice=12x12 geometry=triangular", "lattice=7x9 boundary=open",
		"lattice=18x18 power=3 tile=1", "lattice=300 power=0 kac=true tile=1",
	} {
		t.Run(changes, func(t *testing.T) {
			s := settings(t, "initial=up theta=1.2 gamma=0 t-max=0.6 every=0.3 samples=8e3 tile=4 gauge=0.8 "+
				"observe=corr_yy,corr_yz,variance_y,mx,energy "+changes)
			agree(t, simulate(t, s), solved(t, s), 0.6, 1e-5)
		})
	}
}

// Single spins are lost by t = 2.3 on this ring, which free fermions solve.
func TestAutoTakesTilesToReachFurther(t *testing.T) {
	skipIfShort(t)
	s := settings(t, "lattice=60 gamma=0.5 initial=plus observe=mx t-max=3.2 every=0.4 samples=8e3")
	tiled, single := simulate(t, s), simulate(t, with(t, s, "tile=1"))
	agree(t, tiled, solved(t, s), s.TMax, exactRounding)
	if tiled.Settings.Tile < 4 || single.Settings.Tile > 1 || !slices.Contains(single.Norm.Trusted, false) {
		t.Errorf("auto takes tiles of %d; those of %d end with %+v",
			tiled.Settings.Tile, single.Settings.Tile, single.Norm.TrustEnd)
	}
}

func TestAutoKeepsSingleSpinsWhereTilesHoldLittle(t *testing.T) {
	for changes, want := range map[string]int{
		"power=0 kac=true": 1, "gauge=1": 0, "tile=3": 3, "tile=5 gauge=1": 5, "tile=4 weiss=resolved": 0,
	} {
		plan, err := engine.Resolve(settings(t,
			"weiss=paired lattice=60 gamma=0.5 initial=plus observe=mx t-max=3 every=0.5 "+changes))
		if err != nil || plan.Settings.Tile != want {
			t.Errorf("%s: tiles of %d, %v", changes, plan.Settings.Tile, err)
		}
	}
}

// A kick leaves η²·(1 − z²)/8 in each site's ln W, unless the Weiss field is centred.
func TestCentringRemovesTheStepsNoiseFromTheWeight(t *testing.T) {
	s := settings(t, "lattice=16x16 gamma=0 initial=plus observe=mx t-max=0.5 every=0.5 dt=0.1 gauge=0.7 samples=4096")
	plain, centred := simulate(t, s), simulate(t, with(t, s, "tile=1"))
	agree(t, centred, solved(t, s), s.TMax, exactRounding)
	if !(centred.LogWVar[1] < plain.LogWVar[1]/30) {
		t.Errorf("var(γ) is %g, and %g with centring", plain.LogWVar[1], centred.LogWVar[1])
	}
}

// Long steps make η large, where a centring that was not exact would show. Γ = 0 leaves the step no bias.
func TestCentringKeepsTheMeanAtLongSteps(t *testing.T) {
	s := settings(t, "lattice=4 gamma=0 initial=up theta=1 observe=mx,mz t-max=0.8 every=0.4 "+
		"dt=0.4 gauge=1 samples=1e6")
	for _, tile := range []string{"tile=1", "tile=2"} {
		snapshot := simulate(t, with(t, s, tile))
		agree(t, snapshot, solved(t, s), s.TMax, exactRounding)
		if err := snapshot.Observables[1].Err[2]; err > 1e-3 {
			t.Errorf("%s: an error of %g is too large to tell", tile, err)
		}
	}
}

func TestTilesMeasureTheStepsBias(t *testing.T) {
	s := settings(
		t,
		"lattice=4x3 tile=4 gauge=1 gamma=1.5 initial=plus dt=0.2 t-max=0.6 every=0.2 observe=mx samples=4e5",
	)
	snapshot, want := simulate(t, s), solved(t, s)
	mx := snapshot.Observables[0]
	for row := 1; row < len(snapshot.Times); row++ {
		bias := mx.Value[row] - want("mx", snapshot.Times[row])
		if !(math.Abs(bias) < 2*mx.Err[row] && math.Abs(mx.StepBias[row]/bias-1) < 0.6) {
			t.Errorf("row %d is %g from exact, with error %g and a bias given as %g",
				row, bias, mx.Err[row], mx.StepBias[row])
		}
	}
}

func TestShardsOfTilesMergeAndKeepTheirTiles(t *testing.T) {
	s := settings(t, "lattice=5x4 gamma=1.5 initial=plus observe=mx,zz t-max=1.8 every=0.6 samples=3000")
	whole, state := finish(t, s, engine.Options{Workers: 3})
	var shards []*engine.State
	for index := range 2 {
		_, shard := finish(t, s, engine.Options{Shard: engine.Shard{Index: index, Count: 2}})
		shards = append(shards, shard)
	}
	merged, err := merge(t, shards...).Snapshot()
	if err != nil || whole.Settings.Tile < 2 || merged.Settings.Tile != whole.Settings.Tile ||
		math.Abs(merged.Observables[1].Value[2]-whole.Observables[1].Value[2]) > 1e-12 {
		t.Errorf("%v; tiles of %d give %g, and merged %g",
			err, whole.Settings.Tile, whole.Observables[1].Value, merged.Observables[1].Value)
	}

	other := with(t, s, fmt.Sprint("tile=", whole.Settings.Tile+1))
	if err := state.Continues(other, engine.Shard{}); err == nil || !strings.Contains(err.Error(), "tile") {
		t.Errorf("other tiles continue the run: %v", err)
	}
}

// A gauge that starts above 1 loses a fifth of the reach here.
func TestAWeakFieldGetsANearlyFlatGauge(t *testing.T) {
	skipIfShort(t)
	s := settings(t, "lattice=7x7 gamma=0.1 initial=plus observe=mx t-max=5 every=0.1 tile=1 weiss=paired samples=4e4")
	snapshot := simulate(t, s)
	if sharp := snapshot.Observables[0].SharpTo; sharp < 2.35 {
		t.Errorf("the gauge %v is sharp to %g", snapshot.Settings.Gauge, sharp)
	}
}
