package engine_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

const exactRounding = 1e-12

const kickedSquare = "lattice=10x10 units=pauli period=1 j=[[0.5,1.5707963],[0.5,0]] " +
	"gamma=[[0.5,0],[0.5,0.7853982]] initial=up every=1 observe=mz "

// Two kicks leave mz = 3/8. A gauge that keeps the norm at one to the third would make it a million.
func TestALaterEndDoesNotSpoilTheSecondKick(t *testing.T) {
	skipIfShort(t)
	mz := simulate(t, settings(t, kickedSquare+"t-max=3 samples=2e4")).Observables[0]
	if !mz.Trusted[2] || !(math.Abs(mz.Value[2]-0.375) < 4*mz.Err[2] && mz.Err[2] < 0.04) || mz.Trusted[3] {
		t.Errorf("mz is %.3g ± %.2g, trusted in %v", mz.Value, mz.Err, mz.Trusted)
	}
}

func TestAHugeErrorEndsTheTrustThoughTheNormHolds(t *testing.T) {
	snapshot := simulate(t, settings(t, kickedSquare+"t-max=2 gauge=0.31 samples=4096"))
	norm := snapshot.Norm
	if math.Abs(norm.Value[2]-1) > 0.05 || norm.Trusted[2] || norm.TrustEnd.Observable != "mz" {
		t.Errorf("mz = %g ends with %+v, at a norm of %g",
			snapshot.Observables[0].Value[2], norm.TrustEnd, norm.Value[2])
	}
}

func TestALaterEndDoesNotShortenTheSharpTime(t *testing.T) {
	skipIfShort(t)
	const quench = "lattice=6x6 gamma=0.4 initial=plus observe=mx every=0.1 samples=2e4 "
	near := simulate(t, settings(t, quench+"t-max=2.5")).Observables[0]
	far := simulate(t, settings(t, quench+"t-max=8")).Observables[0]
	if near.SharpErr != 0.01 || near.SharpTo < 1.7 || far.SharpTo < near.SharpTo-0.11 {
		t.Errorf("mx is within %g to %g, and to %g with a later end", near.SharpErr, near.SharpTo, far.SharpTo)
	}
}

func TestALongProductTakesTheResolvedFieldAndIsRight(t *testing.T) {
	skipIfShort(t)
	s := settings(t, "lattice=60 gamma=0.1 units=pauli j=0.25 initial=plus t-max=2.4 every=0.2 samples=2e4 "+
		"tile=1 observe=sx0*sx1*sx2*sx3*sx4*sx5*sx6*sx7*sx8*sx9")
	snapshot := simulate(t, s)
	if snapshot.Settings.Weiss != quench.WeissResolved {
		t.Errorf("auto takes %s", snapshot.Settings.Weiss)
	}
	agree(t, snapshot, solved(t, s), 0.8, exactRounding)

	paired := simulate(t, with(t, s, "weiss=paired"))
	agree(t, paired, solved(t, s), 0.2, exactRounding)
	if end := paired.Norm.TrustEnd; end.Observable != s.Observe[0] {
		t.Errorf("the paired field ends with %+v", end)
	}
}

// The strong bond is all that site 0 feels by then, so a ring of 12 stands for that of 65.
func TestAutoTriesTheResolvedFieldOnManySites(t *testing.T) {
	s, err := quench.Parse("one strong bond", []byte(`
lattice = "65"
j = 0.1
gamma = 1
initial = "plus"
t-max = 1.5
observe = ["sx0"]
samples = 20000
bond = [{sites = [0, 1], axes = "zz", j = 10}]`))
	if err != nil {
		t.Fatal(err)
	}
	// A tile that holds the strong bond does better still.
	for tile, want := range map[string]quench.Weiss{"tile=1": quench.WeissResolved, "": quench.WeissPaired} {
		snapshot := simulate(t, with(t, s, tile))
		if snapshot.Settings.Weiss != want {
			t.Errorf("%s: auto takes %s", tile, snapshot.Settings.Weiss)
		}
		s.Every = snapshot.Settings.Every
		agree(t, snapshot, solved(t, with(t, s, "lattice=12")), 1, exactRounding)
	}
}

