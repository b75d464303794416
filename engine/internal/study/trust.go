package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"weiss/engine"
	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/presets"
)

// reach is that of λ for the presets that show it.
func reach(s *engine.Snapshot) engine.Forecast {
	if s.Observables[0].Name == "loschmidt" {
		return s.LoschmidtForecast
	}
	return s.Forecast
}

// gain compares the two methods on every preset at equal samples.
func gain() {
	heading("Preset", "Samples", "Paper: trusted to", "seconds", "Fast: trusted to", "seconds", "Gain in reach")
	for _, name := range presets.Names() {
		s := settings(name)
		s.Samples = min(s.Samples, 100_000)
		fast, fastSeconds := simulate(s, 0)
		s.Method, s.Batches = quench.MethodPaper, fast.Settings.Batches
		paper, paperSeconds := simulate(s, 0)
		atLeast := map[bool]string{true: "≥ "}[reach(fast).Reached]
		fmt.Printf("| `%s` | %d | %g | %.2g | %s%g | %.2g | %s%.1f× |\n", name, s.Samples,
			reach(paper).TrustedTo, paperSeconds, atLeast, reach(fast).TrustedTo, fastSeconds, atLeast, reach(fast).TrustedTo/reach(paper).TrustedTo)
	}
}

func solve(s quench.Settings) [][]float64 {
	table, err := exact.Solve(context.Background(), s, nil)
	check(err)
	return table.Values
}

// calibration counts how far trusted values lie from exact, in runs that go past their breakdown.
func calibration() {
	const seeds = 40
	heading("Quench", "Estimator", "Trusted values", "Within 2σ", "Beyond 4σ")
	for _, c := range []struct {
		name, text string
		estimators []string
	}{
		{"3×3, plus, Γ = 0.1", "fig5 t-max=6 every=0.25 observe=mx,zz,energy,loschmidt", []string{"pairs", "blocks", "state"}},
		{"3×3, down, Γ = 0.7", "fig7 t-max=8 every=0.4 observe=mx,my,mz,loschmidt", []string{"pairs", "blocks", "state"}},
		{"XYZ chain of 6", "fig5 lattice=6 boundary=open jx=0.6 jy=-0.4 hz=-0.5 gamma=0.3 initial=neel t-max=5 every=0.25 observe=mx,mz,sz0,loschmidt", []string{"pairs", "blocks", "state"}},
		{"4×4, down, Γ = 0.2", "fig4a lattice=4x4 t-max=6 every=0.25 observe=mx,my,mz", []string{"pairs", "blocks"}},
		{"4×4, cat, Γ = 8, λ", "fig2a lattice=4x4 t-max=5 every=0.1", []string{"pairs", "blocks"}},
	} {
		want := solve(settings(c.text))
		for _, estimator := range c.estimators {
			s := settings(c.text + " samples=2e4 estimator=" + estimator)
			var distances []float64
			for s.Seed = range uint64(seeds) {
				snapshot, _ := simulate(s, 0)
				for i, series := range snapshot.Observables {
					for row := 1; row < len(snapshot.Times); row++ {
						if series.Trusted[row] {
							distances = append(distances, math.Abs(series.Value[row]-want[i][row])/series.Err[row])
						}
					}
				}
			}
			slices.Sort(distances)
			fmt.Printf("| %s | %s | %d | %.1f%% | %.2f%% |\n", c.name, estimator, len(distances),
				100*stat.CDF(2, stat.Empirical, distances, nil), 100*(1-stat.CDF(4, stat.Empirical, distances, nil)))
		}
	}
}

// forecast asks small runs what it costs to reach where runs with 16 times the samples got.
func forecast() {
	const seeds, factor = 12, 16
	heading("Quench", "Runs with a forecast", "Forecast ÷ true cost: median", "least to most", "True cost in the range", "Range, high ÷ low")
	for _, text := range []string{
		"fig5 samples=1e4 t-max=8", "fig5 samples=2e4 t-max=4 estimator=pairs", "fig4b samples=1e4 t-max=1.4 every=0.05",
		"fig4a samples=4e3 t-max=5.4 every=0.2", "fig2a samples=4e3 every=0.04",
	} {
		s := settings(text)
		var ratios, widths []float64
		inRange := 0
		for s.Seed = range uint64(seeds) {
			small, _ := simulate(s, 0)
			if !reach(small).Fitted {
				continue
			}
			larger := s
			larger.Seed, larger.Samples = s.Seed+seeds, factor*small.Progress.Samples
			large, _ := simulate(larger, 0)
			cost, samples := reach(small).CostToReach(reach(large).TrustedTo+s.Every/2), float64(larger.Samples)
			ratios, widths = append(ratios, cost.Samples/samples), append(widths, cost.SamplesHigh/cost.SamplesLow)
			if cost.SamplesLow <= samples && samples <= cost.SamplesHigh {
				inRange++
			}
		}
		slices.Sort(ratios)
		slices.Sort(widths)
		fmt.Printf("| `%s` | %d of %d | %.2g | %.2g to %.2g | %d | %.2g |\n", text, len(ratios), seeds,
			ratios[len(ratios)/2], ratios[0], ratios[len(ratios)-1], inRange, widths[len(widths)/2])
	}
}

// step measures the bias of the default step, against the exact solver and by --check-step.
func step() {
	heading("Quench", "Default dt", "Largest bias by `--check-step`", "Largest distance from exact", "Its error bar")
	for _, changes := range []string{
		"lattice=3 gamma=0.3 t-max=4", "gamma=0.1 t-max=2", "gamma=0.7 initial=down t-max=2", "gamma=8 initial=down t-max=1",
		"lattice=2x2x2 gamma=3 initial=neel t-max=1", "lattice=6 jx=0.6 jy=-0.4 gamma=0.3 hy=0.2 hz=-0.5 initial=neel t-max=1.4",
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
