package engine_test

import (
	"math"
	"slices"
	"testing"
)

// Each limit must both hold and be approached, or it could be moved unnoticed.
func TestTrustEndsAtItsStatedLimits(t *testing.T) {
	s := settings(t, "lattice=2x3 gamma=0.2 initial=plus observe=mx,loschmidt t-max=8 every=0.1 samples=2048 "+
		"estimator=pairs weiss=resolved")
	var distance, normErr, echoErr float64
	for s.Seed = range uint64(12) {
		snapshot := simulate(t, s)
		norm, mx, echo := snapshot.Norm, snapshot.Observables[0], snapshot.Observables[1]
		end := slices.Index(norm.Trusted, false)
		if end < 1 || slices.Contains(norm.Trusted[end:], true) || slices.Contains(mx.Trusted[end:], true) {
			t.Fatalf("seed %d: the norm is trusted in %v, and mx in %v", s.Seed, norm.Trusted, mx.Trusted)
		}
		for row := range end {
			distance, normErr = max(distance, math.Abs(norm.Value[row]-1)), max(normErr, norm.Err[row])
		}
		for row, trusted := range echo.Trusted {
			if trusted { // λ = −2 ln|A|/N
				echoErr = max(echoErr, echo.SamplingErr[row]*float64(s.SiteCount())/2)
			}
		}
	}
	if !(0.06 < distance && distance <= 0.1) {
		t.Errorf("trusted norms lie up to %g from one; the limit is 0.1", distance)
	}
	if !(0.04 < normErr && normErr <= 0.05) {
		t.Errorf("trusted norms have errors up to %g; the limit is 0.05", normErr)
	}
	// λ shows only the part of the amplitude's error that changes its size.
	if !(0.15 < echoErr && echoErr <= 0.25) {
		t.Errorf("trusted amplitudes have relative errors up to %g; the limit is 0.25", echoErr)
	}
}

// A norm seldom strays while its error is small, or comes back, so this takes many small runs.
func TestTrustEndsForGoodWhenTheNormStrays(t *testing.T) {
	s := settings(t, "lattice=4 gamma=0.2 initial=plus observe=mx t-max=4 every=0.05 dt=0.05 samples=1024 "+
		"estimator=pairs weiss=resolved")
	var strayed, returned int
	for s.Seed = range uint64(100) {
		norm := simulate(t, s).Norm
		ended := false
		for row, value := range norm.Value {
			near, precise := math.Abs(value-1) <= 0.1, norm.Err[row] <= 0.05
			switch {
			case !ended && precise && !near:
				strayed++
			case ended && precise && near:
				returned++
			}
			ended = ended || !near || !precise
			if ended && norm.Trusted[row] {
				t.Fatalf("seed %d: the norm is trusted in row %d, at %g ± %g", s.Seed, row, value, norm.Err[row])
			}
		}
	}
	if strayed == 0 || returned == 0 {
		t.Errorf("%d norms strayed and %d rows came back, so the rule was not put to the test", strayed, returned)
	}
}

func TestTrustNeedsSixteenBatchesWithSamples(t *testing.T) {
	for samples, want := range map[string]bool{"480": false, "512": true} {
		snapshot := simulate(t, settings(t, "lattice=4 gamma=0.5 observe=mz,loschmidt t-max=0.2 every=0.1 "+
			"estimator=blocks weiss=resolved samples="+samples))
		for _, series := range snapshot.Observables {
			if series.Trusted[2] != want {
				t.Errorf("%s samples, 32 to a batch: trust in %s is %v", samples, series.Name, series.Trusted)
			}
		}
	}
}

func TestBreakdownLiesOnTheLineBetweenTwoRows(t *testing.T) {
	s := preset(t, "fig5", "estimator=pairs t-max=4 samples=2048 weiss=resolved")
	for s.Seed = range uint64(4) {
		snapshot := simulate(t, s)
		distance := func(norm float64) float64 { return math.Abs(norm - 1) }
		row := slices.IndexFunc(snapshot.Norm.Value, func(norm float64) bool { return distance(norm) > 0.1 })
		before, after := distance(snapshot.Norm.Value[row-1]), min(0.4, distance(snapshot.Norm.Value[row]))
		want := snapshot.Times[row-1] + s.Every*(0.1-before)/(after-before)
		if !(math.Abs(snapshot.Breakdown.Time-want) < 1e-9) {
			t.Errorf("seed %d: t_b = %g, not %g", s.Seed, snapshot.Breakdown.Time, want)
		}
	}
}

func TestForecastFollowsItsLaw(t *testing.T) {
	snapshot := simulate(t, preset(t, "fig5", "estimator=pairs t-max=5 samples=16384 weiss=resolved"))
	f, done := snapshot.Forecast, float64(snapshot.Progress.Samples)
	if !f.Fitted {
		t.Fatalf("no fit: %+v", f)
	}
	first, last := f.Points[0], f.Points[len(f.Points)-2]
	chord := math.Log(float64(last.Samples)/float64(first.Samples)) / (last.Time - first.Time)
	if !(math.Abs(f.Alpha-chord) <= 2*f.AlphaErr && f.AlphaErr < f.Alpha/4) {
		t.Errorf("α = %g ± %g, but its points give %g", f.Alpha, f.AlphaErr, chord)
	}
	near, far := f.CostToReach(4), f.CostToReach(5)
	growth := math.Log(far.Samples / near.Samples)
	if !(math.Abs(growth-f.Alpha) < 1e-9) || f.Needed.Samples != far.Samples {
		t.Errorf("ln 𝒩 grows by %g per unit time, with α = %g", growth, f.Alpha)
	}
	if !(far.SamplesLow <= far.Samples/math.E && far.SamplesHigh >= far.Samples*math.E) {
		t.Errorf("the range is under a factor e: %+v", far)
	}
	if want := (near.Samples - done) / snapshot.Progress.Rate; !(math.Abs(near.Seconds/want-1) < 1e-9) {
		t.Errorf("the missing samples take %g s, not %g", near.Seconds, want)
	}
	// The points are a factor of two apart, and the law is straight in ln 𝒩.
	below, above := f.Points[1], f.Points[2]
	got, ok := f.BreakdownAt(int64(float64(below.Samples) * math.Sqrt2))
	if !ok || !(math.Abs((got-below.Time)/(above.Time-below.Time)-0.5) < 0.01) {
		t.Errorf("midway from %+v to %+v is %g", below, above, got)
	}
}