// A site's σˣ times the σᶻ of its four neighbours is sin⁴2t. Much of that lies in rare pairs.
func TestTheErrorsOfAProductOfFiveHold(t *testing.T) {
	skipIfShort(t)
	s := settings(t, "lattice=8x8 units=pauli initial=plus gamma=0 t-max=0.3 every=0.05 "+
		"observe=sx9*sz1*sz8*sz10*sz17 samples=2e4")
	var values, withinTwo, worst float64
	var errs []float64 // at t = 0.25, where it is 0.053
	for s.Seed = range uint64(40) {
		snapshot := simulate(t, s)
		product := snapshot.Observables[0]
		for row := 1; row < len(snapshot.Times) && product.Trusted[row]; row++ {
			distance := math.Abs(product.Value[row]-math.Pow(math.Sin(2*snapshot.Times[row]), 4)) / product.Err[row]
			values++
			worst = max(worst, distance)
			if distance < 2 {
				withinTwo++
			}
		}
		errs = append(errs, product.Err[5])
	}
	slices.Sort(errs)
	if values < 180 || errs[20] > 0.03 {
		t.Errorf("%g values are trusted, and the median error at t = 0.25 is %g", values, errs[20])
	}
	if withinTwo < 0.92*values || worst > 4 {
		t.Errorf("%g of %g values lie within two errors, and the worst at %.1f", withinTwo, values, worst)
	}
}

func TestTheSmallestRunsTrustNoWildVariance(t *testing.T) {
	skipIfShort(t)
	s := settings(t, "lattice=4x4 gamma=1.2 initial=plus t-max=3 every=0.25 observe=variance_y weiss=paired "+
		"samples=512")
	want, values := solved(t, s), 0
	for s.Seed = range uint64(100) {
		snapshot := simulate(t, s)
		variance := snapshot.Observables[0]
		for row := 1; row < len(snapshot.Times) && variance.Trusted[row]; row++ {
			values++
			exact := want("variance_y", snapshot.Times[row])
			if !(math.Abs(variance.Value[row]-exact) < 5*variance.Err[row] && variance.Err[row] < 0.5) {
				t.Errorf("seed %d, row %d: %g ± %g, not %g", s.Seed, row, variance.Value[row], variance.Err[row], exact)
			}
		}
	}
	if values < 200 {
		t.Errorf("only %d values are trusted", values)
	}
}

func TestATargetChoosesAStepThatMeetsIt(t *testing.T) {
	const target = 2e-5
	for _, field := range []string{"resolved", "paired"} {
		s := settings(t, "lattice=3x3 gamma=0.3 t-max=0.5 every=0.25 observe=mz,mx samples=1e8 weiss="+field)
		snapshot, _ := finish(t, s, engine.Options{TargetError: target})
		for _, series := range snapshot.Observables {
			want := solved(t, s)(series.Name, 0.5)
			if slices.Max(series.Err) > target || !(math.Abs(series.Value[2]-want) < 4*series.Err[2]) {
				t.Errorf("%s: %s is %g ± %.2g at dt = %g, and ends at %g",
					field, series.Name, series.Value, series.Err, snapshot.Settings.Dt, want)
			}
		}
	}
}

// No noise shows the rounding here, which adding up equal sites makes large.
func TestTheErrorsOfManyFreeSpinsHoldTheirRounding(t *testing.T) {
	skipIfShort(t)
	for _, changes := range []string{
		"lattice=34 weiss=resolved",
		"lattice=130 weiss=resolved estimator=pairs",
		"lattice=1000 weiss=paired",
	} {
		snapshot := simulate(t, settings(t, "j=0 gamma=3.2 initial=up every=0.1 t-max=0.9 observe=mz,variance_y "+
			"samples=512 "+changes))
		for row, time := range snapshot.Times {
			mz := math.Cos(3.2*time) / 2
			for i, want := range []float64{mz, mz * mz} {
				series := snapshot.Observables[i]
				if !(math.Abs(series.Value[row]-want) <= 3*series.Err[row] && series.Err[row] < series.SharpErr/50) {
					t.Errorf("%s: %s(%g) is %g ± %g, not %g",
						changes, series.Name, time, series.Value[row], series.Err[row], want)
				}
			}
		}
	}
}

