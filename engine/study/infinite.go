package main

import (
	"context"
	"fmt"
	"math"
	"strings"

	"weiss/engine"
	"weiss/engine/exact"
	"weiss/engine/quench"
)

// expand returns the infinite lattice at each order that fits in the memory, 0 for the default.
func expand(s quench.Settings, memory int64) []*exact.InfiniteTable {
	var tables []*exact.InfiniteTable
	_, err := exact.SolveInfinite(context.Background(), s, exact.InfiniteOptions{
		Memory: memory, Improved: func(t *exact.InfiniteTable) { tables = append(tables, t) },
	})
	check(err)
	return tables
}

// lastTime gives the time of the last of some leading rows, as a bound if they are all.
func lastTime(times []float64, rows int) string {
	text := fmt.Sprint(times[max(rows-1, 0)])
	if rows == len(times) {
		return "≥ " + text
	}
	return text
}

// infinite holds sampling with default settings against the expansion, in the rows that are both trusted
// and converged. changes, such as samples=2e3, make it a quick trial with boxes of up to 20 spins.
func infinite(changes ...string) {
	memory := int64(0)
	if len(changes) > 0 {
		memory = 100 << 20
	}
	heading("Lattice", "Quench", "Observables", "Trusted (sharp) to", "Converged to", "Rows compared",
		"Largest distance", "In error bars")
	for _, c := range []struct {
		name, text string
		lattices   []string
	}{
		{"plus, Γ = 0.1", "initial=plus gamma=0.1 t-max=4 observe=mx,zz", []string{"11x11", "20x20"}},
		{"plus, Γ = 1.52", "initial=plus gamma=1.52 t-max=3.5 observe=mx,zz", []string{"11x11", "20x20"}},
		{"plus, Γ = 0.1", "initial=plus gamma=0.1 t-max=2.5 observe=mx,zz", []string{"10x10x10"}},
		{"down, Γ = 0.7", "initial=down gamma=0.7 t-max=2.5 observe=mx,mz", []string{"10x10x10"}},
	} {
		on := func(lattice string) quench.Settings {
			usual := fmt.Sprintf("fig4b every=0.1 samples=%d lattice=%s ", quench.Default().Samples, lattice)
			return settings(usual + c.text + " " + strings.Join(changes, " "))
		}
		tables := expand(on(c.lattices[0]), memory)
		want := tables[len(tables)-1]
		for _, lattice := range c.lattices {
			snapshot, _ := simulate(on(lattice), 0)
			fmt.Printf("| %s | %s | `%s` | %s | %s | %s |\n",
				strings.ReplaceAll(lattice, "x", "×"), c.name, strings.Join(want.Names, ","),
				trustedAndSharp(snapshot), lastTime(want.Times, want.Converged), largestDistance(snapshot, want))
		}
	}
}

// largestDistance gives the table's last three cells.
func largestDistance(snapshot *engine.Snapshot, want *exact.InfiniteTable) string {
	var rows int
	var largest, inErrorBars float64
	for row := 1; row < want.Converged && snapshot.Norm.Trusted[row]; row++ {
		rows++
		for i, series := range snapshot.Observables {
			distance := math.Abs(series.Value[row] - want.Values[i][row])
			largest = max(largest, distance)
			inErrorBars = max(inErrorBars, distance/math.Hypot(series.Err[row], want.Errors[i][row]))
		}
	}
	return fmt.Sprintf("%d | %.1e | %.1f", rows, largest, inErrorBars)
}

// orders shows how far the last two orders of the expansion converge, and holds the converged rows of
// the lower against the higher.
func orders() {
	heading("Lattice", "Quench", "Last order but one: converged to", "Last order",
		"Largest change in errors", "Largest change")
	for _, c := range []struct{ name, changes string }{
		{"plus, Γ = 1.52, `mx`", "lattice=5x5 gamma=1.52 t-max=4"},
		{"plus, Γ = 0.15, `mx`", "lattice=5x5 gamma=0.15 t-max=6"},
		{"down, Γ = 0.7, `mz`", "lattice=5x5 gamma=0.7 initial=down observe=mz t-max=4"},
		{"Heisenberg, Néel, `zz`", "lattice=5x5 gamma=0 jx=1 jy=1 initial=neel observe=zz t-max=1.5"},
		{"plus, Γ = 0.1, `mx`", "lattice=5x5x5 t-max=2.5"},
		{"down, Γ = 0.7, `mz`", "lattice=5x5x5 gamma=0.7 initial=down observe=mz t-max=2.5"},
	} {
		tables := expand(settings("fig4b "+c.changes), 0)
		lower, last := tables[len(tables)-2], tables[len(tables)-1]
		var inErrors, largest float64
		for row, err := range lower.Errors[0][:lower.Converged] {
			change := math.Abs(last.Values[0][row] - lower.Values[0][row])
			inErrors = max(inErrors, change/err)
			largest = max(largest, change)
		}
		fmt.Printf("| %s | %s | %s | %s | %.1f | %.0e |\n", last.Lattice, c.name,
			lastTime(lower.Times, lower.Converged), lastTime(last.Times, last.Converged), inErrors, largest)
	}
}
