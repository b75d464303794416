// Package madeup gives tests the results of a run without running it. [Snapshot] is one with a breakdown at a
// chosen time, and [Observing] gives it other observables.
package madeup

import (
	"math"
	"strings"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
)

// Snapshot returns the results of fig5 as if its norm broke down at the given time. The rows are 0.1 apart, to t = 10.
func Snapshot(t testing.TB, breakdown float64) *engine.Snapshot {
	s := &engine.Snapshot{
		Settings:    fig5(t),
		Hamiltonian: "H = -J sum Sz Sz",
		Progress: engine.Progress{
			Status:    engine.Sampling,
			Samples:   1 << 20,
			Goal:      4 << 20,
			CPU:       2 * time.Second,
			Rate:      1e6,
			Remaining: 3 * time.Second,
		},
		Observables:  []engine.Series{{Name: "mx"}},
		Breakdown:    engine.Breakdown{Found: true, Time: breakdown, Err: 0.2},
		Forecast:     engine.Forecast{TrustedTo: breakdown - 0.1, Points: reachPoints(breakdown)},
		LogWVarSlope: 0.25,
	}
	for row := range 101 {
		addRow(s, float64(row)/10)
	}
	s.Norm.TrustEnd = engine.TrustEnd{Cause: engine.NormError, Time: breakdown}
	s.Observables[0].TrustEnd = s.Norm.TrustEnd
	return s
}

// fig5 returns that preset, with the choices that a run would fill in.
func fig5(t testing.TB) quench.Settings {
	s, err := presets.Load("fig5")
	if err != nil {
		t.Fatal(err)
	}
	s.Dt = 0.1
	s.Scheme = quench.SchemeSplit
	s.Noise = quench.NoiseSpectral
	s.Estimator = quench.EstimatorState
	return s
}

// addRow adds Mx = ½ cos⁴(t/2), and noise that grows exponentially. The norm's error is 5% at the breakdown.
func addRow(s *engine.Snapshot, t float64) {
	err := 0.05 * math.Exp(2*(t-s.Breakdown.Time))
	noise := err * 2 * math.Sin(3*t)
	trusted := t < s.Breakdown.Time

	s.Times = append(s.Times, t)
	s.LogWMean = append(s.LogWMean, t)
	s.LogWVar = append(s.LogWVar, t/4)
	addValue(&s.Norm, 1+noise, err, trusted)

	mx := &s.Observables[0]
	addValue(mx, 0.5*math.Pow(math.Cos(t/2), 4)+noise/2, err/2, trusted)
	mx.StepBias = append(mx.StepBias, 1e-4)
	mx.StepBiasErr = append(mx.StepBiasErr, err)
}

func addValue(series *engine.Series, value, err float64, trusted bool) {
	series.Value = append(series.Value, value)
	series.Err = append(series.Err, err)
	series.SamplingErr = series.Err
	series.Trusted = append(series.Trusted, trusted)
}

// reachPoints gains 0.4 in time for each doubling of the samples, and ends at the breakdown.
func reachPoints(breakdown float64) []engine.ReachPoint {
	var points []engine.ReachPoint
	for halvings := 7; halvings >= 0; halvings-- {
		reach := breakdown - 0.4*float64(halvings)
		points = append(points, engine.ReachPoint{Samples: 1 << (20 - halvings), Time: reach, Err: 0.2})
	}
	return points
}

// Observing returns Snapshot(t, 6) on other settings, given as "key=value" parted by spaces. Each
// column of the settings holds value(column, time) with an error of 10⁻⁴.
func Observing(t testing.TB, settings string, value func(column int, time float64) float64) *engine.Snapshot {
	s := Snapshot(t, 6)
	for setting := range strings.FieldsSeq(settings) {
		key, text, _ := strings.Cut(setting, "=")
		if err := s.Settings.Set(key, text); err != nil {
			t.Fatal(err)
		}
	}

	s.Families = s.Settings.Families()
	s.Observables = nil
	for column, name := range s.Settings.Columns() {
		series := engine.Series{Name: name, TrustEnd: s.Norm.TrustEnd}
		for row, at := range s.Times {
			addValue(&series, value(column, at), 1e-4, s.Norm.Trusted[row])
		}
		s.Observables = append(s.Observables, series)
	}
	return s
}