func TestWaitingInAnEigenstateCostsNoTrust(t *testing.T) {
	for _, changes := range []string{
		"lattice=10 gamma=0 samples=1e4",
		"lattice=70 gamma=t<0.5?0:1 samples=2000",
		"lattice=9x9 gamma=t<0.5?0:1 samples=2000",
	} {
		s := settings(t, "initial=up t-max=1 every=0.1 observe=mz,zz weiss=paired "+changes)
		for s.Seed = range uint64(4) {
			if snapshot := simulate(t, s); !snapshot.Forecast.Reached || snapshot.Observables[0].Err[4] > 2e-5 {
				t.Errorf("%s, seed %d: errors of %.2g end with %+v",
					changes, s.Seed, snapshot.Observables[0].Err, snapshot.Norm.TrustEnd)
			}
		}
	}
}

// The hub of a star is far noisier in the paired field than the magnetization shows.
func TestThePilotsWatchTheBusiestOfEachSite(t *testing.T) {
	const sites, hub = 24, 7
	text := fmt.Sprintf("sites = %d\ngamma = 0\ninitial = \"plus\"\nobserve = [\"each_x\"]\nt-max = 2\nevery = "+
		"0.5\nsamples = 8192\n", sites)
	for site := range sites {
		if site != hub {
			text += fmt.Sprintf("[[bond]]\nsites = [%d, %d]\naxes = \"zz\"\nj = 0.7\n", site, hub)
		}
	}
	s, err := quench.Parse("star", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	agree(t, simulate(t, s), func(name string, time float64) float64 {
		if name == fmt.Sprint("sx", hub) {
			return math.Pow(math.Cos(0.35*time), sites-1) / 2
		}
		return math.Cos(0.35*time) / 2
	}, 2, exactRounding)
}

// A cat state in a longitudinal field has A = cos(N·h·t/2), which is 0.004 in the sixth row. The couplings only turn
// its phase, but each step rounds that.
func TestTheErrorOfARateHoldsTheRoundingOfBranchesThatCancel(t *testing.T) {
	const sites, field = 36, 0.054
	s := settings(t, "lattice=36 power=0 kac=true gamma=0 hz=0.054 initial=cat observe=loschmidt "+
		"every=0.27 t-max=2.16 dt=0.135 samples=1000 weiss=resolved")
	snapshot := simulate(t, s)
	rate := snapshot.Observables[0]
	for row, time := range snapshot.Times {
		want := -2 * math.Log(math.Abs(math.Cos(sites*field*time/2))) / sites
		if !rate.Trusted[row] || !(math.Abs(rate.Value[row]-want) <= 3*rate.Err[row] && rate.Err[row] < 1e-3) {
			t.Errorf("λ(%g) is %g ± %g, not %g", time, rate.Value[row], rate.Err[row], want)
		}
	}
}

// The whole state of a few samples gives this squeezing a skewed scatter, with the least errors in its lowest values.
func TestTheErrorsOfAFunctionOfTheWholeStateHoldWhereItsSlopeVanishes(t *testing.T) {
	const seeds, want = 200, 1.25397791 // by exact
	s := settings(t, "lattice=8 initial=neel period=1.34 j=[[0.67,1],[0.67,0]] gamma=[[0.67,0],[0.67,2.9]] "+
		"every=0.34 t-max=2.04 observe=squeezing samples=512 weiss=resolved estimator=state")
	var worst, squares float64
	for s.Seed = range uint64(seeds) {
		series := simulate(t, s).Observables[0]
		distance := math.Abs(series.Value[6]-want) / series.Err[6]
		worst = max(worst, distance)
		squares += distance * distance
	}
	if rms := math.Sqrt(squares / seeds); !(worst < 5 && 0.75 < rms && rms < 1.15) {
		t.Errorf("the distances from exact have a root mean square of %.2f errors, and reach %.1f", rms, worst)
	}
}

// The mean spin of this cat is so short that its noise moves 1/|⟨S⟩|² much further up than down.
func TestSqueezingIsUnknownWhereTheMeanSpinIsBarelySeen(t *testing.T) {
	s := settings(t, "geometry=kagome lattice=2x2 boundary=open j=-1 gamma=7.2 initial=cat every=0.098 t-max=1.96 "+
		"seed=835475 observe=sz1,zz,squeezing samples=4000 weiss=resolved")
	snapshot, want := simulate(t, s), solved(t, s)
	squeezing := snapshot.Observables[2]
	for row, time := range snapshot.Times {
		if miss := math.Abs(squeezing.Value[row] - want("squeezing", time)); miss > 5*squeezing.Err[row] {
			t.Errorf("at t = %g it is %g ± %g, and off by %g", time, squeezing.Value[row], squeezing.Err[row], miss)
		}
	}
}
