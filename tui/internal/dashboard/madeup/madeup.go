// Package madeup gives tests the results of a run without running it.
package madeup

import (
	"math"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
)

// Snapshot returns the results of fig5 as if its norm broke down at the given time.
func Snapshot(t testing.TB, breakdown float64) *engine.Snapshot {
	settings, err := presets.Load("fig5")
	if err != nil {
		t.Fatal(err)
	}
	settings.Dt, settings.Scheme, settings.Noise, settings.Estimator = 0.1, quench.SchemeSplit, quench.NoiseSpectral, quench.EstimatorState
	s := &engine.Snapshot{
		Settings: settings, Hamiltonian: "H = -J sum Sz Sz", LogWVarSlope: 0.25,
		Progress:    engine.Progress{Status: engine.Sampling, Samples: 1 << 20, Goal: 4 << 20, CPU: 2e9, Rate: 1e6, Remaining: 3e9},
		Breakdown:   engine.Breakdown{Found: true, Time: breakdown, Err: 0.2},
		Forecast:    engine.Forecast{TrustedTo: breakdown - 0.1},
		Observables: []engine.Series{{Name: "mx"}},
	}
	add := func(series *engine.Series, value, err float64, trusted bool) {
		series.Value, series.Err, series.Trusted = append(series.Value, value), append(series.Err, err), append(series.Trusted, trusted)
		series.SamplingErr = series.Err
	}
	for row := range 101 {
		time := float64(row) / 10
		err := 0.05 * math.Exp(2*(time-breakdown))
		noise := err * 2 * math.Sin(3*time)
		s.Times, s.LogWVar, s.LogWMean = append(s.Times, time), append(s.LogWVar, time/4), append(s.LogWMean, time)
		mx := &s.Observables[0]
		mx.StepBias, mx.StepBiasErr = append(mx.StepBias, 1e-4), append(mx.StepBiasErr, err)
		add(&s.Norm, 1+noise, err, time < breakdown)
		add(mx, 0.5*math.Pow(math.Cos(time/2), 4)+noise/2, err/2, time < breakdown)
	}
	s.Norm.TrustEnd = engine.TrustEnd{Cause: engine.NormError, Time: breakdown}
	s.Observables[0].TrustEnd = s.Norm.TrustEnd
	for i := range 8 {
		s.Forecast.Points = append(s.Forecast.Points, engine.ReachPoint{Samples: 1 << (13 + i), Time: breakdown - 0.4*float64(7-i), Err: 0.2})
	}
	return s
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
	s.Observables, s.Families = nil, s.Settings.Families()
	for column, name := range s.Settings.Columns() {
		series := engine.Series{Name: name, Trusted: s.Norm.Trusted, TrustEnd: s.Norm.TrustEnd}
		for _, time := range s.Times {
			series.Value, series.Err = append(series.Value, value(column, time)), append(series.Err, 1e-4)
			series.SamplingErr = series.Err
		}
		s.Observables = append(s.Observables, series)
	}
	return s
}
