package main

import (
	"bufio"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"

	"weiss/engine/quench"
)

// calibratePaired holds runs of the paired field that go past their breakdown against exact values.
func calibratePaired() {
	const (
		paired   = "fig4b weiss=paired samples=1e4 "
		xyzChain = "lattice=16 boundary=open jx=0.6 jy=-0.4 hz=-0.5 gamma=0.3 initial=neel"
	)
	heading("Quench", "Mean trusted time", "Trusted values", "Within 2σ", "Beyond 4σ",
		"Last three rows: within 2σ", "beyond 4σ")
	for _, c := range []struct{ name, changes string }{
		{"4×4, plus, Γ = 0.1", "lattice=4x4 t-max=6 every=0.2 observe=mx,my,zz,energy"},
		{"5×5, down, Γ = 0.7", "lattice=5x5 initial=down gamma=0.7 t-max=5 observe=mx,my,mz,zz"},
		{"4×4, down, Γ = 8", "lattice=4x4 initial=down gamma=8 t-max=3.6 observe=mx,my,mz,zz"},
		{"XYZ chain of 16, Néel", xyzChain + " t-max=4 observe=mx,mz,sz0,energy"},
		{"4×4, ramp of Γ from 3 to 0.5", "lattice=4x4 gamma=[[0,3],[2,0.5]] t-max=3.6 observe=mx,mz,zz,energy"},
		{"Ring of 200, plus, Γ = 0.5", "lattice=200 gamma=0.5 t-max=5 observe=mx,zz,sz0*sz2"},
		{"16×16, plus, Γ = 0", "lattice=16x16 gamma=0 t-max=3.4 observe=mx,my,zz"},
		{"6×6×6, plus, Γ = 0", "lattice=6x6x6 gamma=0 t-max=3 observe=mx,my,zz"},
	} {
		s := settings(paired + c.changes)
		calibrate(c.name, s, solve(s))
	}

	folder := os.Getenv("WEISS_PUBLIC_DATA")
	if folder == "" {
		log.Print("WEISS_PUBLIC_DATA names no folder, so the 6×6 tables are left out")
		return
	}
	for _, h := range []float64{3.044, 5} {
		gamma := h / 2
		mx := readPublishedMx(filepath.Join(folder, "tnqg", fmt.Sprintf("N=6x6_h=%g.txt", h)))
		s := settings(fmt.Sprintf("%s lattice=6x6 gamma=%g t-max=2.4 every=0.4", paired, gamma))
		calibrate(fmt.Sprintf("6×6, plus, Γ = %g", gamma), s, [][]float64{mx})
	}
}

// readPublishedMx reads a table of github.com/cqsl/tnqg, which lists t/4 and 2·Mx.
func readPublishedMx(path string) (mx []float64) {
	file, err := os.Open(path)
	check(err)
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		var t, x float64
		_, err := fmt.Sscan(lines.Text(), &t, &x)
		check(err)
		mx = append(mx, x/2)
	}
	check(file.Close())
	return mx
}

// calibrate prints the table's row for one quench.
func calibrate(name string, s quench.Settings, want [][]float64) {
	const seeds, lastRows = 20, 3
	var all, last tally
	reach := 0.0
	for s.Seed = range uint64(seeds) {
		snapshot, _ := simulate(s, 0)
		reach += snapshot.Observables[0].Forecast.TrustedTo / seeds
		for i, series := range snapshot.Observables {
			seen := 0
			for row := len(snapshot.Times) - 1; row > 0; row-- {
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
	fmt.Printf("| %s | %.2f | %s | %s |\n", name, reach, all, last.shares())
}
