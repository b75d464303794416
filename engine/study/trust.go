package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"weiss/engine"
	"weiss/presets"
)

// reach is that of the first observable, which for λ is its own.
func reach(s *engine.Snapshot) engine.Forecast { return s.Observables[0].Forecast }

// trustedAndSharp gives the first observable's last trusted time and, if it has one, its sharp time in brackets.
func trustedAndSharp(s *engine.Snapshot) string {
	text := fmt.Sprint(reach(s).TrustedTo)
	if reach(s).Reached {
		text = "≥ " + text
	}
	if first := s.Observables[0]; first.SharpErr > 0 {
		text += fmt.Sprintf(" (%g)", first.SharpTo)
	}
	return text
}

// gain compares the paper's method, the fast one with the resolved field, and the default, on the
// paper's presets at equal samples. Those of λ are left to weiss figure.
func gain() {
	heading("Preset", "Samples", "`--method paper`", "`--weiss resolved`", "As it stands", "Its field")
	for _, name := range presets.Names() {
		if !strings.HasPrefix(name, "fig") || settings(name).Observe[0] == "loschmidt" {
			continue
		}
		samples := min(settings(name).Samples, 100_000)
		fmt.Printf("| `%s` | %d |", name, samples)
		var snapshot *engine.Snapshot
		for _, changes := range []string{"method=paper batches=32", "weiss=resolved", ""} {
			snapshot, _ = simulate(settings(fmt.Sprintf("%s samples=%d %s", name, samples, changes)), 0)
			fmt.Printf(" %s |", trustedAndSharp(snapshot))
		}
		fmt.Printf(" %s |\n", snapshot.Settings.Weiss)
	}
}

// forecast asks small runs what it costs to reach where runs with 16 times the samples got.
func forecast() {
	heading("Quench", "Field", "Runs with a forecast", "Mean gain in time: forecast", "true",
		"Forecast ÷ true cost: median", "True cost in the range")
	for _, text := range []string{
		"fig5 samples=1e4 t-max=8",
		"fig5 samples=2e4 t-max=4 estimator=pairs",
		"fig4b samples=1e4 t-max=1.4 every=0.05 weiss=resolved",
		"fig2a samples=4e3 every=0.04 weiss=resolved",
		"fig4b samples=1e4 t-max=4 tile=1",
		"fig4b samples=1e4 t-max=5",
		"critical samples=4e3 t-max=2.5 tile=1",
		"critical samples=4e3 t-max=2.5",
		"fig2a lattice=7x7 t-max=3 every=0.1 samples=8e3 weiss=guided",
	} {
		checkForecast(text)
	}
}

// checkForecast prints the table's row for one quench.
func checkForecast(text string) {
	const seeds, factor = 12, 16
	s := settings(text)
	field := s.Weiss
	var costRatios, expected, gained []float64
	inRange := 0
	for s.Seed = range uint64(seeds) {
		small, _ := simulate(s, 0)
		if !reach(small).Fitted {
			continue
		}
		field = small.Settings.Weiss

		larger := s
		larger.Seed += seeds
		larger.Samples = factor * small.Progress.Samples
		large, _ := simulate(larger, 0)
		expected = append(expected, reach(small).TimeGained(factor))
		gained = append(gained, reach(large).TrustedTo-reach(small).TrustedTo)

		cost := reach(small).CostToReach(reach(large).TrustedTo + s.Every/2)
		trueCost := float64(larger.Samples)
		costRatios = append(costRatios, cost.Samples/trueCost)
		if cost.SamplesLow <= trueCost && trueCost <= cost.SamplesHigh {
			inRange++
		}
	}
	if len(costRatios) == 0 {
		fmt.Printf("| `%s` | | 0 of %d | | | | |\n", text, seeds)
		return
	}
	slices.Sort(costRatios)
	fmt.Printf("| `%s` | %s | %d of %d | %.2g | %.2g | %.2g | %d |\n", text, field, len(costRatios), seeds,
		stat.Mean(expected, nil), stat.Mean(gained, nil), costRatios[len(costRatios)/2], inRange)
}

// step measures the bias of the default step, against the exact solver and by --check-step.
func step() {
	heading("Quench", "Default dt", "Largest bias by `--check-step`", "Largest distance from exact", "Its error bar")
	for _, changes := range []string{
		"lattice=3 gamma=0.3 t-max=4",
		"gamma=0.1 t-max=2",
		"gamma=0.7 initial=down t-max=2",
		"gamma=8 initial=down t-max=1",
		"lattice=2x2x2 gamma=3 initial=neel t-max=1",
		"lattice=6 jx=0.6 jy=-0.4 gamma=0.3 hy=0.2 hz=-0.5 initial=neel t-max=1.4",
	} {
		s := settings("fig5 observe=mx,my,mz every=0.2 samples=3e6 check-step=true " + changes)
		want := solve(s)
		snapshot, _ := simulate(s, 0)
		var bias, distance, err float64
		for i, series := range snapshot.Observables {
			bias = max(bias, slices.Max(series.StepErr))
			for row, value := range series.Value {
				if math.Abs(value-want[i][row]) > distance {
					distance, err = math.Abs(value-want[i][row]), series.Err[row]
				}
			}
		}
		fmt.Printf("| `%s` | %g | %.1e | %.1e | %.1e |\n", changes, snapshot.Settings.Dt, bias, distance, err)
	}
}
