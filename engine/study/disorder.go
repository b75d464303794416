package main

import (
	"fmt"
	"math"
)

// disorder holds averages against the exact mean of many other draws, which tests their errors. It also holds them
// against the exact mean of their own draws, which shows any bias from draws that have broken down.
func disorder(changes ...string) {
	const referenceDraws, draws, repeats = 3000, 48, 64
	families := []struct{ name, text string }{
		{
			"Random fields",
			"lattice=8 boundary=open j=0.5 jx=1 jy=1 hz=normal(0,2) initial=neel observe=staggered_z,zz tile=2",
		},
		{"Random bonds", "lattice=2x4 j=uniform(0,2) gamma=1 initial=up observe=mz,corr_zz_2 t-max=4"},
		{
			"Vacancies",
			"lattice=3x3x3 filling=0.3 power=3 j=1-3*(dz/r)^2 gamma=0.3 initial=plus observe=mx,variance_y tile=2",
		},
		{"All to all", "lattice=8 power=0 j=normal(0,0.35) gamma=1 initial=down observe=mz,energy t-max=6"},
		{"λ", "lattice=8 gamma=uniform(0.5,2) initial=up observe=loschmidt t-max=4"},
	}

	heading("Family", "Values", "Within 2σ", "Beyond 4σ", "Trusted to", "Largest bias in the last trusted row, in σ")
	for _, family := range families {
		s := settings(family.text + " every=0.2 samples=512")
		for _, change := range changes {
			s = changed(s, change)
		}
		s.Realization, s.Realizations = 1e6, referenceDraws
		truth := solveTable(s)

		var counted tally
		var reach float64
		biases := make([]float64, len(s.Columns()))
		for repeat := range int64(repeats) {
			s.Realization, s.Realizations = repeat*draws, draws
			run, _ := simulate(s, 0)
			own := solve(s)
			for i, series := range run.Observables {
				last := 0
				for row := 1; row < len(run.Times); row++ {
					if series.Trusted[row] {
						last = row
						distance := math.Abs(series.Value[row] - truth.Values[i][row])
						counted.add(distance / math.Hypot(series.Err[row], truth.Errors[i][row]))
					}
				}
				biases[i] += (series.Value[last] - own[i][last]) / series.Err[last] / repeats
				reach += run.Times[last] / float64(repeats*len(biases))
			}
		}

		largest := 0.0
		for _, bias := range biases {
			largest = max(largest, math.Abs(bias))
		}
		fmt.Printf("| %s | %s | %.2f | %.2f |\n", family.name, counted, reach, largest)
	}
}
