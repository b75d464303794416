package main

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"weiss/engine"
)

// pastItsReach finds a time range that holds the breakdown from a short run, and then runs 10⁵ samples.
func pastItsReach(side int, weiss string) *engine.Snapshot {
	quench := fmt.Sprintf("fig4b lattice=%dx%d weiss=%s", side, side, weiss)
	end, margin := 12/float64(side), 2.2
	if strings.HasPrefix(weiss, "paired") {
		end, margin = 5, 1.5
	}
	inRows := func(end float64, samples string) string {
		every, err := strconv.ParseFloat(fmt.Sprintf("%.0e", end/40), 64)
		check(err)
		return fmt.Sprintf("%s samples=%s every=%g t-max=%.6g", quench, samples, every, every*math.Ceil(end/every))
	}
	short, _ := simulate(settings(inRows(end, "2048")), 0)
	for end = margin * max(short.Forecast.TrustedTo, short.Settings.Every); ; end *= 1.5 {
		if snapshot, _ := simulate(settings(inRows(end, "1e5")), 0); !snapshot.Forecast.Reached {
			return snapshot
		}
	}
}

// reachBySize shows how far each Weiss field is trusted on square lattices, and one such run.
func reachBySize(path string) {
	fields := []struct {
		name, label string
		ink         color.NRGBA
	}{
		{"paired", "paired, with tiles", blue},
		{"paired tile=1", "paired, single spins", purple},
		{"resolved", "resolved", vermilion},
		{"averaged", "averaged", green},
	}
	heading("Lattice", "`paired`", "`paired`, `tile = 1`", "`resolved`", "`averaged`")
	reaches := make([]plotter.XYs, len(fields))
	var ticks plot.ConstantTicks
	for _, side := range []int{3, 5, 7, 10, 14, 20, 32} {
		name := fmt.Sprintf("%d×%d", side, side)
		ticks = append(ticks, plot.Tick{Value: float64(side * side), Label: name})
		fmt.Printf("| %s |", name)
		for i, field := range fields {
			snapshot := pastItsReach(side, field.name)
			reaches[i] = append(reaches[i], plotter.XY{X: float64(side * side), Y: snapshot.Forecast.TrustedTo})
			fmt.Printf(" %s |", trustedAndSharp(snapshot))
		}
		fmt.Println()
	}
	bySize := newPanel("Reach of each Weiss field on the same quench", "Lattice", "Trusted to Jt")
	for i, field := range fields {
		line := addLine(bySize, reaches[i], field.ink, 1.5)
		dots := addDots(bySize, reaches[i], field.ink, 2.5, draw.CircleGlyph{})
		bySize.Legend.Add(field.label, line, dots)
	}
	bySize.X.Scale = plot.LogScale{}
	bySize.X.Tick.Marker = ticks
	bySize.Y.Min = 0
	bySize.Y.Max = math.Floor(bySize.Y.Max) + 1.5
	savePanels(path, largeQuench(), bySize)
}

func largeQuench() *plot.Plot {
	const quench = "fig4b lattice=20x20 samples=1e5 every=0.1 t-max=3.6"
	p := newPanel("20×20 spins from plus at Γ = 0.1, 100,000 samples", "Jt (rings are not trusted)", "Mx")
	tables := expand(settings(quench), 100<<20)
	infinite := tables[len(tables)-1]
	line := addLine(p, curve(infinite.Times, infinite.Values[0][:infinite.Converged]), color.Black, 0.8)
	paired, _ := simulate(settings(quench), 0)
	resolved, _ := simulate(settings(quench+" weiss=resolved t-max=1 every=0.05"), 0)
	single, _ := simulate(settings(quench+" tile=1 t-max=2.8"), 0)
	addRun(p, paired, "paired field with tiles, the default", blue, 3.5, -0.05, 0.55)
	addRun(p, single, "paired field, single spins", purple, 1.8, -0.05, 0.55)
	addRun(p, resolved, "resolved field", vermilion, 2, -0.05, 0.55)
	p.Legend.Add("infinite lattice", line)
	return p
}

// peaks draws λ on 5×5×5 by default, beside that of the paper's method.
func peaks(path string) {
	var panels []*plot.Plot
	for _, c := range []struct {
		title, changes string
		ink            color.NRGBA
	}{{"The paper's method", "method=paper batches=32", vermilion}, {"The default, with the guided field", "", blue}} {
		snapshot, seconds := simulate(settings("fig3 "+c.changes), 0)
		p := newPanel(fmt.Sprintf("%s, in %.0f s", c.title, seconds), "Jt (rings are not trusted)", "λ")
		rate := snapshot.Observables[0]
		addLine(p, curve(snapshot.Times, rate.Value), faded(c.ink, 70), 0.7)
		addRun(p, snapshot, "5×5×5, from cat at Γ = 8", c.ink, 2, 0, 0.8)
		panels = append(panels, p)
		fmt.Printf("%s: %d samples, trusted rows %v\n", c.title, snapshot.Progress.Samples, rate.Trusted)
	}
	savePanels(path, panels...)
}
