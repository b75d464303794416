package main

import (
	"bufio"
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"

	"weiss/engine/exact"
	"weiss/engine/quench"
)

func solve(s quench.Settings) [][]float64 {
	table, err := exact.Solve(context.Background(), s, nil)
	check(err)
	return table.Values
}

// A tally counts how far trusted values lie from exact.
type tally struct{ values, withinTwo, beyondFour, beyondSix float64 }

func (t *tally) add(distance float64) {
	t.values++
	if distance <= 2 {
		t.withinTwo++
	}
	if !(distance <= 4) {
		t.beyondFour++
	}
	if !(distance <= 6) {
		t.beyondSix++
	}
}

func (t *tally) absorb(other tally) {
	t.values += other.values
	t.withinTwo += other.withinTwo
	t.beyondFour += other.beyondFour
	t.beyondSix += other.beyondSix
}

func (t tally) String() string {
	return fmt.Sprintf("%.0f | %.1f%% | %.2f%%", t.values, 100*t.withinTwo/t.values, 100*t.beyondFour/t.values)
}

// calibrate runs 40 seeds. last counts the last three trusted rows of each series alone.
func calibrate(s quench.Settings, want [][]float64) (all, last tally, reach float64) {
	const seeds, lastRows = 40, 3
	for s.Seed = range uint64(seeds) {
		snapshot, _ := simulate(s, 0)
		reach += snapshot.Observables[0].Forecast.TrustedTo / seeds
		for i, series := range snapshot.Observables {
			for row, seen := len(snapshot.Times)-1, 0; row > 0; row-- {
				if !series.Trusted[row] {
					continue
				}
				distance := math.Abs(series.Value[row]-want[i][row]) / series.Err[row]
				all.add(distance)
				if seen < lastRows {
					last.add(distance)
				}
				seen++
			}
		}
	}
	return all, last, reach
}

// calibration holds runs that go past their breakdown against exact values.
func calibration(only ...string) {
	wants := func(name string) bool { return len(only) == 0 || only[0] == name }
	if wants("resolved") {
		calibrateResolved()
	}
	if wants("paired") {
		calibratePaired()
	}
	if wants("loschmidt") {
		calibrateRates(strings.Join(only[min(1, len(only)):], " "))
	}
}

const xyzChain = "lattice=6 boundary=open jx=0.6 jy=-0.4 hz=-0.5 gamma=0.3 initial=neel"

func calibrateResolved() {
	heading("Quench", "Estimator", "Trusted values", "Within 2σ", "Beyond 4σ")
	for _, c := range []struct{ name, text, estimators string }{
		{"3×3, plus, Γ = 0.1", "fig5 t-max=6 every=0.25 observe=mx,zz,energy,loschmidt", "pairs blocks state"},
		{"3×3, down, Γ = 0.7", "fig7 t-max=8 every=0.4 observe=mx,my,mz,loschmidt", "pairs blocks state"},
		{"XYZ chain of 6", "fig5 " + xyzChain + " t-max=5 every=0.25 observe=mx,mz,sz0,loschmidt", "pairs blocks state"},
		{"4×4, down, Γ = 0.2", "fig4a lattice=4x4 t-max=6 every=0.25 observe=mx,my,mz", "pairs blocks"},
		{"4×4, cat, Γ = 8, λ", "fig2a lattice=4x4 t-max=5 every=0.1", "pairs blocks"},
	} {
		want := solve(settings(c.text))
		for estimator := range strings.FieldsSeq(c.estimators) {
			all, _, _ := calibrate(settings(c.text+" samples=2e4 estimator="+estimator), want)
			fmt.Printf("| %s | %s | %s |\n", c.name, estimator, all)
		}
	}
}

func calibrateRow(name string, s quench.Settings, want [][]float64) {
	all, last, reach := calibrate(s, want)
	fmt.Printf("| %s | %.2f | %s | %.1f%% | %.2f%% |\n", name, reach, all, 100*last.withinTwo/last.values, 100*last.beyondFour/last.values)
}

func calibrationHeading() {
	heading("Quench", "Mean trusted time", "Trusted values", "Within 2σ", "Beyond 4σ", "Last three rows: within 2σ", "beyond 4σ")
}

func calibratePaired() {
	calibrationHeading()
	const paired = "fig4b weiss=paired samples=2e4 "
	for _, c := range [][2]string{
		{"4×4, plus, Γ = 0.1", "lattice=4x4 t-max=4.4 every=0.2 observe=mx,my,zz,energy"},
		{"5×5, down, Γ = 0.7", "lattice=5x5 initial=down gamma=0.7 t-max=3.6 observe=mx,my,mz,zz"},
		{"4×4, down, Γ = 8", "lattice=4x4 initial=down gamma=8 t-max=2.4 observe=mx,my,mz,zz"},
		{"XYZ chain of 16, Néel", xyzChain + " lattice=16 t-max=2.2 observe=mx,mz,sz0,energy"},
		{"4×4, ramp of Γ from 3 to 0.5", "lattice=4x4 gamma=[[0,3],[2,0.5]] t-max=2.4 observe=mx,mz,zz,energy"},
		{"Ring of 200, plus, Γ = 0.5", "lattice=200 gamma=0.5 t-max=3 observe=mx,zz,sz0*sz2"},
		{"16×16, plus, Γ = 0", "lattice=16x16 gamma=0 t-max=3.4 observe=mx,my,zz"},
		{"6×6×6, plus, Γ = 0", "lattice=6x6x6 gamma=0 t-max=3 observe=mx,my,zz"},
	} {
		s := settings(paired + c[1])
		calibrateRow(c[0], s, solve(s))
	}
	// The tables of github.com/cqsl/tnqg list t/4 and 2·Mx.
	folder := os.Getenv("WEISS_PUBLIC_DATA")
	if folder == "" {
		log.Print("WEISS_PUBLIC_DATA names no folder, so the 6×6 tables are left out")
		return
	}
	for _, h := range []float64{3.044, 5} {
		file, err := os.Open(filepath.Join(folder, "tnqg", fmt.Sprintf("N=6x6_h=%g.txt", h)))
		check(err)
		var mx []float64
		for lines := bufio.NewScanner(file); lines.Scan(); {
			var t, x float64
			_, err := fmt.Sscan(lines.Text(), &t, &x)
			check(err)
			mx = append(mx, x/2)
		}
		check(file.Close())
		calibrateRow(fmt.Sprintf("6×6, plus, Γ = %g", h/2), settings(fmt.Sprintf("%s lattice=6x6 gamma=%g t-max=2.4 every=0.4", paired, h/2)), [][]float64{mx})
	}
}
